package org.dge.benchmark;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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

  static void wordings(Arguments arguments) throws Exception {
    run("wordings", arguments);
  }

  /**
   * Every choice of messages in rings of any length. {@code --cycles} names
   * IBM/parallel-cycle-enumeration's program.
   */
  static void cycles(Arguments arguments) throws Exception {
    Measure.header("Question", "Count", "dge, ms", "Peer");
    for (String graph : arguments.graphs(List.of("messages"))) {
      Path edges =
          Files.write(
              Path.of("target", "edges.txt"),
              Tables.rows(Tables.file(graph, arguments)).stream()
                  .map(row -> String.join(" ", row))
                  .toList());
      try (TestDatabase database = Tables.open(graph, arguments)) {
        for (Asked question : arguments.questions("cycles", graph)) {
          String hours =
              String.valueOf(Long.parseLong(question.pattern().replaceAll(".* ", "")) / 3600);
          DoubleList peer = new DoubleArrayList();
          List<Measure.Timing> timings =
              Measure.inTurns(
                  () ->
                      Measure.expect(
                          database.count(question.pattern(), question.config()),
                          question.rows(),
                          question.name()),
                  () ->
                      Stream.ofNullable(arguments.option("cycles"))
                          .forEach(
                              program -> {
                                String output =
                                    Programs.run(
                                        Path.of("."),
                                        program,
                                        "-f",
                                        edges.toString(),
                                        "-algo",
                                        "8",
                                        "-tw",
                                        hours,
                                        "-n",
                                        "1");
                                Measure.expect(
                                    (long) Programs.numbers(output, "Total, (\\d+)").sum(),
                                    question.rows(),
                                    "The peer");
                                peer.add(
                                    1000 * Programs.numbers(output, "Total time: ([\\d.]+)").sum());
                              }));
          Measure.row(
              question.name(),
              question.rows(),
              timings.get(0),
              peer.isEmpty() ? "" : Measure.Timing.of(peer));
        }
      }
    }
  }

  /** What the first call costs, and the call after a commit, and what the columns take. */
  static void columns(Arguments arguments) throws Exception {
    Asked question = Asked.read("conditions").get(0);
    try (TestDatabase database = Tables.open("payments", arguments)) {
      Runnable call =
          () ->
              Asked.match(
                  database,
                  question.pattern(),
                  question.with("concurrency", arguments.number("threads", 1)));
      double scan = Measure.typicalMillis(() -> database.run(SCANS.get("payments")));
      double first = Measure.millis(call);
      double warm = Measure.typicalMillis(call);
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
    DoubleList ratios = new DoubleArrayList();
    Measure.header("Question", "Rows", "dge, ms", "Loop", "DuckDB", "MATCH");
    for (String graph : arguments.graphs(GRAPHS)) {
      List<Asked> questions = arguments.questions(file, graph);
      if (questions.isEmpty()) {
        continue;
      }
      Path table = Tables.file(graph, arguments);
      RingLoop loop = sides.contains("loop") ? new RingLoop(Tables.rows(table)) : null;
      try (TestDatabase database = Tables.open(graph, arguments);
          DuckDb duck =
              sides.contains("duckdb") && file.equals("conditions")
                  ? new DuckDb(table, patience)
                  : null) {
        for (Asked question : questions) {
          long rows =
              arguments.hasAnswers(graph)
                  ? question.rows()
                  : Asked.match(database, question.pattern(), question.config());
          Runnable call =
              () ->
                  Measure.expect(
                      Asked.match(database, question.pattern(), question.config()),
                      rows,
                      question.name());
          List<Measure.Timing> timings =
              loop == null || question.loop() == null
                  ? Measure.inTurns(call)
                  : Measure.inTurns(
                      call, () -> Measure.expect(loop.count(question.loop()), rows, "The loop"));
          if (timings.size() > 1) {
            ratios.add(timings.get(0).median() / timings.get(1).median());
          }
          Measure.row(
              question.name(),
              rows,
              timings.get(0),
              timings.size() > 1 ? timings.get(1) : "",
              duck == null ? "" : duck.time(Rewordings.toSql(question), List.of(List.of(rows))),
              sides.contains("match")
                  ? timeMatch(
                      database,
                      file.equals("conditions")
                          ? List.of(Rewordings.toMatch(question))
                          : Rewordings.toMatches(question),
                      rows,
                      patience)
                  : "");
        }
      }
    }
    Measure.row("dge over the loop, geometric mean", "", Measure.geometricMean(ratios), "", "", "");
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
      return Measure.typicalUnlessSlow(work);
    } catch (RuntimeException failure) {
      Measure.acceptTimeout(failure);
      return "over " + Measure.cell(patience.toMillis());
    }
  }
}
