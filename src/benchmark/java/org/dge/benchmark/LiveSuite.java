package org.dge.benchmark;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dge.DgeSettings;
import org.dge.support.RestrictedUser;
import org.dge.support.TestDatabase;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;

/** Checks payments as they arrive. Every 25th is held back, and then committed in random order. */
final class LiveSuite {
  private static final int HELD_BACK = 25;
  private static final Duration MATCH_PATIENCE = Duration.ofMillis(50);
  private static final String ROWS =
      "UNWIND $rows AS row MATCH (a:%1$s {id: row.from}), (b:%1$s {id: row.to}) CREATE ";
  private static final Map<String, String> PAY =
      Map.of(
          "payments",
              ROWS.formatted("Account")
                  + "(a)-[p:PAID {amount: row.amount, on: row.on}]->(b) RETURN"
                  + " collect(elementId(p))",
          "transactions",
              ROWS.formatted("Holder")
                  + "(a)-[:PERFORMS]->(p:Transaction {amount: row.amount, on:"
                  + " row.on})-[:BENEFITS_TO]->(b) RETURN collect(elementId(p))");
  private static final String CHECK =
      "CALL dge.match($pattern, {touching: $arrived, allRelationships: true}) YIELD nodes RETURN"
          + " count(nodes)";

  private final TestDatabase database;
  private final Asked question;
  private final Iterator<Map<String, Object>> waiting;
  private final AtomicLong found = new AtomicLong();

  private record Times(DoubleList commits, DoubleList checks) {
    @Override
    public String toString() {
      return Measure.cell(Measure.quantile(checks, 0.5))
          + " / "
          + Measure.cell(Measure.quantile(commits, 0.5));
    }
  }

  private LiveSuite(TestDatabase database, Asked question, Arguments arguments) throws IOException {
    List<String[]> rows = Tables.rows(Tables.file(question.graph(), arguments));
    List<Map<String, Object>> held =
        IntStream.iterate(0, row -> row < rows.size(), row -> row + HELD_BACK)
            .mapToObj(rows::get)
            .map(
                row ->
                    Map.<String, Object>of(
                        "from",
                        Long.valueOf(row[0]),
                        "to",
                        Long.valueOf(row[1]),
                        "amount",
                        Double.valueOf(row[2]),
                        "on",
                        LocalDate.parse(row[3])))
            .collect(Collectors.toCollection(ArrayList::new));
    Collections.shuffle(held, new Random(1));
    this.database = database;
    this.question = question;
    this.waiting = held.iterator();
  }

  static void run(Arguments arguments) throws Exception {
    Measure.header(
        "Question",
        "1 payment: check / commit, ms",
        "100",
        "1,000",
        "99%",
        "99.9%",
        "In the transaction",
        "Beside a writer",
        "Whole search afterwards",
        "On a fresh snapshot");
    for (String graph : arguments.graphs(List.of("payments", "transactions"))) {
      for (Asked question : arguments.questions("live", graph)) {
        try (TestDatabase database = Tables.open(graph, arguments, HELD_BACK, builder -> builder)) {
          new LiveSuite(database, question, arguments).measure();
        }
      }
    }
  }

  /** With the cache off, and as a restricted user, against MATCH anchored at the payment. */
  static void uncached(Arguments arguments) throws Exception {
    Measure.header("Question", "Caller", "dge, median ms", "MATCH", "dge, mean", "MATCH");
    for (boolean isRestricted : new boolean[] {false, true}) {
      try (TestDatabase database =
          Tables.open(
              "payments",
              arguments,
              HELD_BACK,
              builder ->
                  isRestricted ? builder : builder.withConfig(DgeSettings.CACHE_MAX_SIZE, 0L))) {
        database.run("CREATE (:Secret)");
        for (Asked question : arguments.questions("live", "payments")) {
          new LiveSuite(database, question, arguments)
              .measureAgainstMatch(isRestricted, arguments.number("calls", 2000));
        }
      }
    }
  }

  private void measureAgainstMatch(boolean isRestricted, int turns) throws IOException {
    String match = Rewordings.toAnchoredMatch(question);
    DoubleList own = new DoubleArrayList();
    DoubleList other = new DoubleArrayList();
    for (int turn = 0; turn < turns; turn++) {
      List<?> arrived = (List<?>) database.value(PAY.get("payments"), next(1));
      Map<String, Object> parameters =
          Map.of("pattern", question.pattern(), "arrived", arrived, "id", arrived.get(0));
      Object[] counts = new Object[2];
      own.add(
          Measure.millis(
              () -> counts[0] = ask(CHECK, parameters, isRestricted, Duration.ofMinutes(1))));
      other.add(
          Measure.millis(() -> counts[1] = ask(match, parameters, isRestricted, MATCH_PATIENCE)));
      Measure.expect(counts[0], counts[1] == null ? counts[0] : counts[1], question.name());
      if (turn == turns / 2) {
        own.clear();
        other.clear();
      }
    }
    Measure.row(
        question.name(),
        isRestricted ? "restricted" : "cache off",
        Measure.quantile(own, 0.5),
        Measure.quantile(other, 0.5),
        own.doubleStream().average().orElseThrow(),
        other.doubleStream().average().orElseThrow());
  }

  /** Null if the time ran out, as it does for MATCH between two hubs. */
  private Object ask(
      String query, Map<String, Object> parameters, boolean isRestricted, Duration patience) {
    try (Transaction transaction =
            database.service.beginTx(patience.toMillis(), TimeUnit.MILLISECONDS);
        KernelTransaction.Revertable ignored =
            isRestricted ? RestrictedUser.enter(transaction, "label", false) : null) {
      return TestDatabase.only(transaction.execute(query, parameters));
    } catch (RuntimeException failure) {
      Measure.acceptTimeout(failure);
      return null;
    }
  }

  private void measure() throws InterruptedException {
    Map<String, Object> everyChoice = Map.of("allRelationships", true);
    long before = database.count(question.pattern(), everyChoice);
    commitAndCheck(1, 4000);
    Times singles = commitAndCheck(1, 5000);
    Times hundreds = commitAndCheck(100, 60);
    Times thousands = commitAndCheck(1000, 15);
    DoubleList inside = new DoubleArrayList();
    for (int turn = 0; turn < 2000; turn++) {
      try (Transaction transaction = database.service.beginTx()) {
        Map<String, Object> parameters =
            Map.of(
                "pattern",
                question.pattern(),
                "arrived",
                TestDatabase.only(transaction.execute(PAY.get(question.graph()), next(1))));
        inside.add(
            Measure.millis(
                () ->
                    found.addAndGet(
                        (Long) TestDatabase.only(transaction.execute(CHECK, parameters)))));
        transaction.commit();
      }
    }
    Measure.expect(
        before + found.get(),
        database.count(question.pattern(), everyChoice),
        "The sum of the checks");
    AtomicBoolean writing = new AtomicBoolean(true);
    Thread writer =
        new Thread(
            () -> {
              while (writing.get()) {
                database.run(PAY.get(question.graph()), next(1));
              }
            });
    writer.start();
    Times beside = commitAndCheck(1, 1500);
    writing.set(false);
    writer.join();
    commitAndCheck(1000, 4);
    Runnable whole = () -> database.count(question.pattern());
    Measure.Timing worn = Measure.inTurns(whole).get(0);
    database.run("CALL dge.dropSnapshots()");
    Measure.row(
        question.name(),
        singles,
        hundreds,
        thousands,
        Measure.quantile(singles.checks, 0.99),
        Measure.quantile(singles.checks, 0.999),
        Measure.quantile(inside, 0.5),
        Measure.quantile(beside.checks, 0.5),
        worn,
        Measure.inTurns(whole).get(0));
  }

  private Times commitAndCheck(int size, int commits) {
    Times times = new Times(new DoubleArrayList(), new DoubleArrayList());
    for (int turn = 0; turn < commits; turn++) {
      Map<String, Object> rows = next(size);
      long started = System.nanoTime();
      Object arrived = database.value(PAY.get(question.graph()), rows);
      times.commits.add((System.nanoTime() - started) / 1e6);
      times.checks.add(Measure.millis(() -> check(arrived)));
    }
    return times;
  }

  private void check(Object arrived) {
    found.addAndGet(
        (Long) database.value(CHECK, Map.of("pattern", question.pattern(), "arrived", arrived)));
  }

  /** Fewer, or none, once all have arrived. */
  private synchronized Map<String, Object> next(int size) {
    List<Map<String, Object>> rows = new ArrayList<>();
    while (rows.size() < size && waiting.hasNext()) {
      rows.add(waiting.next());
    }
    return Map.of("rows", rows);
  }
}
