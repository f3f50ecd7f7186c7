package org.dge.internal.planner;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dge.internal.engine.algebra.Motif;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.graph.WholeGraph;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Element;
import org.dge.internal.resolve.Request;

/**
 * Finds the patterns in Cypher's meaning whose nodes must all differ anyway, which opens the ways
 * to count.
 */
final class Differing {
  private static final int MOST_VERTICES = 8;

  private Differing() {}

  /**
   * The same matches with {@link Pattern#nodesDiffer}, and one choice of relationships for each
   * mapping, or else the pattern as it is. It takes only searches of the whole graph by structure,
   * since it reads all entries once.
   */
  static Pattern restate(Pattern pattern, WholeGraph whole, Request request) {
    int size = pattern.nodes().size();
    if (pattern.nodesDiffer()
        || !pattern.repeats().isEmpty()
        || size < Motif.FEWEST_VERTICES
        || size > MOST_VERTICES
        || !readsOneNodeAtMost(pattern)) {
      return pattern;
    }
    Set<Set<Element>> apart = new HashSet<>();
    for (Pattern.Relationship link : pattern.relationships()) {
      if (link.start() == link.end()
          || !apart.add(Set.of(Element.node(link.start()), Element.node(link.end())))) {
        return pattern;
      }
    }
    List<Expr> left = new ArrayList<>();
    for (Expr condition : pattern.conditions()) {
      if (keepsTwoNodesApart(condition)) {
        apart.add(condition.elements());
      } else if (condition.elements().size() < 2
          || condition.has(Expr.Property.class::isInstance)) {
        return pattern;
      } else {
        left.add(condition);
      }
    }
    return apart.size() == size * (size - 1) / 2
            && pattern.relationships().stream()
                .map(link -> kinds(link, request))
                .distinct()
                .allMatch(kinds -> isSimple(kinds, whole, request))
        ? new Pattern(
            pattern.nodes(), pattern.relationships(), List.of(), left, pattern.outputs(), true)
        : pattern;
  }

  private static boolean readsOneNodeAtMost(Pattern pattern) {
    List<Element> read =
        pattern.outputs().stream()
            .flatMap(output -> output.value().elements().stream())
            .distinct()
            .toList();
    return read.size() <= 1 && read.stream().allMatch(Element::isNode);
  }

  private static boolean keepsTwoNodesApart(Expr condition) {
    return condition.as(Operator.UNEQUAL) != null
        && condition.elements().size() == 2
        && condition.parts().stream()
            .allMatch(
                part -> part instanceof Expr.Variable variable && variable.element().isNode());
  }

  private static BitSet kinds(Pattern.Relationship link, Request request) {
    boolean[] types = request.sources().types().table(link.types(), request.graph());
    BitSet kinds = new BitSet();
    for (int type = 0; type < types.length; type++) {
      kinds.set(Kinds.outgoing(type), types[type]);
      kinds.set(Kinds.reversed(Kinds.outgoing(type)), types[type] && !link.directed());
    }
    return kinds;
  }

  /** Whether no entry of these kinds is a loop, and no two lead from one node to the same other. */
  private static boolean isSimple(BitSet kinds, WholeGraph whole, Request request) {
    Graph graph = whole.graph();
    boolean[] fits = Kinds.table(kinds, graph.traits().kindCount());
    for (int node = 0;
        (graph.traits().loops() || graph.traits().parallel()) && node < graph.nodeRange();
        node++) {
      Page page = graph.page(node);
      for (int entry = page.start(node), end = page.end(node), last = node; entry < end; entry++) {
        int next = page.neighbour(entry);
        if (fits[page.kind(entry)]) {
          if (next == last || next == node) {
            return false;
          }
          last = next;
        }
      }
      request.meter().tick(1 + graph.degree(node));
    }
    return true;
  }
}
