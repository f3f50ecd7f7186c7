package org.dge.internal.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.dge.internal.engine.walk.Check;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Layout;
import org.dge.internal.store.Labels;
import org.jspecify.annotations.Nullable;

/** Keeps a ring of any length once, by starting it at its lowest node, and going one way round. */
final class RingOrder {
  private RingOrder() {}

  /** Null unless the pattern is one ring that asks the same of every repetition. */
  static @Nullable List<Check> checks(Resolver resolver, boolean byShape) {
    Pattern pattern = resolver.pattern();
    if (pattern.nodes().size() != 1
        || pattern.repeats().size() != 1
        || !pattern.relationships().isEmpty()) {
      return null;
    }
    Pattern.Repeat ring = pattern.repeats().get(0);
    boolean undirected = ring.hops() == 1 && !ring.relationships().get(0).directed();
    boolean plainStart =
        pattern.nodes().get(0).labels().equals(LabelExpr.UNRESTRICTED)
            && resolver.vertex(0).bound() == null;
    if (!(undirected || turnsByWholeRepetitions(ring))
        || !(byShape || plainStart)
        || !pattern.conditions().stream()
            .allMatch(condition -> isAlikeAllRound(condition, undirected))) {
      return null;
    }
    List<Check> checks = new ArrayList<>();
    if (resolver.grouped().length == 0) {
      checks.add(lowestStart(resolver, new Element(true, ring.hops(), 0, Element.Role.EACH)));
    }
    if (undirected) {
      checks.add(oneWayRound(resolver.setting(), pattern.layout()));
    }
    return checks;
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
  private static Check lowestStart(Resolver resolver, Element each) {
    Setting setting = resolver.setting();
    Graph graph = setting.graph();
    boolean[] accepted =
        Labels.table(resolver.pattern().nodes().get(0).labels(), graph, setting.names());
    int[] bound = resolver.vertex(0).bound();
    int slot = resolver.pattern().layout().slot(each);
    return Check.of(
        List.of(Element.node(0), each),
        0.5,
        binding -> {
          int node = binding.nodes[slot];
          return setting.rank(node) >= setting.rank(binding.nodes[0])
              || !accepted[graph.labelSet(node)]
              || (bound != null && Arrays.binarySearch(bound, node) < 0);
        });
  }

  private static Check oneWayRound(Setting setting, Layout layout) {
    Element second = new Element(true, 1, 0, Element.Role.FIRST);
    Element last = new Element(true, 0, 0, Element.Role.LAST);
    int secondSlot = layout.slot(second);
    int lastSlot = layout.slot(last);
    return Check.of(
        List.of(second, last),
        0.5,
        binding ->
            setting.rank(binding.nodes[secondSlot]) <= setting.rank(binding.nodes[lastSlot]));
  }
}
