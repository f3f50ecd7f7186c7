package org.dge.benchmark;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dge.support.TestDatabase;
import org.neo4j.graphdb.Result;

/** Whole queries through {@code dge.query}, against DuckDB or Cypher. Every answer is compared. */
final class WholeSuite {
  /** Drawn questions count where DuckDB takes this long, and no longer than its patience. */
  private static final double SHORTEST_COUNTED = 15;

  private final Arguments arguments;
  private final List<String> sides;
  private final Duration patience;
  private final double shortest;
  private final DoubleList overDuckDb = new DoubleArrayList();
  private final DoubleList overCypher = new DoubleArrayList();
  private int behind;
  private int beyondDuckDb;
  private int answeredBeyond;

  private WholeSuite(Arguments arguments, String peer, int millis, double shortest) {
    this.arguments = arguments;
    this.sides = arguments.list("sides", List.of(peer));
    this.patience = Duration.ofMillis(arguments.number("millis", millis));
    this.shortest = shortest;
  }

  static Benchmarks.Suite of(String file, String peer) {
    return arguments ->
        new WholeSuite(arguments, peer, 30_000, 0)
            .run(WholeQuestion.read(WholeQuestion.SHARED.resolve(file + ".json")));
  }

  static void drawn(Arguments arguments) throws Exception {
    new WholeSuite(arguments, "duckdb", 4000, SHORTEST_COUNTED)
        .run(
            arguments.option("file") == null
                ? DrawnQuestions.draw(arguments.number("seed", 1), arguments.number("calls", 60))
                : WholeQuestion.read(Path.of(arguments.option("file"))));
  }

  private void run(List<WholeQuestion> all) throws Exception {
    String only = arguments.option("only");
    List<WholeQuestion> questions =
        all.stream()
            .filter(
                one ->
                    only == null || Stream.of(only.split(";", -1)).anyMatch(one.name()::contains))
            .toList();
    Measure.header("Question", "dge, ms", "Two threads", "DuckDB", "Cypher");
    for (String graph :
        arguments.graphs(questions.stream().map(WholeQuestion::graph).distinct().toList())) {
      List<DuckDb> ducks =
          sides.contains("duckdb") ? DuckDb.eachVersion(graph, arguments, patience) : List.of();
      try (TestDatabase database = Tables.open(graph, arguments)) {
        for (WholeQuestion question : questions) {
          if (question.graph().equals(graph)) {
            compare(question, database, ducks);
          }
        }
      }
      for (DuckDb duck : ducks) {
        duck.close();
      }
    }
    Measure.row(
        "The peer over dge, geometric mean",
        "",
        "",
        Measure.geometricMean(overDuckDb),
        Measure.geometricMean(overCypher));
    if (!overDuckDb.isEmpty()) {
      Measure.row("Least, median and most", "", "", Measure.Timing.of(overDuckDb), "");
      Measure.row(
          "Over twice DuckDB's time plus 20 ms", "", "", behind + " of " + overDuckDb.size(), "");
      Measure.row(
          "Answered in time where DuckDB gave up",
          "",
          "",
          answeredBeyond + " of " + beyondDuckDb,
          "");
    }
  }

  private void compare(WholeQuestion question, TestDatabase database, List<DuckDb> ducks)
      throws SQLException {
    List<String> columns =
        database.service.executeTransactionally(
            "EXPLAIN " + question.query(), Map.of(), Result::columns);
    Set<Object> answers = new HashSet<>();
    if (question.answer() != null && arguments.hasAnswers(question.graph())) {
      answers.add(WholeQuestion.plain(question.answer(), columns));
    }
    Consumer<List<?>> check = rows -> answers.add(WholeQuestion.plain(rows, columns));
    Map<String, Object> call = Map.of("query", question.query(), "millis", patience.toMillis());
    // This loads what the query needs, as the manual says to.
    unlessLate(
        () ->
            database.run(
                "CALL dge.profile($query, {call: 'query', timeout: $millis + 10000})", call));
    if (sides.contains("plan")) {
      System.out.println(
          database.value(
              "CALL dge.explain($query, {call: 'query', runs: 'dge'}) YIELD plan RETURN plan",
              call));
    }
    double own = time(() -> check.accept(ownRows(database, call, 1)));
    double two =
        sides.contains("threads")
            ? time(() -> check.accept(ownRows(database, call, 2)))
            : Double.NaN;
    double duck =
        ducks.stream()
            .mapToDouble(one -> time(() -> check.accept(one.values(question.sql()))))
            .min()
            .orElse(Double.NaN);
    double cypher =
        sides.contains("match")
            ? time(
                () ->
                    check.accept(
                        database.service.executeTransactionally(
                            question.query(),
                            Map.of(),
                            result -> result.stream().toList(),
                            patience)))
            : Double.NaN;
    Measure.expect(answers.size() > 1 ? answers : "one answer", "one answer", question.name());
    Measure.row(question.name(), cell(own), cell(two), cell(duck), cell(cypher));
    double most = (double) patience.toMillis();
    if (!Double.isNaN(cypher)) {
      overCypher.add(Math.min(cypher, most) / Math.min(own, most));
    }
    if (Double.isInfinite(duck)) {
      beyondDuckDb++;
      answeredBeyond += Double.isInfinite(own) ? 0 : 1;
    } else if (duck >= shortest) {
      overDuckDb.add(duck / Math.min(own, most));
      behind += own > 2 * duck + 20 ? 1 : 0;
    }
  }

  private static List<?> ownRows(TestDatabase database, Map<String, Object> call, int threads) {
    return (List<?>)
        database.value(
            "CALL dge.query($query, {}, {timeout: $millis, concurrency: "
                + threads
                + "}) YIELD value RETURN collect(value)",
            call);
  }

  /** The median of the later runs of up to fifteen, or fewer if they are slow. Infinite if late. */
  private static double time(Runnable work) {
    DoubleList runs = new DoubleArrayList();
    boolean inTime =
        unlessLate(
            () -> {
              for (double spent = 0;
                  runs.size() < 15 && spent < (runs.size() < 3 ? 2000 : 500);
                  spent += runs.getDouble(runs.size() - 1)) {
                runs.add(Measure.millis(work));
              }
            });
    return inTime
        ? Measure.quantile(runs.subList(runs.size() / 3, runs.size()), 0.5)
        : Double.POSITIVE_INFINITY;
  }

  private static boolean unlessLate(Runnable work) {
    try {
      work.run();
      return true;
    } catch (RuntimeException failure) {
      if (!String.valueOf(failure.getMessage())
          .matches("(?s).*(timeout|INTERRUPT|Out of Memory|memory pool).*")) {
        throw failure;
      }
      return false;
    }
  }

  private Object cell(double millis) {
    return Double.isInfinite(millis)
        ? "over " + Measure.cell(patience.toMillis())
        : (Object) millis;
  }
}
