package org.dge.benchmark;

import java.time.Duration;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.dge.internal.query.Counts;
import org.dge.internal.search.Rule;
import org.dge.internal.search.Tuning;
import org.dge.support.SharedData;
import org.dge.support.SharedData.Case;

/** What each rule buys: the queries that miss half a second when it alone is left out. */
final class RuleSuite {
  private static final Duration PATIENCE = Duration.ofMillis(500);

  private RuleSuite() {}

  static void run(Arguments arguments) {
    Map<String, Tuning> tunings = new LinkedHashMap<>(Map.of("nothing", Tuning.DEFAULT));
    for (Rule rule : Rule.values()) {
      Set<Rule> others = EnumSet.complementOf(EnumSet.of(rule));
      tunings.put(rule.name(), new Tuning(others, false));
    }
    Measure.header("Graph", "Counts", "Queries", "Left out", "Unsolved", "Total seconds");
    for (String graph : arguments.graphs(List.of("human", "yeast", "wordnet"))) {
      boolean exact = !graph.equals("human");
      List<Case> cases =
          arguments.sample(graph, exact ? 10 : 1).stream()
              .filter(one -> !exact || one.exact() != null)
              .toList();
      try (Workbench bench = new Workbench(graph)) {
        unsolved(bench, cases, false, Tuning.DEFAULT);
        tunings.forEach(
            (name, tuning) -> {
              long started = System.nanoTime();
              int unsolved = unsolved(bench, cases, exact, tuning);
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

  private static int unsolved(Workbench bench, List<Case> cases, boolean exact, Tuning tuning) {
    int unsolved = 0;
    for (Case one : cases) {
      OptionalLong count =
          bench.countInEngine(one, exact ? Counts.OVERFLOW : SharedData.CAP, tuning, PATIENCE);
      if (count.isPresent()) {
        Measure.expect(count.getAsLong(), exact ? one.exact() : one.capped(), one.name());
      } else {
        unsolved++;
      }
    }
    return unsolved;
  }
}
