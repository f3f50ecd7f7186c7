package org.dge.benchmark;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dge.support.TestDatabase;
import org.neo4j.graphdb.Result;

/**
 * Whole queries against DuckDB and Cypher, and what {@code dge.query} costs where it cannot help.
 */
final class QuerySuite {
  private static final List<String> UNHELPED =
      List.of(
          "MATCH (a:Account {id: 4242}) RETURN a.id AS id",
          "MATCH (:Account {id: 4242})-[p:PAID]->()-[q:PAID]->(c) RETURN count(DISTINCT c) AS n",
          "MATCH (:Account {id: 4242})-[:PAID*1..3]->(c) RETURN count(DISTINCT c) AS n",
          "MATCH ()-[p:PAID]->() RETURN count(p) AS n",
          "MATCH (a:Account) WHERE a.id % 7 = 0 RETURN count(a) AS n",
          "MATCH p = shortestPath((:Account {id: 1})-[:PAID*]->(:Account {id: 4242})) RETURN"
              + " length(p) AS n",
          "MATCH (a:Account)-[p:PAID]->() WHERE a.id < 5000 RETURN a.id AS id, p.amount AS amount",
          "MATCH (a:Account)-[p:PAID]->() RETURN a.id AS id, sum(p.amount) AS total ORDER BY total"
              + " DESC LIMIT 3",
          "UNWIND range(1, 100000) AS i RETURN i");

  private QuerySuite() {}

  static void run(Arguments arguments) throws Exception {
    List<String> sides = arguments.list("sides", List.of("duckdb", "match"));
    Duration patience = Duration.ofMillis(arguments.number("millis", 60_000));
    DoubleList ratios = new DoubleArrayList();
    Measure.header("Question", "dge, ms", "Two threads", "DuckDB", "Cypher");
    for (String graph : arguments.graphs(List.of("social", "payments", "messages", "epinions"))) {
      try (TestDatabase database = Tables.open(graph, arguments);
          DuckDb duck = new DuckDb(Tables.file(graph, arguments), patience)) {
        duck.addTables(graph);
        for (Asked question : arguments.questions("queries", graph)) {
          List<String> columns =
              database.service.executeTransactionally(
                  "EXPLAIN " + question.query(), Map.of(), Result::columns);
          Object answer =
              arguments.hasAnswers(graph)
                  ? question.answer()
                  : rows(database, question.query(), columns, 1);
          IntFunction<Runnable> own =
              threads ->
                  () ->
                      Measure.expect(
                          rows(database, question.query(), columns, threads),
                          answer,
                          question.name());
          // The first calls may go to Cypher, until a snapshot has paid.
          IntStream.range(0, 3).forEach(call -> own.apply(1).run());
          List<Measure.Timing> timings = Measure.inTurns(own.apply(1), own.apply(2));
          Object other = sides.contains("duckdb") ? duck.time(question.sql(), answer) : "";
          if (other instanceof Double millis) {
            ratios.add(millis / timings.get(0).median());
          }
          Measure.row(
              question.name(),
              timings.get(0),
              timings.get(1).median(),
              other,
              sides.contains("match") ? timeCypher(database, question.query(), patience) : "");
        }
      }
    }
    Measure.row("DuckDB over dge, geometric mean", "", "", Measure.geometricMean(ratios), "");
  }

  static void unhelped(Arguments arguments) throws Exception {
    Measure.header("Query", "Cypher, ms", "dge.query with no snapshot", "With one");
    try (TestDatabase database = Tables.open("payments", arguments)) {
      for (String query : UNHELPED) {
        Runnable plain = () -> database.run(query);
        Runnable own = () -> database.run("CALL dge.query($query)", Map.of("query", query));
        Measure.warmUp(
            Duration.ofSeconds(2),
            () -> {
              database.run("CALL dge.dropSnapshots()");
              own.run();
              plain.run();
            });
        double first =
            Measure.median(
                IntStream.range(0, 9)
                    .mapToDouble(
                        turn -> {
                          database.run("CALL dge.dropSnapshots()");
                          return Measure.millis(own);
                        })
                    .toArray());
        database.count("()-[p:PAID]->() WHERE p.amount > 0");
        List<Measure.Timing> timings = Measure.inTurns(plain, own);
        Measure.row("`" + query + "`", timings.get(0).median(), first, timings.get(1).median());
      }
    }
  }

  private static Object rows(
      TestDatabase database, String query, List<String> columns, int threads) {
    return database.value(
        "CALL dge.query($query, {}, {concurrency: $threads}) YIELD value RETURN collect([column IN"
            + " $columns | value[column]])",
        Map.of("query", query, "columns", columns, "threads", threads));
  }

  private static Object timeCypher(TestDatabase database, String query, Duration patience) {
    try {
      return Measure.typicalUnlessSlow(
          () ->
              database.service.executeTransactionally(
                  query, Map.of(), Result::resultAsString, patience));
    } catch (RuntimeException failure) {
      Measure.acceptTimeout(failure);
      return "over " + Measure.cell(patience.toMillis());
    }
  }
}
