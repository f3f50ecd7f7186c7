package org.dge.internal.engine.sets;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.HashCommon;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.algebra.Motif;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.engine.sets.filter.Filter;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.GraphBuilder;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Induced;
import org.dge.internal.problem.NodeCounts;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Vertex;
import org.dge.support.GraphFile;
import org.dge.support.Unguarded;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Counting without visiting, against brute force and against the search. */
class AlgebraPropertyTest {
  @Test
  void countsAgreeWithBruteForceOnMultigraphs() {
    int counted = 0;
    for (long seed = 0; seed < 3000; seed++) {
      RandomProblem problem = new RandomProblem(HashCommon.murmurHash3(seed));
      Arrays.fill(problem.orderedAfter, -1);
      QueryGraph query = problem.query();
      int root = (int) (seed % query.size());
      Map<Integer, Long> expected =
          BruteForce.solve(problem).keySet().stream()
              .collect(Collectors.groupingBy(match -> match.get(root), Collectors.counting()));
      assertThat(searchEach(query, root, 1 + (int) (seed % 2)))
          .as("seed %d", seed)
          .isEqualTo(expected);
      counted +=
          Motif.preparation(query) >= 0 && check(query, root, expected, 1) && !expected.isEmpty()
              ? 1
              : 0;
    }
    assertThat(counted).isGreaterThan(300);
  }

  @Test
  void denseShapesAgreeWithTheSearch() {
    int counted = 0;
    Random random = new Random(13);
    for (int round = 0; round < 1200; round++) {
      QueryGraph query = denseQuery(random, 3 + random.nextInt(5));
      int root = random.nextInt(query.size());
      if (Motif.preparation(query) >= 0) {
        boolean supported = check(query, root, searchEach(query, root, 1), 1 + round % 2);
        assertThat(supported || query.size() > 5).isTrue();
        counted += supported ? 1 : 0;
      }
    }
    assertThat(counted).isGreaterThan(600);
  }

  @ParameterizedTest
  @CsvSource({"70, 3, 54740", "70, 35, -1", "70, 64, 131115985", "150, 9, 82947113349100"})
  void cliquesAreCountedExactlyOrOverflow(int nodes, int size, long expected) {
    Motif motif =
        Motif.of(complete(size).toQuery(complete(nodes).toGraph()), Motif.WHOLE, Unguarded.meter());
    BigInteger symmetries =
        IntStream.rangeClosed(1, size)
            .mapToObj(BigInteger::valueOf)
            .reduce(BigInteger.ONE, BigInteger::multiply);
    assertThat(motif.count(symmetries, 1, Unguarded.meter()))
        .isEqualTo(expected < 0 ? Counts.OVERFLOW : expected);
  }

  @Test
  void aSumThatCouldOverflowIsLeftToTheSearch() {
    assertThat(Motif.of(star(7).toQuery(star(1000).toGraph()), Motif.WHOLE, Unguarded.meter()))
        .isNull();
    assertThat(
            Motif.of(star(7).toQuery(star(500).toGraph()), Motif.WHOLE, Unguarded.meter())
                .count(BigInteger.ONE, 1, Unguarded.meter()))
        .isEqualTo(Counts.arrangements(500, 7));
  }

  /** Returns whether the algebra took the whole count on. */
  private static boolean check(
      QueryGraph query, int root, Map<Integer, Long> expected, int threads) {
    Motif each = Motif.of(query, root, Unguarded.meter());
    assertThat(each != null || query.size() > 4).isTrue();
    if (each != null) {
      assertThat(toMap(each.countEach(BigInteger.ONE, threads, Unguarded.meter())))
          .isEqualTo(expected);
    }
    Motif whole = Motif.of(query, Motif.WHOLE, Unguarded.meter());
    if (whole != null) {
      assertThat(whole.count(BigInteger.ONE, threads, Unguarded.meter()))
          .isEqualTo(expected.values().stream().mapToLong(count -> count).sum());
    }
    return whole != null;
  }

  private static Map<Integer, Long> searchEach(QueryGraph query, int root, int threads) {
    Candidates candidates = Filter.FGQL.run(query, Tuning.DEFAULT, seeded -> {}, Unguarded.meter());
    return candidates.exhausted()
        ? Map.of()
        : toMap(
            new Search(
                    query,
                    candidates,
                    Strategy.ADAPTIVE,
                    Tuning.DEFAULT,
                    threads,
                    Unguarded.meter())
                .countEach(root, Counts.OVERFLOW));
  }

  private static Map<Integer, Long> toMap(NodeCounts counts) {
    return IntStream.range(0, counts.counts().length)
        .filter(i -> counts.counts()[i] != 0)
        .boxed()
        .collect(Collectors.toMap(i -> counts.nodes()[i], i -> counts.counts()[i]));
  }

  private static QueryGraph denseQuery(Random random, int size) {
    GraphBuilder builder = new GraphBuilder(Unguarded.meter());
    int nodes = 11;
    for (int id = 0, count = 30 + random.nextInt(70); id < count; id++) {
      builder.addRelationship(
          id, random.nextInt(nodes), random.nextInt(nodes), id % 5 == 0 ? 1 : 0);
    }
    Graph graph = builder.build(id -> new int[] {id % 4 == 0 ? 1 : 0});
    double variety = random.nextInt(3) * 0.2;
    double density = 0.3 + 0.7 * random.nextDouble();
    List<Vertex> vertices = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    for (int vertex = 0; vertex < size; vertex++) {
      vertices.add(
          new Vertex(
              graph.labelSets().select(random.nextDouble() < variety ? 0 : -1, set -> true),
              new int[0],
              null,
              List::of));
      for (int other = 0; other < vertex; other++) {
        if (other == vertex - 1
            || (other == 0 && vertex == size - 1)
            || random.nextDouble() < density - 0.25 * (size - 5)) {
          edges.add(
              Edge.of(
                  other,
                  vertex,
                  new boolean[] {true, random.nextDouble() >= variety},
                  random.nextDouble() < variety));
        }
      }
    }
    Problem shape = Problem.fixed(graph, vertices, edges, List.of());
    return new QueryGraph(
        size < 6 && random.nextInt(3) == 0
            ? shape.with(
                vertices, List.of(new Induced(shape, new boolean[] {true, true, true, true})))
            : shape);
  }

  private static GraphFile complete(int size) {
    return new GraphFile(
        new int[size],
        IntStream.range(0, size)
            .boxed()
            .flatMap(high -> IntStream.range(0, high).mapToObj(low -> new int[] {low, high}))
            .toList());
  }

  private static GraphFile star(int leaves) {
    return new GraphFile(
        new int[leaves + 1],
        IntStream.rangeClosed(1, leaves).mapToObj(leaf -> new int[] {0, leaf}).toList());
  }
}
