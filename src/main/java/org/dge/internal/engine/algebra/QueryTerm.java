package org.dge.internal.engine.algebra;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.query.Arc;
import org.dge.internal.engine.sets.query.Bundle;
import org.dge.internal.engine.sets.query.PairTester;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Vertex;
import org.jspecify.annotations.Nullable;

/**
 * A {@link QueryGraph} as a {@link Term}, with the {@link LinkGraph} that tells apart just what it
 * does.
 */
final class QueryTerm {
  private static final long COUNTED = 3L << 62;
  private static final int MOST_ARCS = 31;

  final LinkGraph graph;
  final Term term;

  private final QueryGraph query;

  /** Their bits follow those of the demands. An induced match has none of them anyway. */
  private final List<Edge> absent;

  private final PairTester tester;
  private final Meter meter;

  /**
   * One arc for each kind of demand on a pair, each followed by its reverse. The places are bits of
   * a link's mask.
   */
  private final List<Arc> demands = new ArrayList<>();

  private final Map<Object, Integer> bitOfDemand = new HashMap<>();

  /**
   * Without conditions, the mask of a lone relationship follows from its kind. -1 while it is
   * unknown.
   */
  private final long[] maskOfKind;

  QueryTerm(QueryGraph query, Meter meter) {
    this.query = query;
    this.meter = meter;
    this.absent = query.inducedKinds() == null ? requireNonNull(query.absentEdges()) : List.of();
    this.tester = new PairTester(query, meter);
    long[] nodeMasks = meter.longs(query.graph().nodeRange());
    int[] nodeBits = markNodes(nodeMasks);
    List<Arc> arcs =
        IntStream.range(0, query.size())
            .boxed()
            .flatMap(vertex -> Arrays.stream(query.arcs(vertex)))
            .filter(arc -> arc.from < arc.to)
            .toList();
    int[] arcBits = arcs.stream().mapToInt(this::bitOf).toArray();
    this.maskOfKind =
        new long
            [arcs.stream().anyMatch(Arc::isConditional) ? 0 : query.graph().traits().kindCount()];
    Arrays.fill(maskOfKind, -1);
    this.graph = new LinkGraph(query.graph(), nodeMasks, this::mask, meter);
    this.term = new Term(query.size());
    for (int vertex = 0; vertex < query.size(); vertex++) {
      int bit = nodeBits[vertex];
      term.weighNode(vertex, graph.nodesWhere(mask -> (mask >>> bit & 1) != 0));
    }
    for (int i = 0; i < arcs.size(); i++) {
      int bit = arcBits[i];
      term.weighLink(
          arcs.get(i).from, arcs.get(i).to, graph.linksWhere(mask -> (mask >>> bit & 1) != 0));
      meter.tick(256);
    }
  }

  /** The term without its absent edges, as a signed sum. */
  Map<Term, Long> withoutAbsentEdges() {
    List<AbsentLink> links = new ArrayList<>();
    for (Edge edge : absent) {
      int bit = demands.size() + 2 * links.size();
      links.add(
          new AbsentLink(
              edge.start(),
              edge.end(),
              List.of(graph.linksWhere(mask -> (mask >>> bit & 1) != 0))));
    }
    Map<Term, Long> sum = new LinkedHashMap<>();
    AbsentLink.expand(
        term,
        1,
        links,
        (linked, sign) -> {
          meter.tick(256);
          sum.merge(linked, sign, Long::sum);
        });
    return sum;
  }

  /** Returns each vertex's bit in the masks. */
  private int[] markNodes(long[] masks) {
    Map<Object, Integer> bits = new HashMap<>();
    int[] bitOf = new int[query.size()];
    for (int vertex = 0; vertex < bitOf.length; vertex++) {
      Vertex wanted = query.vertices().get(vertex);
      Bundle loops = query.loops(vertex);
      boolean plain =
          wanted.bound() == null && !query.isScreened(vertex) && (loops == null || loops.isEmpty());
      int fresh = bits.size();
      bitOf[vertex] =
          bits.computeIfAbsent(
              plain ? IntArrayList.wrap(wanted.labelSets()) : Integer.valueOf(vertex),
              unused -> fresh);
      if (bitOf[vertex] == Long.SIZE) {
        throw new LinkGraph.TooVaried();
      }
      for (int node :
          bitOf[vertex] == fresh
              ? query.screen(vertex, nodesOf(wanted, loops), meter)
              : new int[0]) {
        masks[node] |= 1L << fresh;
      }
    }
    return bitOf;
  }

  private int[] nodesOf(Vertex wanted, @Nullable Bundle loops) {
    int[] bound = wanted.bound();
    return Arrays.stream(query.graph().members(wanted.labelSets()))
        .flatMapToInt(Arrays::stream)
        .filter(
            node -> {
              meter.tick(4);
              return (bound == null || Arrays.binarySearch(bound, node) >= 0)
                  && (loops == null || tester.satisfiesLoops(loops, node));
            })
        .toArray();
  }

  private int bitOf(Arc arc) {
    Object demand = arc.isConditional() ? arc : query.kindsOf(arc);
    if (!bitOfDemand.containsKey(demand)) {
      if (demands.size() == 2 * (MOST_ARCS - absent.size())) {
        throw new LinkGraph.TooVaried();
      }
      Arc reverse = query.reverse(arc);
      bitOfDemand.put(arc.isConditional() ? reverse : query.kindsOf(reverse), demands.size() + 1);
      bitOfDemand.put(demand, demands.size());
      demands.addAll(List.of(arc, reverse));
    }
    return bitOfDemand.getOrDefault(demand, 0);
  }

  private long mask(Page page, int node, int from, int to) {
    if (to - from > 1 || maskOfKind.length == 0) {
      return test(page, node, from, to);
    }
    if (maskOfKind[page.kind(from)] == -1) {
      maskOfKind[page.kind(from)] = test(page, node, from, to);
    }
    return maskOfKind[page.kind(from)];
  }

  private long test(Page page, int node, int from, int to) {
    long mask = 0;
    for (int bit = 0; bit < demands.size(); bit++) {
      int entry = from;
      while (entry < to && !demands.get(bit).admits(page.kind(entry))) {
        entry++;
      }
      mask |= entry < to && tester.satisfies(demands.get(bit), page, node, entry) ? 1L << bit : 0;
    }
    for (int i = 0; i < absent.size(); i++) {
      for (int entry = from; entry < to; entry++) {
        long forwards = absent.get(i).fromStart()[page.kind(entry)] ? 1 : 0;
        long backwards = absent.get(i).fromEnd()[page.kind(entry)] ? 2 : 0;
        mask |= (forwards | backwards) << (demands.size() + 2 * i);
      }
    }
    boolean[] counted = query.inducedKinds();
    for (int entry = from; counted != null && entry < to; entry++) {
      mask |= counted[page.kind(entry)] ? COUNTED : 0;
    }
    return mask;
  }
}
