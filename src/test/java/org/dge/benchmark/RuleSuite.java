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
    compare(tunings, "human", arguments.sample("human", 1), false);
    compare(tunings, "wordnet", arguments.sample("wordnet", 30), false);
    compare(tunings, "yeast", arguments.sample("yeast", 10), true);
    compare(tunings, "wordnet", arguments.sample("wordnet", 40), true);
  }

  private static void compare(
      Map<String, Tuning> tunings, String graph, List<Case> sample, boolean exact) {
    List<Case> cases = sample.stream().filter(one -> !exact || one.exact() != null).toList();
    try (Workbench bench = new Workbench(graph)) {
      unsolved(bench, cases, exact, Tuning.DEFAULT);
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
