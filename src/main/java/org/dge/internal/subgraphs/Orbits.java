package org.dge.internal.subgraphs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.NodeOrder;
import org.dge.internal.resolve.Variant;
import org.dge.internal.sets.UnionFind;
import org.dge.internal.symmetry.Symmetries;

/**
 * What a variant's symmetries exchange. A symmetry turns a match into another with the same
 * elements in the same group, so only the roles tell the two apart.
 */
final class Orbits {
  /** A larger orbit of pairs is followed no further, which at worst repeats a search. */
  private static final int MOST_IMAGES = 1 << 14;

  private final Variant variant;
  private final Meter meter;
  private final int vertices;
  private final List<int[]> generators;
  private final UnionFind orbits;
  private final Set<Set<Element>> seen = new HashSet<>();

  Orbits(Variant variant) {
    this.variant = variant;
    this.meter = variant.request().meter();
    this.vertices = variant.pattern().nodes().size();
    this.generators =
        apply(variant) ? Symmetries.generators(variant.pattern(), variant::mark, meter) : List.of();
    this.orbits = new UnionFind(vertices);
    for (int[] image : generators) {
      IntStream.range(0, vertices).forEach(vertex -> orbits.join(vertex, image[vertex]));
    }
  }

  /**
   * Orders that leave one of the symmetric matches which agree on the fixed elements. Under
   * `touching` there are none: a search that starts in the middle of a chain of orders would try
   * all below its seed before it finds nothing above.
   */
  static List<Constraint> orders(Variant variant, List<Element> fixed) {
    if (!apply(variant) || variant.request().bindings().touching() != null) {
      return List.of();
    }
    int[] after =
        Symmetries.fixing(variant.pattern(), variant::mark, fixed, variant.request().meter())
            .after();
    return IntStream.range(0, after.length)
        .filter(vertex -> after[vertex] >= 0)
        .<Constraint>mapToObj(vertex -> new NodeOrder(after[vertex], vertex, null))
        .toList();
  }

  /** Matches with no relationship can each be a group of their own, so none stands for another. */
  private static boolean apply(Variant variant) {
    Pattern pattern = variant.pattern();
    return variant.request().tuning().uses(Covering.ORBITS)
        && pattern.repeats().isEmpty()
        && !pattern.relationships().isEmpty();
  }

  /** The lowest vertex that a symmetry exchanges with this one. */
  int of(int vertex) {
    return orbits.find(vertex);
  }

  /** Whether no symmetry turns a set that was asked about before into this one. */
  boolean isFirstOfItsOrbit(Set<Element> elements) {
    if (!seen.add(elements)) {
      return false;
    }
    Deque<Set<Element>> open = new ArrayDeque<>(List.of(elements));
    while (!open.isEmpty() && seen.size() < MOST_IMAGES) {
      Set<Element> next = open.pop();
      for (int[] image : generators) {
        Set<Element> moved = new HashSet<>();
        next.forEach(element -> moved.add(move(element, image)));
        if (seen.add(moved)) {
          open.push(moved);
        }
        meter.tick(64);
      }
    }
    return true;
  }

  /** For each vertex, the lowest of its twins: those that can swap with it while all else stays. */
  int[] twins() {
    int[] lowest = new int[vertices];
    Arrays.setAll(lowest, vertex -> vertex);
    for (Constraint order : orders(variant, List.of())) {
      NodeOrder pair = (NodeOrder) order;
      List<Element> others = new ArrayList<>();
      IntStream.range(0, vertices)
          .filter(vertex -> vertex != pair.lower() && vertex != pair.higher())
          .forEach(vertex -> others.add(Element.node(vertex)));
      if (!orders(variant, others).isEmpty()) {
        lowest[pair.higher()] = lowest[pair.lower()];
      }
    }
    return lowest;
  }

  private Element move(Element element, int[] image) {
    return element.isNode()
        ? Element.node(image[element.index()])
        : Element.relationship(image[vertices + element.index()] - vertices);
  }
}
