package org.dge.internal.engine.walk;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dge.internal.control.Tuning;
import org.dge.internal.planner.Planning;
import org.dge.internal.planner.WalkPlanner;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Starts;
import org.dge.support.Seeds;
import org.dge.support.Tunings;
import org.dge.support.Unguarded;
import org.junit.jupiter.api.Test;

/**
 * The walk against brute force, with its shortcuts as they come, all forced, and switched at
 * random.
 */
class WalkPropertyTest {
  /** Where nodes may repeat, parallel relationships are never merged into one row. */
  @Test
  void everyWayToWalkAgreesWithBruteForce() {
    int withMatches = 0;
    int[] seeds = Seeds.of(4000).toArray();
    for (int seed : seeds) {
      RandomWalkProblem random = new RandomWalkProblem(seed);
      Map<List<?>, Long> choices = random.solve();
      if (choices != null) {
        withMatches += choices.isEmpty() ? 0 : 1;
        Problem problem = random.problem();
        for (Tuning tuning :
            List.of(
                seed % 2 == 0 ? Tuning.DEFAULT : Tunings.FORCED,
                Tunings.draw(Seeds.random(seed)))) {
          check(random, problem, choices, tuning, "seed " + seed + ", " + Tunings.describe(tuning));
        }
      }
    }
    assertThat(withMatches).isGreaterThan(seeds.length / 4);
  }

  private static void check(
      RandomWalkProblem random,
      Problem problem,
      Map<List<?>, Long> choices,
      Tuning tuning,
      String name) {
    PlanArguments arguments = new PlanArguments(problem, tuning.uses(Planning.RANGES));
    Starts starts = new Starts(problem, Unguarded.meter());
    for (WalkPlan.Choosing choosing : WalkPlan.Choosing.values()) {
      boolean counts = choosing == WalkPlan.Choosing.WEIGHED;
      Map<List<?>, Long> expected = new HashMap<>(choices);
      expected.replaceAll((mapping, count) -> choosing == WalkPlan.Choosing.ONE ? 1 : count);
      BiFunction<MatchDemand.Use, Boolean, LoadedWalk> walks =
          (use, everyChoice) ->
              new LoadedWalk(
                  new WalkPlanner(
                          arguments,
                          starts,
                          new MatchDemand(use, List.of(), MatchDemand.NO_LIMIT, everyChoice),
                          choosing == WalkPlan.Choosing.TOGETHER,
                          tuning,
                          Unguarded.meter())
                      .plan()
                      .walks()
                      .get(0),
                  arguments,
                  starts,
                  tuning);
      LoadedWalk rows =
          counts ? null : walks.apply(MatchDemand.Use.ROWS, choosing == WalkPlan.Choosing.EACH);
      LoadedWalk totals =
          counts || choosing == WalkPlan.Choosing.ONE
              ? walks.apply(MatchDemand.Use.TOTALS, counts)
              : null;
      for (int walkers : new int[] {1, 3}) {
        if (rows != null) {
          Map<List<?>, Long> found = new HashMap<>();
          inTurns(
              rows, walkers, walker -> found.merge(random.mapping(walker.match()), 1L, Long::sum));
          assertThat(found.equals(expected))
              .as(
                  "%s, %s, %d walkers: %d for %d",
                  name, choosing, walkers, found.size(), expected.size())
              .isTrue();
        }
        if (totals != null) {
          AtomicLong counted = new AtomicLong();
          inTurns(totals, walkers, walker -> counted.addAndGet(walker.weight()));
          assertThat(counted)
              .as("%s, %s, %d walkers", name, choosing, walkers)
              .hasValue(expected.values().stream().mapToLong(count -> count).sum());
        }
      }
    }
  }

  /** Stands in for threads, with an interleaving that a seed repeats. */
  private static void inTurns(LoadedWalk walk, int count, Consumer<Walker> onMatch) {
    Shares shares = count == 1 ? null : new Shares(walk.plan().steps().size() % 4, count);
    List<Walker> walkers =
        new ArrayList<>(
            Stream.generate(() -> new Walker(walk, shares, Unguarded.meter()))
                .limit(count)
                .toList());
    walkers.forEach(walker -> walker.start(null));
    while (!walkers.isEmpty()) {
      walkers.removeIf(walker -> !walker.next());
      walkers.forEach(onMatch);
    }
  }
}
