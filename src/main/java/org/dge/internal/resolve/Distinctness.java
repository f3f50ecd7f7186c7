package org.dge.internal.resolve;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dge.internal.control.Phase;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.NodeOrder;
import org.dge.internal.symmetry.Orderings;
import org.dge.internal.symmetry.Symmetries;

/**
 * How one variant keeps one of each set of alike matches, for {@code distinct}. Where an order
 * among the nodes does that, the search prunes by it. What is left is decided on complete matches.
 *
 * @param symmetries the matches that each one which passes the constraints stands for, in a fixed
 *     pattern
 */
public record Distinctness(List<Constraint> constraints, BigInteger symmetries, Left left) {
  /** What is left to decide. */
  public enum Left {
    NOTHING,
    SYMMETRIES_OF_EXPANSIONS,
    SHAPES
  }

  /** {@code alone} says that no other variant can have a match of the same shape. */
  static Distinctness of(Variant variant, boolean alone) {
    Pattern pattern = variant.pattern();
    Options.Distinct wanted = variant.request().options().distinct();
    if (wanted == Options.Distinct.NONE) {
      return new Distinctness(List.of(), BigInteger.ONE, Left.NOTHING);
    }
    variant.request().meter().guard().enterPhase(Phase.FINDING_SYMMETRIES);
    boolean byShape = wanted == Options.Distinct.SAME_SHAPE;
    if (pattern.repeats().isEmpty()) {
      return ofFixed(variant, byShape, alone);
    }
    if (!byShape || alone) {
      List<Constraint> ring =
          isDirectedPath(pattern) && (!byShape || pattern.repeats().size() == 1)
              ? List.of()
              : RingOrder.constraints(variant, byShape);
      if (ring != null) {
        return new Distinctness(ring, BigInteger.ONE, Left.NOTHING);
      }
    }
    return new Distinctness(
        List.of(), BigInteger.ONE, byShape ? Left.SHAPES : Left.SYMMETRIES_OF_EXPANSIONS);
  }

  private static Distinctness ofFixed(Variant variant, boolean byShape, boolean alone) {
    Request request = variant.request();
    // Another shard's snapshot may hold other nodes, and must keep the same matches.
    Pattern pattern =
        byShape && request.options().shard() == null
            ? withoutIdleLabels(variant)
            : variant.pattern();
    Orderings orderings = Symmetries.of(pattern, variant::mark, request.meter());
    boolean settled =
        !byShape
            || (alone
                && orderings
                    .symmetries()
                    .equals(
                        Symmetries.ofShape(pattern, variant::groupMark, request.meter())
                            .symmetries()));
    int[] after = orderings.after();
    return new Distinctness(
        IntStream.range(0, after.length)
            .filter(vertex -> after[vertex] >= 0)
            .<Constraint>mapToObj(
                vertex ->
                    new NodeOrder(
                        after[vertex], vertex, request.ordersByNumber() ? null : request.graph()))
            .toList(),
        orderings.symmetries(),
        settled ? Left.NOTHING : Left.SHAPES);
  }

  /** A label that every node of the graph has only hides symmetries. */
  private static Pattern withoutIdleLabels(Variant variant) {
    Pattern pattern = variant.pattern();
    List<Pattern.Node> nodes = new ArrayList<>();
    for (Pattern.Node node : pattern.nodes()) {
      nodes.add(
          variant.shape().vertices().get(nodes.size()).acceptsEveryNode(variant.request().graph())
              ? new Pattern.Node(node.key(), LabelExpr.UNRESTRICTED)
              : node);
    }
    return pattern.with(nodes, pattern.conditions(), pattern.outputs());
  }

  /** Whether every expansion is one path whose arrows all point the same way. */
  private static boolean isDirectedPath(Pattern pattern) {
    Map<Integer, Integer> next = new HashMap<>();
    pattern.relationships().stream()
        .filter(Pattern.Relationship::directed)
        .forEach(link -> next.put(link.start(), link.end()));
    for (Pattern.Repeat repeat : pattern.repeats()) {
      if (repeat.pointsOneWay(true)) {
        next.put(repeat.left(), repeat.right());
      } else if (repeat.pointsOneWay(false)) {
        next.put(repeat.right(), repeat.left());
      }
    }
    int links = pattern.relationships().size() + pattern.repeats().size();
    Set<Integer> ends = new HashSet<>(next.values());
    if (ends.size() != links || links != pattern.nodes().size() - 1) {
      return false;
    }
    int length = 0;
    for (Integer at =
            IntStream.rangeClosed(0, links)
                .filter(vertex -> !ends.contains(vertex))
                .findAny()
                .orElseThrow();
        at != null;
        at = next.get(at)) {
      length++;
    }
    return length == pattern.nodes().size();
  }
}
