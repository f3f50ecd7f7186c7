package org.dge.internal.engine.algebra;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.algebra.Formula.Product;
import org.dge.internal.engine.sets.query.Arc;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.NodeCounts;
import org.dge.internal.sets.UnionFind;
import org.jspecify.annotations.Nullable;

/**
 * A query's matches, counted without visiting them. Its orderings play no part: the caller gives
 * the number of symmetries. Counts follow {@link Counts}.
 */
public final class Motif {
  /** In place of a vertex, for the count of the whole graph. */
  public static final int WHOLE = -1;

  public static final int FEWEST_VERTICES = 3;

  /** Of a pattern that is no clique. */
  public static final int MOST_VERTICES = 8;

  /** For each size, the ways in which the vertices can share nodes. */
  private static final int[] PARTITIONS = {1, 1, 2, 5, 15, 52, 203, 877, 4140};

  private static final int MOST_ABSENT_LINKS = 12;
  private static final int STEPS_PER_TERM = 512;

  private final LinkGraph graph;
  private final Map<Formula, Long> formulas;
  private final double cost;

  /** The mappings that each unit of the formulas stands for. */
  private final BigInteger unit;

  private final boolean saturates;

  private Motif(
      LinkGraph graph,
      Map<Formula, Long> formulas,
      Bounds bounds,
      BigInteger unit,
      boolean saturates) {
    this.graph = graph;
    this.formulas = formulas;
    this.cost = bounds.cost(formulas.keySet());
    this.unit = unit;
    this.saturates = saturates;
  }

  /**
   * Roughly the steps that {@link #of} takes, or -1 if the query is of no kind that it can count.
   */
  public static long preparation(QueryGraph query) {
    int size = query.size();
    int absent = (size * (size - 1) - query.arcCount()) / 2;
    boolean induced = query.inducedKinds() != null;
    List<Edge> absentEdges = query.absentEdges();
    int forbidden = induced ? absent : absentEdges == null ? 0 : absentEdges.size();
    if (absentEdges == null
        || size < FEWEST_VERTICES
        || size > Long.SIZE
        || (absent > 0 && size > MOST_VERTICES)
        || forbidden > MOST_ABSENT_LINKS) {
      return -1;
    }
    UnionFind parts = new UnionFind(size);
    for (int vertex = 0; vertex < size; vertex++) {
      for (Arc arc : query.arcs(vertex)) {
        parts.join(vertex, arc.to);
        if (arc.needsReadAhead()) {
          return -1;
        }
      }
    }
    if (IntStream.range(0, size).anyMatch(vertex -> parts.find(vertex) != 0)) {
      return -1;
    }
    long terms = absent == 0 ? 1 : PARTITIONS[size] + (1L << forbidden);
    return STEPS_PER_TERM * terms
        + query.graph().nodeRange()
        + 2 * query.graph().traits().relationships();
  }

  /**
   * For a query with a {@link #preparation}. Null if it is too tangled, or if a sum on the way
   * could be too large.
   */
  public static @Nullable Motif of(QueryGraph query, int root, Meter meter) {
    QueryTerm resolved;
    try {
      resolved = new QueryTerm(query, meter);
    } catch (LinkGraph.TooVaried unsuited) {
      return null;
    }
    Term pattern = root == WHOLE ? resolved.term : resolved.term.rootedAt(root);
    Bounds bounds = new Bounds(resolved.graph.links, meter);
    if (pattern.isClique() && pattern.hasNoWeights()) {
      int free = pattern.size() - (root == WHOLE ? 0 : 1);
      Formula cliques = new Formula.Cliques(free);
      return new Motif(
          resolved.graph,
          Map.of(
              root == WHOLE
                  ? cliques
                  : new Formula.Around(Product.ONE, false, Set.of(), Map.of(cliques, 1L)),
              1L),
          bounds,
          IntStream.rangeClosed(1, free)
              .mapToObj(BigInteger::valueOf)
              .reduce(BigInteger.ONE, BigInteger::multiply),
          true);
    }
    if (pattern.size() > MOST_VERTICES || !bounds.fitsUnsigned(pattern)) {
      return null;
    }
    Map<Term, Long> patterns = new LinkedHashMap<>();
    resolved
        .withoutAbsentEdges()
        .forEach(
            (term, sign) ->
                patterns.merge(root == WHOLE ? term : term.rootedAt(root), sign, Long::sum));
    Map<Term, Long> terms =
        new Basis(root != WHOLE, meter)
            .expand(patterns, query.inducedKinds() == null ? List.of() : List.of(Product.ONE));
    Map<Formula, Long> formulas =
        root == WHOLE ? totals(terms, meter) : Reducer.sum(terms, Reducer::atRoot);
    return formulas == null
        ? null
        : new Motif(resolved.graph, formulas, bounds, BigInteger.ONE, false);
  }

  static @Nullable Map<Formula, Long> totals(Map<Term, Long> terms, Meter meter) {
    Map<Formula, Long> sum = new LinkedHashMap<>();
    for (Map.Entry<Term, Long> term : terms.entrySet()) {
      Map<Formula, Long> total = Reducer.total(term.getKey());
      if (total == null) {
        return null;
      }
      total.forEach((formula, factor) -> sum.merge(formula, factor * term.getValue(), Long::sum));
      meter.tick(8 * STEPS_PER_TERM);
    }
    sum.values().removeIf(factor -> factor == 0);
    return sum;
  }

  /** Roughly the steps that counting takes. */
  public double cost() {
    return cost;
  }

  public long count(BigInteger symmetries, int threads, Meter meter) {
    return divide(new Evaluator(graph.links, graph, threads, meter).total(formulas), symmetries);
  }

  public NodeCounts countEach(BigInteger symmetries, int threads, Meter meter) {
    long[] totals = new Evaluator(graph.links, graph, threads, meter).atEachNode(formulas, meter);
    Arrays.setAll(totals, node -> divide(totals[node], symmetries));
    return new NodeCounts(graph.original, totals);
  }

  private long divide(long total, BigInteger symmetries) {
    if (saturates) {
      BigInteger rows = unit.divide(symmetries);
      return Counts.times(total, rows.bitLength() < Long.SIZE ? rows.longValue() : Counts.OVERFLOW);
    }
    long count = Long.divideUnsigned(total, symmetries.longValueExact());
    return count < 0 ? Counts.OVERFLOW : count;
  }
}
