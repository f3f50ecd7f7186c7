package org.dge.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.dge.support.Endless;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Transaction;

/** Writers, readers and cancellations at once. Set {@code -Dsoak.seconds} for a long run. */
class SoakTest {
  private static final int ROUNDS = Math.max(4, Integer.getInteger("soak.seconds", 20) / 2);
  private static final long ROUND_NANOS = 2_000_000_000L;
  private static final long HEAP_SLACK = 48 << 20;
  private static final int IDS = 150;
  private static final List<String> PATTERNS = List.copyOf(RandomWrites.PATTERNS.keySet());

  private final LongAdder commits = new LongAdder();
  private final LongAdder refreshes = new LongAdder();
  private final LongAdder cancellations = new LongAdder();

  @Test
  void countsStayRightAndTheHeapStaysLevel() throws Exception {
    ExecutorService pool = Executors.newCachedThreadPool();
    try (TestDatabase database = new TestDatabase()) {
      database.run("CREATE INDEX FOR (n:N) ON (n.id)");
      database.run("UNWIND range(1, 60) AS i CREATE (h:Hub)-[:DENSE]->(:Leaf)");
      database.run(
          "MATCH (a:Hub), (b:Leaf) WHERE (id(a) * id(a) + id(b) * id(b) * id(a)) % 61 < 30 CREATE"
              + " (a)-[:DENSE]->(b)");
      List<Consumer<Random>> actors =
          List.of(
              random -> write(database, random),
              random -> write(database, random),
              random -> read(database, random),
              random -> read(database, random),
              random -> cancel(database, random));
      long settledHeap = 0;
      for (int round = 0; round < ROUNDS; round++) {
        runRound(pool, actors, round);
        try (Transaction transaction = database.service.beginTx()) {
          RandomWrites.compareWithMatch(transaction);
        }
        assertThat(Endless.workerThreads()).isZero();
        settledHeap = round == ROUNDS / 3 ? usedHeap() : settledHeap;
      }
      System.out.printf(
          "Soak: %s commits, %s refreshes, %s cancellations; heap from %d to %d MB%n",
          commits, refreshes, cancellations, settledHeap >> 20, usedHeap() >> 20);
      assertThat(usedHeap()).isLessThan(settledHeap + HEAP_SLACK);
      assertThat(List.of(commits.sum(), refreshes.sum(), cancellations.sum())).doesNotContain(0L);
    } finally {
      pool.shutdownNow();
    }
  }

  private static void runRound(ExecutorService pool, List<Consumer<Random>> actors, int round)
      throws Exception {
    long end = System.nanoTime() + ROUND_NANOS;
    List<Callable<Object>> tasks = new ArrayList<>();
    for (Consumer<Random> actor : actors) {
      Random random = new Random(round * 100L + tasks.size());
      tasks.add(
          Executors.callable(
              () -> {
                while (System.nanoTime() - end < 0) {
                  actor.accept(random);
                }
              }));
    }
    for (Future<Object> task : pool.invokeAll(tasks)) {
      task.get();
    }
  }

  private void write(TestDatabase database, Random random) {
    try (Transaction transaction = database.service.beginTx()) {
      RandomWrites.write(transaction, random, IDS);
      transaction.commit();
      commits.increment();
    } catch (RuntimeException conflict) {
      // Writers may deadlock or lose a node to each other, but never fail in the plugin.
      assertThat(ExceptionUtils.getStackTrace(conflict)).doesNotContain("org.dge.internal");
    }
  }

  private void read(TestDatabase database, Random random) {
    String pattern = PATTERNS.get(random.nextInt(PATTERNS.size()));
    Map<String, Object> config = Map.of("concurrency", 1 + random.nextInt(2), "limit", 1000);
    database.match(pattern, config);
    if (database.profile(pattern, config).get("snapshot").equals("refreshed")) {
      refreshes.increment();
    }
    if (random.nextInt(2000) == 0) {
      database.run("CALL dge.dropSnapshots()");
    }
  }

  private void cancel(TestDatabase database, Random random) {
    try {
      database.count(
          Endless.RING,
          Map.of("timeout", 1 + random.nextInt(30), "concurrency", 1 + random.nextInt(2)));
    } catch (RuntimeException expected) {
      assertThat(expected).hasMessageContaining("timeout");
      cancellations.increment();
    }
  }

  private static long usedHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
