package org.dge.internal.engine.sets;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.engine.sets.filter.Filter;
import org.dge.internal.engine.sets.filter.Rings;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.sets.search.Backtracker;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.internal.engine.sets.search.prune.Rule;
import org.dge.internal.engine.sets.search.state.Numbering;
import org.dge.internal.engine.threads.Sharing;
import org.dge.internal.engine.threads.Task;
import org.dge.internal.problem.Counts;
import org.dge.support.Tunings;
import org.dge.support.Unguarded;
import org.junit.jupiter.api.Test;

/** A task is taken up by a search that has learnt other things than the one that gave it away. */
class TaskReplayTest {
  @Test
  void tasksLoseAndRepeatNothingWhereSupportsHavePruned() {
    long withSupports = 0;
    long withoutSupports = 0;
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(HashCommon.murmurHash3(seed + 1L));
      int size = 40 + random.nextInt(80);
      QueryGraph query =
          new RingGraph(random, 6 + random.nextInt(4), 2 + random.nextInt(5))
              .toFile()
              .toQuery(new RingGraph(random, size, 2 * size).toFile().toGraph());
      Candidates candidates =
          Filter.FGQL.run(query, Tuning.DEFAULT, seeded -> {}, Unguarded.meter());
      Rings rings =
          candidates.exhausted()
              ? null
              : Rings.find(query, candidates, Tunings.FORCED, Unguarded.meter());
      if (rings != null && !rings.candidates().exhausted()) {
        long expected =
            new Search(
                    query, candidates, Strategy.FAILING_SETS, Tuning.DEFAULT, 1, Unguarded.meter())
                .visit(Counts.OVERFLOW, false)
                .count();
        Numbering numbering = new Numbering(query, rings.candidates(), rings, Unguarded.meter());
        withSupports +=
            searchInTasks(numbering, EnumSet.of(Rule.DIAGONALS, Rule.SUPPORTS), expected);
        withoutSupports += searchInTasks(numbering, EnumSet.of(Rule.DIAGONALS), expected);
      }
    }
    assertThat(withSupports).isPositive().isLessThan(withoutSupports);
  }

  /** Returns the search nodes. Two searches take turns, and give away all that they can. */
  private static long searchInTasks(Numbering numbering, Set<Rule> rules, long expected) {
    Deque<Task> tasks = new ArrayDeque<>();
    Sharing greedy =
        new Sharing() {
          @Override
          public boolean isWanted() {
            return tasks.size() < 4;
          }

          @Override
          public void offer(Task task) {
            tasks.add(task);
          }
        };
    List<Backtracker> searches =
        Stream.generate(
                () ->
                    new Backtracker(
                        numbering,
                        Strategy.ADAPTIVE,
                        Tunings.forcing(rules),
                        greedy,
                        Unguarded.meter()))
            .limit(2)
            .toList();
    long found = 0;
    for (int turn = 0; turn == 0 || !tasks.isEmpty(); turn++) {
      Backtracker search = searches.get(turn % 2);
      for (search.start(tasks.poll()); search.next(); ) {
        found++;
      }
    }
    assertThat(found).isEqualTo(expected);
    return searches.stream().mapToLong(search -> search.statistics().searchNodes()).sum();
  }
}
