package org.dge.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.dge.support.Endless;
import org.dge.support.TestDatabase;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.graphdb.Transaction;

/** How long work goes on after it is told to stop, wherever the order finds it. */
final class CancelSuite {
  private static final String WIDE =
      "(a)-[p:E]-(b)-[q:E]-(c)-[:E]-(d)-[:E]-(e)-[:E]-(f)-[:E]-(a) WHERE coalesce(p.w, 0) <="
          + " coalesce(q.w, 0)";

  private final Map<String, List<Double>> delays = new TreeMap<>();

  private CancelSuite() {}

  static void run(Arguments arguments) throws InterruptedException {
    CancelSuite suite = new CancelSuite();
    try (TestDatabase database = new TestDatabase()) {
      PowerLawGraph.generate(380_000, 1_650_000, new Random(1)).loadInto(database.service);
      database.run(Endless.GRAPH);
      for (int millis = 50; millis < 5000; millis = millis * 5 / 4) {
        database.run("CALL dge.dropSnapshots()");
        suite.timeOut(database, WIDE.replaceFirst(" WHERE.*", ""), millis);
        suite.timeOut(database, WIDE, millis);
      }
      for (int run = 0; run < 10; run++) {
        suite.timeOut(database, Endless.RING, 300);
        suite.terminate(database);
        suite.disconnect(database);
      }
    }
    Measure.header("Stopped by", "Runs", "Median ms", "Longest ms");
    suite.delays.forEach(
        (cause, list) -> {
          double[] sorted = list.stream().mapToDouble(millis -> millis).sorted().toArray();
          Measure.row(cause, sorted.length, Measure.median(sorted), sorted[sorted.length - 1]);
        });
  }

  private void timeOut(TestDatabase database, String pattern, int millis) {
    long started = System.nanoTime();
    try {
      database.count(pattern, Map.of("timeout", millis, "concurrency", 2));
    } catch (RuntimeException failure) {
      double late = (System.nanoTime() - started) / 1e6 - millis;
      Measure.acceptTimeout(failure);
      note("timeout" + failure.getMessage().replaceFirst("(?s).*( while \\w+).*|.*", "$1"), late);
    }
  }

  private void terminate(TestDatabase database) throws InterruptedException {
    try (Transaction transaction = database.service.beginTx()) {
      CompletableFuture<?> call =
          CompletableFuture.runAsync(
              () ->
                  transaction
                      .execute(
                          "CALL dge.count($ring, {concurrency: 2})", Map.of("ring", Endless.RING))
                      .next());
      TimeUnit.MILLISECONDS.sleep(300);
      note(
          "termination",
          Measure.millis(
              () -> {
                transaction.terminate();
                Measure.expect(
                    call.handle((row, failure) -> failure != null).join(),
                    true,
                    "A terminated call's failure");
              }));
    }
  }

  private void disconnect(TestDatabase database) throws InterruptedException {
    Driver driver = GraphDatabase.driver(database.neo4j.boltURI());
    CompletableFuture<?> call =
        CompletableFuture.runAsync(
            () ->
                driver
                    .session()
                    .run("CALL dge.count($ring, {concurrency: 2})", Map.of("ring", Endless.RING))
                    .consume());
    while (Endless.workerThreads() == 0 && !call.isDone()) {
      TimeUnit.MILLISECONDS.sleep(100);
    }
    long started = System.nanoTime();
    CompletableFuture<?> closed = driver.closeAsync().toCompletableFuture();
    while (Endless.workerThreads() > 0) {
      TimeUnit.MILLISECONDS.sleep(1);
    }
    note("a closed client", (System.nanoTime() - started) / 1e6);
    closed.join();
  }

  private void note(String cause, double millis) {
    delays.computeIfAbsent(cause, unused -> new ArrayList<>()).add(millis);
  }
}
