package org.dge.internal.resolve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Layout;
import org.dge.internal.store.kernel.Labels;
import org.jspecify.annotations.Nullable;

/** Keeps a ring of any length once, by starting it at its lowest node, and going one way round. */
final class RingOrder {
  private RingOrder() {}

  /** Null unless the pattern is one ring that asks the same of every repetition. */
  static @Nullable List<Constraint> constraints(Variant variant, boolean byShape) {
    Pattern pattern = variant.pattern();
    if (!variant.request().tuning().uses(Resolving.RING_ORDER)
        || pattern.nodes().size() != 1
        || pattern.repeats().size() != 1
        || !pattern.relationships().isEmpty()) {
      return null;
    }
    Pattern.Repeat ring = pattern.repeats().get(0);
    boolean undirected = ring.hops() == 1 && !ring.relationships().get(0).directed();
    boolean plainStart =
        pattern.nodes().get(0).labels().equals(LabelExpr.UNRESTRICTED)
            && variant.shape().vertices().get(0).bound() == null;
    if (!(undirected || turnsByWholeRepetitions(ring))
        || !(byShape || plainStart)
        || !pattern.conditions().stream()
            .allMatch(condition -> isAlikeAllRound(condition, undirected))) {
      return null;
    }
    List<Constraint> constraints = new ArrayList<>();
    if (variant.grouped().length == 0) {
      constraints.add(lowestStart(variant, new Element(true, ring.hops(), 0, Element.Role.EACH)));
    }
    if (undirected) {
      constraints.add(oneWayRound(variant.request(), pattern.layout()));
    }
    return constraints;
  }

  private static boolean turnsByWholeRepetitions(Pattern.Repeat ring) {
    String first = ring.relationships().get(0).types().toCypher();
    return (ring.pointsOneWay(true) || ring.pointsOneWay(false))
        && ring.relationships().stream()
            .skip(1)
            .noneMatch(link -> link.types().toCypher().equals(first));
  }

  private static boolean isAlikeAllRound(Expr condition, boolean undirected) {
    Set<Element> read = condition.elements();
    return !condition.readsLists()
        && !condition.isRandom()
        && read.stream().allMatch(element -> element.role() == Element.Role.EACH)
        && (!undirected || read.size() <= 1);
  }

  /** No node at which the ring could start as well is below its start. */
  private static Constraint lowestStart(Variant variant, Element each) {
    Request request = variant.request();
    Graph graph = request.graph();
    boolean[] accepted =
        Labels.table(variant.pattern().nodes().get(0).labels(), graph, request.sources().names());
    int[] bound = variant.shape().vertices().get(0).bound();
    int slot = variant.pattern().layout().slot(each);
    return Constraint.of(
        "an order for `distinct`",
        List.of(Element.node(0), each),
        0.5,
        binding -> {
          int node = binding.nodes[slot];
          return request.rank(node) >= request.rank(binding.nodes[0])
              || !accepted[graph.labelSet(node)]
              || (bound != null && Arrays.binarySearch(bound, node) < 0);
        });
  }

  private static Constraint oneWayRound(Request request, Layout layout) {
    Element second = new Element(true, 1, 0, Element.Role.FIRST);
    Element last = new Element(true, 0, 0, Element.Role.LAST);
    int secondSlot = layout.slot(second);
    int lastSlot = layout.slot(last);
    return Constraint.of(
        "an order for `distinct`",
        List.of(second, last),
        0.5,
        binding ->
            request.rank(binding.nodes[secondSlot]) <= request.rank(binding.nodes[lastSlot]));
  }
}
