package org.dge.internal.engine.sets;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.engine.sets.filter.Filter;
import org.dge.internal.engine.sets.query.Matches;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.internal.engine.sets.search.prune.Rule;
import org.dge.internal.problem.Counts;
import org.dge.support.GraphFile;
import org.dge.support.Seeds;
import org.dge.support.Tunings;
import org.dge.support.Unguarded;
import org.junit.jupiter.api.Test;

class SearchPropertyTest {

  @Test
  void everySearchAgreesWithBruteForce() {
    Seeds.forEach(
        2500,
        seeds -> {
          long seed = seeds.nextLong();
          RandomProblem problem = new RandomProblem(seed);
          Map<List<Integer>, Long> expected = BruteForce.solve(problem);
          QueryGraph query = problem.query();
          for (Filter filter : Filter.values()) {
            Candidates candidates =
                filter.run(query, Tuning.DEFAULT, seeded -> {}, Unguarded.meter());
            if (candidates.exhausted()) {
              assertThat(expected).as("seed %d, %s", seed, filter).isEmpty();
              continue;
            }
            for (Strategy strategy : Strategy.values()) {
              check(
                  new Search(query, candidates, strategy, Tuning.DEFAULT, 1, Unguarded.meter()),
                  query,
                  expected,
                  seed);
            }
            for (Tuning tuning : List.of(Tunings.FORCED, someRules(seeds))) {
              int threads = filter == Filter.CFL ? 3 : 1;
              check(
                  new Search(
                      query, candidates, Strategy.ADAPTIVE, tuning, threads, Unguarded.meter()),
                  query,
                  expected,
                  seed);
            }
          }
        });
  }

  /** Graphs too large for the brute force, where sets span many blocks and threads overlap. */
  @Test
  void countingAgreesWithThePlainSearchOnLargerGraphs() {
    Seeds.forEach(
        150,
        random -> {
          GraphFile data = sparseGraph(random, 150 + random.nextInt(300), 1 + random.nextInt(500));
          checkAgainstThePlainSearch(
              sparseGraph(random, 4 + random.nextInt(5), random.nextInt(2)).toQuery(data.toGraph()),
              random);
        });
  }

  /** Most rings that the pattern begins in these graphs cannot be closed. */
  @Test
  void ringsAgreeWithThePlainSearch() {
    Seeds.forEach(
        400,
        random -> {
          int size = 30 + random.nextInt(170);
          GraphFile data = new RingGraph(random, size, 2 * size).withTwins(size / 8).toFile();
          GraphFile pattern =
              new RingGraph(random, 5 + random.nextInt(6), 2 + random.nextInt(6)).toFile();
          checkAgainstThePlainSearch(pattern.toQuery(data.toGraph()), random);
        });
  }

  /** Large enough that a search starts without rings, and is often given up for one with them. */
  @Test
  void aSearchThatStartsAgainLosesAndRepeatsNothing() {
    int seeds = 25;
    int[] searched = {0};
    Seeds.forEach(
        seeds,
        random -> {
          QueryGraph query =
              new RingGraph(random, 7, 5)
                  .toFile()
                  .toQuery(new RingGraph(random, 5000, 8000).toFile().toGraph());
          Candidates candidates =
              Filter.FGQL.run(query, Tuning.DEFAULT, seeded -> {}, Unguarded.meter());
          if (candidates.exhausted()) {
            return;
          }
          searched[0]++;
          long cap = 1_000_000;
          long expected =
              new Search(query, candidates, Strategy.DGEE, Tuning.DEFAULT, 1, Unguarded.meter())
                  .visit(cap, false)
                  .count();
          int threads = 1 + random.nextInt(2);
          Supplier<Search> search =
              () ->
                  new Search(
                      query,
                      candidates,
                      Strategy.ADAPTIVE,
                      Tuning.DEFAULT,
                      threads,
                      Unguarded.meter());
          assertThat(search.get().count(cap).count()).isEqualTo(expected);
          assertThat(search.get().visit(cap, false).count()).isEqualTo(expected);
          long rows = 0;
          try (Matches matches = search.get().matches()) {
            for (int[] nodes = new int[query.size()]; rows < cap && matches.next(nodes); ) {
              rows++;
            }
          }
          assertThat(rows).isEqualTo(expected);
        });
    assertThat(searched[0]).isGreaterThan(seeds / 2);
  }

  @Test
  void gqlReachesTheSetsOfFgqlAndCflKeepsThem() {
    Seeds.forEach(
        500,
        seeds -> {
          QueryGraph query = new RandomProblem(seeds.nextLong()).query();
          Candidates fgql = Filter.FGQL.run(query, Tuning.DEFAULT, seeded -> {}, Unguarded.meter());
          Candidates gql = Filter.GQL.run(query, Tuning.DEFAULT, seeded -> {}, Unguarded.meter());
          Candidates cfl = Filter.CFL.run(query, Tuning.DEFAULT, seeded -> {}, Unguarded.meter());
          assertThat(gql.exhausted()).isEqualTo(fgql.exhausted());
          for (int vertex = 0; !fgql.exhausted() && vertex < query.size(); vertex++) {
            assertThat(gql.members(vertex).toArray()).isEqualTo(fgql.members(vertex).toArray());
            assertThat(cfl.members(vertex).toArray()).contains(fgql.members(vertex).toArray());
          }
        });
  }

  @Test
  void theFiltersShortcutsAndThreadsChangeNoCandidate() {
    Seeds.forEach(
        1500,
        random -> {
          QueryGraph query =
              random.nextInt(4) > 0
                  ? new RandomProblem(random.nextLong()).query()
                  : sparseGraph(random, 3 + random.nextInt(8), random.nextInt(2))
                      .toQuery(
                          sparseGraph(random, 100 + random.nextInt(900), random.nextInt(300))
                              .toGraph());
          Filter filter =
              List.of(Filter.FGQL, Filter.FGQL, Filter.GQL, Filter.CFL).get(random.nextInt(4));
          Candidates expected = filter.run(query, Tuning.PLAIN, seeded -> {}, Unguarded.meter());
          for (Tuning tuning : List.of(Tuning.DEFAULT, Tunings.FORCED, Tunings.draw(random))) {
            Candidates actual =
                filter.run(
                    query, tuning, seeded -> {}, Unguarded.meterWithThreads(1 + random.nextInt(3)));
            assertThat(actual.exhausted()).isEqualTo(expected.exhausted());
            for (int vertex = 0; !expected.exhausted() && vertex < query.size(); vertex++) {
              int[] nodes = expected.members(vertex).toArray();
              assertThat(actual.members(vertex).toArray()).isEqualTo(nodes);
              assertThat(Arrays.copyOf(actual.nodes(vertex), nodes.length)).isEqualTo(nodes);
            }
          }
        });
  }

  /** A path with one match goes first, so that the pattern's vertices straddle two words. */
  @Test
  void patternsPastSixtyFourVerticesCountAlike() {
    Seeds.forEach(
        60,
        random -> {
          GraphFile data = sparseGraph(random, 40, random.nextInt(40));
          GraphFile pattern = sparseGraph(random, 6, random.nextInt(3));
          long expected = count(pattern.toQuery(data.toGraph()), Strategy.FAILING_SETS, 1);
          QueryGraph padded = afterAPath(pattern).toQuery(afterAPath(data).toGraph());
          for (Strategy strategy : Strategy.values()) {
            assertThat(count(padded, strategy, 2)).as("%s", strategy).isEqualTo(expected);
          }
        });
  }

  private static void checkAgainstThePlainSearch(QueryGraph query, Random random) {
    Candidates candidates = Filter.FGQL.run(query, Tuning.DEFAULT, seeded -> {}, Unguarded.meter());
    if (candidates.exhausted()) {
      return;
    }
    long cap = 2_000_000;
    long expected =
        new Search(query, candidates, Strategy.FAILING_SETS, Tunings.FORCED, 1, Unguarded.meter())
            .visit(cap, false)
            .count();
    for (Tuning tuning : List.of(Tunings.FORCED, someRules(random))) {
      for (int threads : new int[] {1, 4}) {
        Search search =
            new Search(query, candidates, Strategy.ADAPTIVE, tuning, threads, Unguarded.meter());
        assertThat(search.count(cap).count()).isEqualTo(expected);
        assertThat(search.visit(cap, false).count()).isEqualTo(expected);
      }
    }
  }

  private static long count(QueryGraph query, Strategy strategy, int threads) {
    Candidates candidates = Filter.FGQL.run(query, Tuning.DEFAULT, seeded -> {}, Unguarded.meter());
    if (candidates.exhausted()) {
      return 0;
    }
    Search search =
        new Search(query, candidates, strategy, Tunings.FORCED, threads, Unguarded.meter());
    long count = search.count(Counts.OVERFLOW).count();
    assertThat(search.visit(Counts.OVERFLOW, false).count()).isEqualTo(count);
    return count;
  }

  private static GraphFile afterAPath(GraphFile graph) {
    int length = 61;
    List<int[]> edges = new ArrayList<>();
    IntStream.range(1, length).forEach(vertex -> edges.add(new int[] {vertex - 1, vertex}));
    graph.edges().forEach(edge -> edges.add(new int[] {edge[0] + length, edge[1] + length}));
    return new GraphFile(
        IntStream.concat(IntStream.range(2, 2 + length), Arrays.stream(graph.labels())).toArray(),
        edges);
  }

  private static void check(
      Search search, QueryGraph query, Map<List<Integer>, Long> expected, long seed) {
    List<List<Integer>> rows = new ArrayList<>();
    try (Matches matches = search.matches()) {
      for (int[] nodes = new int[query.size()]; matches.next(nodes); ) {
        rows.add(Arrays.stream(nodes).boxed().toList());
      }
    }
    assertThat(rows.size()).as("rows of seed %d", seed).isEqualTo(expected.size());
    assertThat(new HashSet<>(rows).equals(expected.keySet())).as("rows of seed %d", seed).isTrue();
    assertThat(search.count(Counts.OVERFLOW).count())
        .as("count of seed %d", seed)
        .isEqualTo(expected.size());
    long limit = 1 + Math.floorMod(seed, expected.size() + 2L);
    assertThat(search.count(limit).count())
        .as("capped count of seed %d", seed)
        .isEqualTo(Math.min(limit, expected.size()));
    assertThat(search.visit(Counts.OVERFLOW, true).count())
        .as("choices of seed %d", seed)
        .isEqualTo(expected.values().stream().mapToLong(Long::longValue).sum());
  }

  private static Tuning someRules(Random random) {
    Set<Rule> rules = EnumSet.allOf(Rule.class);
    rules.removeIf(rule -> random.nextBoolean());
    return Tunings.forcing(rules);
  }

  /** A tree with hubs, and some further edges. */
  private static GraphFile sparseGraph(Random random, int size, int extraEdges) {
    List<int[]> edges = new ArrayList<>();
    for (int vertex = 1; vertex < size; vertex++) {
      edges.add(new int[] {random.nextInt(1 + random.nextInt(vertex)), vertex});
    }
    for (int edge = 0; edge < extraEdges; edge++) {
      edges.add(new int[] {random.nextInt(size), random.nextInt(size)});
    }
    return new GraphFile(random.ints(size, 0, 2).toArray(), edges);
  }
}
