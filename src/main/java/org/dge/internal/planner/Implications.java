package org.dge.internal.planner;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Slope;
import org.jspecify.annotations.Nullable;

/**
 * The facts that follow from those written, as shortest paths between keys (after Dechter, Meiri
 * and Pearl, "Temporal Constraint Networks", 1991), and the ranges that they put on an element.
 */
final class Implications {
  private static final int MOST_FACTS = 256;

  /**
   * A fact, and the elements that it was derived through. With one of those bound, it adds nothing.
   */
  record Implied(Outline.Fact fact, Slope slope, List<Element> through) {}

  /** One side of a range. {@code other} is null for a constant. */
  record Side(Implied implied, boolean upper, Outline.@Nullable Key other) {}

  /**
   * What is known of one key.
   *
   * @param all also has the sides that add nothing to the others
   */
  record Bounds(Outline.Key key, List<Side> needed, List<Side> all) {}

  private record Pair(Outline.@Nullable Key low, Outline.@Nullable Key high, boolean scaled) {}

  private final Map<Element, List<Implied>> byElement = new HashMap<>();

  Implications(Outline outline, PlanArguments arguments, boolean chains, Meter meter) {
    List<Outline.Fact> facts = new ArrayList<>(outline.facts());
    if (chains) {
      outline.facts().forEach(fact -> addAlongThePath(fact, outline, facts));
    }
    List<Implied> direct =
        facts.stream()
            .map(
                fact -> new Implied(fact, requireNonNull(arguments.slope(fact.chain())), List.of()))
            .toList();
    List<Implied> all = new ArrayList<>(direct);
    Map<Pair, Slope> tightest = new HashMap<>();
    direct.forEach(one -> isTighter(one, tightest));
    for (int next = 0;
        chains && direct.size() <= MOST_FACTS && next < all.size() && all.size() < 4 * MOST_FACTS;
        next++) {
      for (Implied step : direct) {
        Implied longer = extend(all.get(next), step);
        if (longer != null && isTighter(longer, tightest)) {
          all.add(longer);
        }
      }
      meter.tick(4 * direct.size());
    }
    for (Implied implied : all) {
      Stream.of(implied.fact.low(), implied.fact.high())
          .filter(Objects::nonNull)
          .map(Outline.Key::element)
          .distinct()
          .forEach(
              element ->
                  byElement.computeIfAbsent(element, unused -> new ArrayList<>()).add(implied));
    }
  }

  /**
   * The bounds on the keys of elements that stand for one candidate, given the elements that are
   * known.
   */
  List<Bounds> on(List<Element> elements, Predicate<Element> known) {
    Map<Integer, Bounds> byColumn = new LinkedHashMap<>();
    for (Element element : elements) {
      for (Implied implied : byElement.getOrDefault(element, List.of())) {
        Outline.Fact fact = implied.fact;
        boolean upper = fact.low() != null && fact.low().element().equals(element);
        Outline.Key own = requireNonNull(upper ? fact.low() : fact.high());
        Side side = new Side(implied, upper, upper ? fact.high() : fact.low());
        if (side.other == null || known.test(side.other.element())) {
          Bounds bounds =
              byColumn.computeIfAbsent(
                  own.column(), unused -> new Bounds(own, new ArrayList<>(), new ArrayList<>()));
          bounds.all.add(side);
          if (implied.through.stream().noneMatch(known)) {
            bounds.needed.add(side);
          }
        }
      }
    }
    return byColumn.values().stream().filter(bounds -> !bounds.needed.isEmpty()).toList();
  }

  /** Whether every match has {@code low <= high} in the column, with no strays. */
  boolean orders(Element low, Element high, int column) {
    return byElement.getOrDefault(low, List.of()).stream()
        .map(Implied::fact)
        .anyMatch(
            fact ->
                fact.isOrder()
                    && new Outline.Key(low, column, false).equals(fact.low())
                    && new Outline.Key(high, column, false).equals(fact.high()));
  }

  private static boolean isTighter(Implied implied, Map<Pair, Slope> tightest) {
    Slope slope = implied.slope;
    Pair pair = new Pair(implied.fact.low(), implied.fact.high(), slope.factor() != 1);
    Slope known = tightest.get(pair);
    boolean tighter =
        known == null
            || (slope.factor() == known.factor() && slope.offset() < known.offset() - 0.5);
    if (tighter) {
      tightest.put(pair, slope);
    }
    return tighter;
  }

  /** A key that never falls from one repetition to the next lies between its first and its last. */
  private static void addAlongThePath(
      Outline.Fact fact, Outline outline, List<Outline.Fact> facts) {
    Outline.Key low = fact.low();
    Outline.Key high = fact.high();
    if (low == null
        || high == null
        || !fact.isOrder()
        || !fact.chains()
        || low.column() != high.column()
        || low.element().repeat() != high.element().repeat()) {
      return;
    }
    Element from = low.element();
    Element to = high.element();
    if (from.isPaired()
        && to.isPaired()
        && from.role() != to.role()
        && from.index() == to.index()) {
      boolean rises = from.role() == Element.Role.EARLIER;
      Element each = from.as(Element.Role.EACH);
      facts.add(ordered(low, from.as(rises ? Element.Role.FIRST : Element.Role.LAST), each));
      facts.add(ordered(low, each, from.as(rises ? Element.Role.LAST : Element.Role.FIRST)));
    } else if (from.role() == Element.Role.EACH
        && to.role() == Element.Role.EACH
        && from.isNode()) {
      Outline.Link link = outline.links().get(from.repeat());
      if (Math.abs(from.index() - to.index()) == link.hops().size()) {
        facts.add(ordered(low, Element.node(link.end(from.index() != 0)), from));
        facts.add(ordered(low, to, Element.node(link.end(from.index() == 0))));
      }
    }
  }

  private static Outline.Fact ordered(Outline.Key like, Element low, Element high) {
    return new Outline.Fact(like.on(low), like.on(high), List.of(PlanArguments.ORDER), true, true);
  }

  /** Neighbouring repetitions need not exist, so nothing follows through them. */
  private static @Nullable Implied extend(Implied known, Implied step) {
    Outline.Key middle = known.fact.high();
    Outline.Key end = step.fact.high();
    if (middle == null
        || !middle.equals(step.fact.low())
        || middle.element().isPaired()
        || !known.fact.chains()
        || !step.fact.chains()
        || Objects.equals(end, known.fact.low())
        || (end != null && known.through.contains(end.element()))) {
      return null;
    }
    Slope slope = known.slope.then(step.slope);
    List<Integer> chain =
        Stream.concat(known.fact.chain().stream(), step.fact.chain().stream()).toList();
    return slope == null
        ? null
        : new Implied(
            new Outline.Fact(
                known.fact.low(), end, chain, known.fact.isOrder() && step.fact.isOrder(), true),
            slope,
            Stream.concat(known.through.stream(), Stream.of(middle.element())).toList());
  }
}
