package org.dge.benchmark;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.dge.support.TestDatabase;

/**
 * Conditions on time and money, and rings of unknown length, against a hand-written loop, DuckDB
 * and MATCH.
 */
final class QuestionSuites {
  private static final List<String> GRAPHS = List.of("payments", "transactions", "messages");
  private static final Map<String, String> SCANS =
      Map.of(
          "payments",
          "MATCH ()-[p:PAID]->() RETURN sum(p.amount)",
          "transactions",
          "MATCH (t:Transaction) RETURN sum(t.amount)",
          "messages",
          "MATCH ()-[m:SENT]->() RETURN sum(m.at)");

  private QuestionSuites() {}

  static void conditions(Arguments arguments) throws Exception {
    run("conditions", arguments);
  }

  static void rings(Arguments arguments) throws Exception {
    run("rings", arguments);
  }

  /** What the first call costs, and the call after a commit, and what the columns take. */
  static void columns(Arguments arguments) throws Exception {
    Asked question = Asked.read("conditions").get(0);
    try (TestDatabase database = Tables.open("payments", arguments)) {
      Runnable call = () -> Asked.match(database, question.pattern(), question.config());
      double scan = Measure.bestMillis(() -> database.run(SCANS.get("payments")));
      double first = Measure.millis(call);
      double warm = Measure.bestMillis(call);
      double[] afterCommit = new double[11];
      double[] afterNothing = new double[afterCommit.length];
      for (int run = 0; run < afterCommit.length; run++) {
        database.run(
            "MATCH ()-[p:PAID]->() WITH p SKIP $skip LIMIT 10 SET p.amount = p.amount + 1",
            Map.of("skip", 1000 * run));
        afterCommit[run] = Measure.millis(call);
        afterNothing[run] = Measure.millis(call);
      }
      long whole = database.number("CALL dge.snapshots() YIELD bytes RETURN sum(bytes)");
      database.run("CALL dge.dropSnapshots()");
      double compiled = Measure.millis(call);
      database.run("CALL dge.dropSnapshots()");
      database.count("()-[:PAID]->()");
      long graph = database.number("CALL dge.snapshots() YIELD bytes RETURN sum(bytes)");
      database.count("()-[p:PAID]->() WHERE p.amount <> 1", Map.of("filter", "fgql"));
      long column = database.number("CALL dge.snapshots() YIELD bytes RETURN sum(bytes)") - graph;
      double payments = (double) database.number("MATCH ()-[p:PAID]->() RETURN count(p)");
      Measure.header(
          "Scan, ms",
          "Warm, ms",
          "First call, ms",
          "Scans more",
          "Scans more with compiled code",
          "After a commit, ms more",
          "Bytes a value",
          "Bytes a payment for orders");
      Measure.row(
          scan,
          warm,
          first,
          (first - warm) / scan,
          (compiled - warm) / scan,
          Measure.median(afterCommit) - Measure.median(afterNothing),
          (double) column / payments,
          (double) (whole - graph - 2 * column) / payments);
    }
  }

  private static void run(String file, Arguments arguments) throws Exception {
    List<String> sides = arguments.list("sides", List.of("loop", "duckdb", "match"));
    Duration patience = Duration.ofMillis(arguments.number("millis", 20_000));
    Measure.header("Question", "Rows", "dge, ms", "Loop", "Scan", "DuckDB", "MATCH");
    for (String graph : arguments.graphs(GRAPHS)) {
      Path table = Tables.file(graph, arguments);
      try (TestDatabase database = Tables.open(graph, arguments);
          DuckDb duck =
              sides.contains("duckdb") && file.equals("conditions")
                  ? new DuckDb(table, patience)
                  : null) {
        double scan = Measure.bestMillis(() -> database.run(SCANS.get(graph)));
        for (Asked question :
            Asked.read(file).stream().filter(one -> one.graph().equals(graph)).toList()) {
          long rows = Asked.match(database, question.pattern(), question.config());
          if (arguments.option("payments") == null) {
            Measure.expect(rows, question.rows(), question.name());
          }
          List<String> matches =
              file.equals("rings")
                  ? Rewordings.toMatches(question)
                  : List.of(Rewordings.toMatch(question));
          Measure.row(
              question.name(),
              rows,
              Measure.bestUnlessSlow(
                  () -> Asked.match(database, question.pattern(), question.config())),
              question.loop() == null || !sides.contains("loop") ? "" : loop(table, question, rows),
              scan,
              duck == null ? "" : duck.time(Rewordings.toSql(question), rows),
              sides.contains("match") ? timeMatch(database, matches, rows, patience) : "");
        }
      }
    }
  }

  private static double loop(Path table, Asked question, long rows) {
    String[] output =
        Programs.run(
                Path.of("."),
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                Asked.FOLDER.resolve("Rings.java").toString(),
                table.toString(),
                question.loop())
            .strip()
            .split(" ", -1);
    Measure.expect(Long.parseLong(output[0]), rows, "The loop for " + question.name());
    return Double.parseDouble(output[2]);
  }

  /** The milliseconds for all the queries, whose counts must add up. */
  static Object timeMatch(
      TestDatabase database, List<String> queries, long rows, Duration patience) {
    queries.forEach(query -> database.run("EXPLAIN " + query));
    Runnable work =
        () -> {
          long deadline = System.nanoTime() + patience.toNanos();
          long total = 0;
          for (String query : queries) {
            total +=
                (Long)
                    database.service.executeTransactionally(
                        query,
                        Map.of(),
                        TestDatabase::only,
                        Duration.ofNanos(Math.max(1_000_000, deadline - System.nanoTime())));
          }
          Measure.expect(total, rows, queries.get(0));
        };
    try {
      return Measure.bestUnlessSlow(work);
    } catch (RuntimeException failure) {
      Measure.acceptTimeout(failure);
      return "over " + Measure.cell(patience.toMillis());
    }
  }
}
