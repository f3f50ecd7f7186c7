package org.dge.benchmark;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.dge.support.PropertyGraphs;
import org.dge.support.Question;
import org.dge.support.SharedData;
import org.dge.support.SharedData.Case;
import org.dge.support.TestDatabase;
import org.neo4j.graphdb.Transaction;

/** Whole calls against native MATCH with a cached plan. */
final class CypherSuites {
  private static final Duration WARM_UP = Duration.ofSeconds(2);
  private static final Duration SHORT_WARM_UP = Duration.ofMillis(500);
  private static final int PLANNING_SECONDS = 10;
  private static final String ROWS =
      "CALL dge.match($pattern, $config) YIELD nodes RETURN count(*)";

  private CypherSuites() {}

  /** A MATCH that runs out of time counts as 2 s, so the ratios are lower bounds. */
  static void largePatterns(Arguments arguments) {
    Measure.header(
        "Graph", "Queries", "MATCH unsolved", "Not planned", "MATCH ms", "dge.match ms", "Ratio");
    for (String graph : arguments.graphs(SharedData.GRAPHS)) {
      List<Case> cases =
          arguments.sample(graph, 40).stream().filter(CypherSuites::isCompared).toList();
      try (Workbench bench = new Workbench(graph)) {
        Measure.warmUp(WARM_UP, () -> cases.forEach(one -> matchRows(bench.database, one)));
        List<Double> ours = new ArrayList<>();
        List<Double> theirs = new ArrayList<>();
        for (Case one : cases) {
          String query =
              one.query().toMatch() + " WITH 1 AS row LIMIT " + SharedData.CAP + " RETURN count(*)";
          if (runFor(bench.database, "EXPLAIN " + query, PLANNING_SECONDS, null)
              < 1000.0 * PLANNING_SECONDS) {
            double first = runFor(bench.database, query, 2, one);
            theirs.add(
                first < 2000
                    ? steady(SHORT_WARM_UP, () -> runFor(bench.database, query, 2, one))
                    : first);
            ours.add(steady(SHORT_WARM_UP, () -> matchRows(bench.database, one)));
          }
        }
        long unsolved = theirs.stream().filter(millis -> millis >= 2000).count();
        Measure.row(
            graph,
            cases.size(),
            unsolved,
            cases.size() - ours.size(),
            geometricMean(theirs),
            geometricMean(ours),
            geometricMean(theirs) / geometricMean(ours));
      }
    }
  }

  static void selectivePatterns(Arguments arguments) {
    try (TestDatabase database = new TestDatabase()) {
      PropertyGraphs.loadAirRoutes(database);
      Object id = database.value("MATCH (a:airport {code: 'SAF'}) RETURN elementId(a)", Map.of());
      Measure.warmUp(
          Duration.ofSeconds(15),
          () -> database.match("(a:airport {code: 'AUS'})<-[:route]-(b)", Map.of()));
      Measure.header("Pattern", "Rows", "MATCH ms", "dge.match ms", "Difference ms");
      String hop = "-[:route]->(b:airport)";
      String triangle = hop + "-[:route]->(c:airport)-[:route]->(a)";
      for (String rest : List.of(hop, triangle)) {
        String shape = rest.equals(hop) ? "one hop" : "triangle";
        String indexed = "(a:airport {code: 'SAF'})" + rest;
        compareSmall(
            database, shape + ", indexed property", "MATCH " + indexed, indexed, Map.of(), id);
        compareSmall(
            database,
            shape + ", bind",
            "MATCH (a)" + rest + " WHERE elementId(a) = $id",
            "(a)" + rest,
            Map.of("bind", Map.of("a", id)),
            id);
      }
    }
  }

  static void propertyGraphs(Arguments arguments) {
    Measure.header("Question", "Rows", "MATCH ms", "dge.match ms", "Ratio", "dge.count ms");
    try (TestDatabase database = new TestDatabase()) {
      PropertyGraphs.loadAirRoutes(database);
      Question.AIR_ROUTES.forEach(question -> compare(database, question));
    }
    try (TestDatabase database = new TestDatabase()) {
      PropertyGraphs.loadCelegans(database);
      Question.CELEGANS.forEach(question -> compare(database, question));
    }
  }

  /** Cypher takes many seconds to plan each larger pattern, so only a few of those are tried. */
  private static boolean isCompared(Case one) {
    int nodes = one.query().labels().length;
    return nodes == 8 || (nodes > 8 && nodes <= 16 && one.number() == 200);
  }

  private static void compare(TestDatabase database, Question question) {
    Map<String, Object> arguments =
        TestDatabase.arguments(question.pattern(), Map.of("allRelationships", true));
    String match = question.toMatch() + " RETURN count(*)";
    Object rows = database.value(match, Map.of());
    double theirs = steady(() -> database.value(match, Map.of()));
    double ours =
        steady(() -> Measure.expect(database.value(ROWS, arguments), rows, question.name()));
    Measure.row(
        question.name(),
        rows,
        theirs,
        ours,
        theirs / ours,
        steady(() -> database.count(question.pattern())));
  }

  private static void compareSmall(
      TestDatabase database,
      String name,
      String match,
      String pattern,
      Map<String, ?> config,
      Object id) {
    Object rows = database.value(match + " RETURN count(*)", Map.of("id", id));
    double theirs = steady(() -> database.value(match + " RETURN count(*)", Map.of("id", id)));
    double ours =
        steady(
            () ->
                Measure.expect(
                    database.value(ROWS, TestDatabase.arguments(pattern, config)), rows, name));
    Measure.row(name, rows, theirs, ours, String.format("%+.2f", ours - theirs));
  }

  private static double steady(Runnable work) {
    return steady(WARM_UP, work);
  }

  private static double steady(Duration warmUp, Runnable work) {
    Measure.warmUp(warmUp, work);
    return Measure.medianMillis((int) Math.max(3, Math.min(501, 500 / Measure.millis(work))), work);
  }

  private static void matchRows(TestDatabase database, Case one) {
    Object rows =
        database.value(
            ROWS, TestDatabase.arguments(one.query().toPattern(), Map.of("limit", SharedData.CAP)));
    Measure.expect(rows, one.capped(), one.name());
  }

  private static double runFor(TestDatabase database, String query, int seconds, Case expected) {
    long started = System.nanoTime();
    try (Transaction transaction = database.service.beginTx(seconds, TimeUnit.SECONDS)) {
      List<Map<String, Object>> rows = transaction.execute(query).stream().toList();
      if (expected != null) {
        Measure.expect(
            rows.get(0).get("count(*)"), expected.capped(), "MATCH for " + expected.name());
      }
    } catch (RuntimeException failure) {
      Measure.acceptTimeout(failure);
    }
    return Math.min(1000.0 * seconds, (System.nanoTime() - started) / 1e6);
  }

  private static double geometricMean(List<Double> values) {
    return Math.exp(values.stream().mapToDouble(Math::log).average().orElse(Double.NaN));
  }
}
