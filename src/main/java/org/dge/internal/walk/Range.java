package org.dge.internal.walk;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.column.Column;
import org.dge.internal.column.SortableColumn;
import org.dge.internal.query.Binding;
import org.dge.internal.query.Element;
import org.dge.internal.query.Layout;
import org.jspecify.annotations.Nullable;

/** The keys that a step's relationship or new node may have in one column, given what is bound. */
final class Range {
  final boolean onNode;
  final SortableColumn source;
  final Column column;

  private final Side[] sides;

  /** One inequality, and where the key on its other side comes from. */
  private record Side(
      Inequality fact,
      boolean upper,
      @Nullable Element element,
      int slot,
      @Nullable Column column) {}

  /** In {@code uppers} the step's key is the low one, and in {@code lowers} the high one. */
  Range(
      boolean onNode,
      SortableColumn source,
      List<Inequality> uppers,
      List<Inequality> lowers,
      Layout layout) {
    this.onNode = onNode;
    this.source = source;
    this.column = source.column();
    this.sides =
        Stream.concat(
                uppers.stream().map(fact -> side(fact, true, layout)),
                lowers.stream().map(fact -> side(fact, false, layout)))
            .toArray(Side[]::new);
  }

  private static Side side(Inequality fact, boolean upper, Layout layout) {
    Inequality.Key other = upper ? fact.high() : fact.low();
    return other == null
        ? new Side(fact, upper, null, 0, null)
        : new Side(
            fact, upper, other.element(), layout.slot(other.element()), other.column().column());
  }

  Stream<Element> reads() {
    return Arrays.stream(sides).map(Side::element).filter(Objects::nonNull);
  }

  /**
   * Writes the least and the greatest key at {@code at}. Returns false if no key at all can fit.
   */
  boolean bound(Binding binding, double[] bounds, int at) {
    double low = -Double.MAX_VALUE;
    double high = Double.MAX_VALUE;
    for (Side side : sides) {
      double key =
          side.column == null || side.element == null
              ? 0
              : side.column.key(binding.slots(side.element.isNode())[side.slot]);
      if (Double.isNaN(key)) {
        return false;
      }
      if (key != Double.NEGATIVE_INFINITY) {
        double limit = side.upper ? side.fact.upper(key) : side.fact.lower(key);
        high = side.upper && limit < high ? limit : high;
        low = !side.upper && limit > low ? limit : low;
      }
    }
    bounds[at] = low;
    bounds[at + 1] = high;
    return low <= high || column.facts().strays();
  }

  /** A stray is in every range. */
  boolean admits(int node, int relationship, double[] bounds, int at) {
    double key = column.key(onNode ? node : relationship);
    return (key >= bounds[at] && key <= bounds[at + 1]) || key == Double.NEGATIVE_INFINITY;
  }

  /** The share of keys that are in range: by the tightest bound element, and by constants. */
  double[] shares(Estimates estimates) {
    double[] shares = {1, 1};
    Map<Optional<Element>, List<Side>> bySource =
        Arrays.stream(sides)
            .collect(Collectors.groupingBy(side -> Optional.ofNullable(side.element)));
    bySource.forEach(
        (element, group) -> {
          double share = estimates.remembered(group, () -> share(group, estimates));
          shares[element.isPresent() ? 0 : 1] =
              Math.min(share, shares[element.isPresent() ? 0 : 1]);
        });
    return shares;
  }

  private double share(List<Side> group, Estimates estimates) {
    double[] keys = estimates.keys(column);
    int trials = 4 * keys.length;
    boolean[] failed = new boolean[trials];
    for (Side side : group) {
      double[] others = side.column == null ? new double[] {0} : estimates.keys(side.column);
      for (int trial = 0; trial < trials && others.length > 0; trial++) {
        double key = keys[trial % keys.length];
        double other = others[(trial + 1 + 7 * (trial / keys.length)) % others.length];
        failed[trial] |= side.upper ? key > side.fact.upper(other) : key < side.fact.lower(other);
      }
    }
    return (IntStream.range(0, trials).filter(trial -> !failed[trial]).count() + 0.5)
        / (trials + 0.5);
  }
}
