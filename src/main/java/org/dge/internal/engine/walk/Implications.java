package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;

/**
 * The inequalities that follow from those written, as shortest paths between keys (after Dechter,
 * Meiri and Pearl, "Temporal Constraint Networks", 1991).
 */
final class Implications {
  private static final int MOST_FACTS = 256;
  private static final double LARGEST = 1e150;

  /**
   * A fact, and the elements that it was derived through. With one of those bound, it adds nothing.
   */
  record Implied(Inequality fact, List<Element> through) {}

  private record Pair(
      Inequality.@Nullable Key low, Inequality.@Nullable Key high, boolean scaled) {}

  private Implications() {}

  static List<Implied> of(List<Inequality> written, WalkPattern pattern, Meter meter) {
    List<Inequality> direct = new ArrayList<>(written);
    written.forEach(fact -> addAlongThePath(fact, pattern, direct));
    List<Implied> all = new ArrayList<>();
    direct.forEach(fact -> all.add(new Implied(fact, List.of())));
    Map<Pair, Implied> tightest = new HashMap<>();
    for (int next = 0;
        direct.size() <= MOST_FACTS && next < all.size() && all.size() < 4 * MOST_FACTS;
        next++) {
      Implied known = all.get(next);
      for (Inequality step : direct) {
        Implied longer = extend(known, step);
        Pair pair =
            longer == null
                ? null
                : new Pair(longer.fact.low(), longer.fact.high(), longer.fact.factor() != 1);
        Implied rival = tightest.get(pair);
        if (longer != null
            && (rival == null
                || (longer.fact.factor() == rival.fact.factor()
                    && longer.fact.offset() < rival.fact.offset() - 0.5))) {
          tightest.put(requireNonNull(pair), longer);
          all.add(longer);
        }
      }
      meter.tick(4 * direct.size());
    }
    return all;
  }

  /** A key that never falls from one repetition to the next lies between its first and its last. */
  private static void addAlongThePath(
      Inequality fact, WalkPattern pattern, List<Inequality> facts) {
    Inequality.Key low = fact.low();
    Inequality.Key high = fact.high();
    if (low == null
        || high == null
        || !fact.isExactOrder()
        || !fact.chains()
        || !low.column().equals(high.column())) {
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
      WalkPattern.Repeat repeat = pattern.repeats().get(from.repeat());
      if (Math.abs(from.index() - to.index()) == repeat.hops().size()) {
        facts.add(
            ordered(low, Element.node(from.index() == 0 ? repeat.left() : repeat.right()), from));
        facts.add(
            ordered(low, to, Element.node(from.index() == 0 ? repeat.right() : repeat.left())));
      }
    }
  }

  private static Inequality ordered(Inequality.Key like, Element low, Element high) {
    return new Inequality(like.on(low), like.on(high), 1, 0, 0, true);
  }

  /** Neighbouring repetitions need not exist, so nothing follows through them. */
  private static @Nullable Implied extend(Implied known, Inequality step) {
    Inequality.Key middle = known.fact.high();
    Inequality.Key end = step.high();
    if (middle == null
        || !middle.equals(step.low())
        || middle.element().isPaired()
        || !known.fact.chains()
        || !step.chains()
        || Objects.equals(end, known.fact.low())
        || (end != null && known.through.contains(end.element()))) {
      return null;
    }
    Inequality fact = known.fact.then(step);
    boolean sound =
        Math.abs(fact.offset()) < LARGEST
            && fact.factor() < LARGEST
            && fact.factor() > 1 / LARGEST
            && fact.slack() < 1e-3;
    return sound
        ? new Implied(
            fact, Stream.concat(known.through.stream(), Stream.of(middle.element())).toList())
        : null;
  }
}
