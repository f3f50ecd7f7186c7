package org.dge.internal.engine.walk;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dge.internal.engine.threads.Task;
import org.dge.support.Unguarded;
import org.junit.jupiter.api.Test;

/**
 * The walk against brute force, on graphs so small that every way to prune and to count sets in at
 * once.
 */
class WalkPropertyTest {
  private static final int SEEDS = Integer.getInteger("walks", 6000);

  @Test
  void everyWayToWalkAgreesWithBruteForce() {
    int withMatches = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomWalkProblem problem = new RandomWalkProblem(seed);
      Map<List<?>, Long> expected = problem.solve();
      if (expected != null) {
        withMatches += expected.isEmpty() ? 0 : 1;
        check(problem, expected, seed);
      }
    }
    assertThat(withMatches).isGreaterThan(SEEDS / 4);
  }

  private static void check(RandomWalkProblem problem, Map<List<?>, Long> choices, int seed) {
    WalkPlan plan = problem.plan();
    for (Walker.Rows rows : Walker.Rows.values()) {
      Map<List<?>, Long> expected = new HashMap<>(choices);
      expected.replaceAll((mapping, count) -> rows == Walker.Rows.ONE ? 1 : count);
      for (int walkers : new int[] {1, 3}) {
        Map<List<?>, Long> found = new HashMap<>();
        inTurns(
            plan,
            rows,
            walkers,
            walker -> {
              boolean more = walker.next();
              if (more) {
                found.merge(problem.mapping(walker.match()), 1L, Long::sum);
              }
              return more;
            });
        assertThat(found.equals(expected))
            .as(
                "seed %d, %s, %d walkers: %d for %d",
                seed, rows, walkers, found.size(), expected.size())
            .isTrue();
        AtomicLong counted = new AtomicLong();
        inTurns(
            plan,
            rows,
            walkers,
            walker -> {
              long count = walker.count(1, true);
              counted.addAndGet(count);
              return count > 0;
            });
        assertThat(counted)
            .as("seed %d, %s, %d walkers", seed, rows, walkers)
            .hasValue(expected.values().stream().mapToLong(count -> count).sum());
      }
    }
  }

  /** Stands in for threads, with an interleaving that a seed repeats. */
  private static void inTurns(WalkPlan plan, Walker.Rows rows, int count, Predicate<Walker> turn) {
    Tickets tickets = count == 1 ? null : new Tickets(plan, 1);
    List<Walker> walkers =
        new ArrayList<>(
            Stream.generate(() -> new Walker(plan, rows, tickets, Unguarded.meter()))
                .limit(count)
                .toList());
    walkers.forEach(walker -> walker.start((Task) null));
    while (!walkers.isEmpty()) {
      walkers.removeIf(turn.negate());
    }
  }
}
