package org.dge.internal.resolve;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Limits;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.neo4j.values.AnyValue;

/**
 * One of several disjoint parts of a result, cut by the store id of one variable's node. Neither
 * the variable nor the hash may depend on a snapshot, since each part can run on another server.
 */
public record Shard(long index, long of) {
  static Shard read(AnyValue value) {
    Fields fields = new Fields(value, "`shard`", List.of("index", "of"));
    long of = fields.whole("of", 1, "a whole number, 1 or more");
    String range = "a whole number from 0 to " + (of - 1);
    long index = fields.whole("index", 0, range);
    if (index >= of) {
      throw fields.wrong("index", range);
    }
    return new Shard(index, of);
  }

  /**
   * A node that tends to be matched early, and that many nodes can fill: one beside an anchor if
   * there is any, and among those the one with the most relationships.
   */
  private static Element cutAt(Pattern pattern, Set<Integer> bound) {
    BitSet anchors = anchors(pattern, bound);
    int[] rank = new int[pattern.nodes().size()];
    BitSet beside = new BitSet();
    for (Pattern.Relationship link : pattern.relationships()) {
      rank[link.start()]++;
      rank[link.end()]++;
      if (anchors.get(link.start()) != anchors.get(link.end())) {
        beside.set(anchors.get(link.start()) ? link.end() : link.start());
      }
    }
    for (int index = 0; index < pattern.repeats().size() && beside.isEmpty(); index++) {
      Pattern.Repeat repeat = pattern.repeats().get(index);
      if (anchors.get(repeat.left())) {
        return new Element(true, 1, index, Element.Role.FIRST);
      }
      if (anchors.get(repeat.right())) {
        return new Element(true, repeat.hops() - 1, index, Element.Role.LAST);
      }
    }
    int best = 0;
    for (int vertex = 0; vertex < rank.length; vertex++) {
      rank[vertex] =
          anchors.get(vertex)
              ? -1
              : rank[vertex] + (beside.get(vertex) ? 2 * Limits.RELATIONSHIPS : 0);
      best = rank[vertex] > rank[best] ? vertex : best;
    }
    return Element.node(best);
  }

  static List<Constraint> constraints(Variant variant) {
    Shard shard = variant.request().options().shard();
    if (shard == null) {
      return List.of();
    }
    Graph graph = variant.request().graph();
    Element cut = cutAt(variant.pattern(), variant.boundVertices());
    int slot = variant.shape().layout().slot(cut);
    return List.of(
        new Constraint.Plain(
            "shard",
            List.of(cut),
            1.0 / (double) shard.of,
            true,
            binding -> shard.holds(graph, binding.nodes[slot])));
  }

  private boolean holds(Graph graph, int node) {
    return Math.floorMod(HashCommon.murmurHash3(graph.id(node)), of) == index;
  }

  /** The vertices that are bound, or that a condition of their own holds to given values. */
  private static BitSet anchors(Pattern pattern, Set<Integer> bound) {
    BitSet anchors = new BitSet();
    bound.forEach(anchors::set);
    for (Expr condition : pattern.conditions()) {
      Set<Element> read = condition.elements();
      if (read.size() == 1
          && (condition.as(Operator.EQUAL) != null || condition.as(Operator.IN) != null)) {
        read.stream()
            .filter(element -> element.isNode() && element.isFixed())
            .forEach(node -> anchors.set(node.index()));
      }
    }
    return anchors;
  }
}
