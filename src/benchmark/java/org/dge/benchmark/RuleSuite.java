package org.dge.benchmark;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.search.prune.Rule;
import org.dge.internal.problem.Counts;
import org.dge.support.SharedData;
import org.dge.support.SharedData.Case;

/** What each rule buys: the queries that run out of time when it alone is left out. */
final class RuleSuite {
  private RuleSuite() {}

  static void run(Arguments arguments) {
    Map<String, Tuning> tunings = new LinkedHashMap<>(Map.of("nothing", Tuning.DEFAULT));
    for (String rule : arguments.list("rules", Stream.of(Rule.values()).map(Rule::name).toList())) {
      tunings.put(rule, Tuning.DEFAULT.without(Rule.valueOf(rule)));
    }
    Duration patience = Duration.ofMillis(arguments.number("millis", 500));
    Measure.header("Graph", "Counts", "Queries", "Left out", "Unsolved", "Total seconds");
    for (String graph : arguments.graphs(List.of("human", "yeast", "wordnet"))) {
      boolean exact = !graph.equals("human");
      List<Case> cases =
          arguments.sample(graph, exact ? 10 : 1).stream()
              .filter(one -> !exact || one.exact() != null)
              .toList();
      try (Workbench bench = new Workbench(graph)) {
        unsolved(bench, cases, false, Tuning.DEFAULT, patience);
        tunings.forEach(
            (name, tuning) -> {
              long started = System.nanoTime();
              int unsolved = unsolved(bench, cases, exact, tuning, patience);
              Measure.row(
                  graph,
                  exact ? "exact" : "to 100,000",
                  cases.size(),
                  name,
                  unsolved,
                  (System.nanoTime() - started) / 1e9);
            });
      }
    }
  }

  private static int unsolved(
      Workbench bench, List<Case> cases, boolean exact, Tuning tuning, Duration patience) {
    int unsolved = 0;
    for (Case one : cases) {
      OptionalLong count =
          bench.countInEngine(
              one.query(), exact ? Counts.OVERFLOW : SharedData.CAP, tuning, patience);
      if (count.isPresent()) {
        Measure.expect(count.getAsLong(), exact ? one.exact() : one.capped(), one.name());
      } else {
        unsolved++;
      }
    }
    return unsolved;
  }
}
