package org.dge.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.engine.walk.Check;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Element;
import org.dge.internal.symmetry.Orderings;
import org.dge.internal.symmetry.Symmetries;

/**
 * How one variant keeps one of each set of alike matches, for {@code distinct}. Where an order
 * among the nodes does that, the search prunes by it. What is left is decided on complete matches.
 *
 * @param ringChecks for the walk, besides the orderings
 */
record Distinctness(Orderings orderings, List<Check> ringChecks, Left left) {
  /** What is left to decide. */
  enum Left {
    NOTHING,
    SYMMETRIES_OF_EXPANSIONS,
    SHAPES
  }

  /** {@code alone} says that no other variant can have a match of the same shape. */
  static Distinctness of(Resolver resolver, boolean alone) {
    Pattern pattern = resolver.pattern();
    Options.Distinct wanted = resolver.setting().options().distinct();
    Orderings none = Orderings.none(pattern.nodes().size());
    if (wanted == Options.Distinct.NONE) {
      return new Distinctness(none, List.of(), Left.NOTHING);
    }
    resolver.setting().enterPhase(Phase.FINDING_SYMMETRIES);
    boolean byShape = wanted == Options.Distinct.SAME_SHAPE;
    if (pattern.repeats().isEmpty()) {
      return ofFixed(resolver, byShape, alone);
    }
    if (!byShape || alone) {
      List<Check> ring =
          isDirectedPath(pattern) && (!byShape || pattern.repeats().size() == 1)
              ? List.of()
              : RingOrder.checks(resolver, byShape);
      if (ring != null) {
        return new Distinctness(none, ring, Left.NOTHING);
      }
    }
    return new Distinctness(none, List.of(), byShape ? Left.SHAPES : Left.SYMMETRIES_OF_EXPANSIONS);
  }

  List<Check> checks(Setting setting) {
    List<Check> checks = new ArrayList<>(ringChecks);
    for (int vertex = 0; vertex < orderings.after().length; vertex++) {
      int lower = orderings.after()[vertex];
      int higher = vertex;
      if (lower >= 0) {
        checks.add(
            Check.of(
                List.of(Element.node(lower), Element.node(higher)),
                0.5,
                binding ->
                    setting.rank(binding.nodes[lower]) < setting.rank(binding.nodes[higher])));
      }
    }
    return checks;
  }

  private static Distinctness ofFixed(Resolver resolver, boolean byShape, boolean alone) {
    Meter meter = resolver.setting().meter();
    // Another shard's snapshot may hold other nodes, and must keep the same matches.
    Pattern pattern =
        byShape && resolver.setting().options().shard() == null
            ? withoutIdleLabels(resolver)
            : resolver.pattern();
    Orderings orderings = Symmetries.of(pattern, resolver::mark, meter);
    boolean settled =
        !byShape
            || (alone
                && orderings
                    .symmetries()
                    .equals(Symmetries.ofShape(pattern, resolver::groupMark, meter).symmetries()));
    return new Distinctness(orderings, List.of(), settled ? Left.NOTHING : Left.SHAPES);
  }

  /** A label that every node of the graph has only hides symmetries. */
  private static Pattern withoutIdleLabels(Resolver resolver) {
    Pattern pattern = resolver.pattern();
    List<Pattern.Node> nodes = new ArrayList<>();
    for (Pattern.Node node : pattern.nodes()) {
      nodes.add(
          resolver.vertex(nodes.size()).acceptsEveryNode(resolver.setting().graph())
              ? new Pattern.Node(node.key(), LabelExpr.UNRESTRICTED)
              : node);
    }
    return new Pattern(
        nodes, pattern.relationships(), pattern.repeats(), pattern.conditions(), pattern.outputs());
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
