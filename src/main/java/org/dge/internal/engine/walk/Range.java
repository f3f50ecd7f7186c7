package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.column.Column;
import org.dge.internal.column.SortableColumn;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Layout;
import org.jspecify.annotations.Nullable;

/** The keys that a step's relationship or new node may have in one column, given what is bound. */
final class Range {
  final boolean onNode;
  final SortableColumn source;
  final Column column;

  private final Side[] sides;
  private final Limit[] limits;

  // What the constants leave.
  private final double least;
  private final double most;

  /** All that one bound key says of the step's, so that it is read once. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Limit(
      boolean ofNode, int slot, Column column, Inequality[] uppers, Inequality[] lowers) {}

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
    double low = -Double.MAX_VALUE;
    double high = Double.MAX_VALUE;
    Map<Inequality.Key, List<Side>> byKey = new LinkedHashMap<>();
    for (Side side : sides) {
      if (side.element != null) {
        Inequality.Key key = requireNonNull(side.upper ? side.fact.high() : side.fact.low());
        byKey.computeIfAbsent(key, unused -> new ArrayList<>()).add(side);
      } else if (side.upper) {
        high = lesser(high, side.fact.upper(0));
      } else {
        low = greater(low, side.fact.lower(0));
      }
    }
    this.least = low;
    this.most = high;
    this.limits = byKey.values().stream().map(Range::limit).toArray(Limit[]::new);
  }

  private static Limit limit(List<Side> group) {
    Side first = group.get(0);
    return new Limit(
        requireNonNull(first.element).isNode(),
        first.slot,
        requireNonNull(first.column),
        group.stream().filter(Side::upper).map(Side::fact).toArray(Inequality[]::new),
        group.stream().filter(side -> !side.upper).map(Side::fact).toArray(Inequality[]::new));
  }

  /** Unlike {@link Math#min}, it passes over a limit that is NaN. */
  private static double lesser(double known, double limit) {
    return limit < known ? limit : known;
  }

  private static double greater(double known, double limit) {
    return limit > known ? limit : known;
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
    double low = least;
    double high = most;
    for (Limit limit : limits) {
      double key = limit.column.key(binding.slots(limit.ofNode)[limit.slot]);
      if (key > Double.NEGATIVE_INFINITY) {
        for (Inequality fact : limit.uppers) {
          high = lesser(high, fact.upper(key));
        }
        for (Inequality fact : limit.lowers) {
          low = greater(low, fact.lower(key));
        }
      } else if (Double.isNaN(key)) {
        return false;
      }
    }
    bounds[at] = low;
    bounds[at + 1] = high;
    return low <= high || column.facts().strays();
  }

  boolean admits(int node, int relationship, double[] bounds, int at) {
    return admits(column.key(onNode ? node : relationship), bounds, at);
  }

  /** A stray is in every range. */
  static boolean admits(double key, double[] bounds, int at) {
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
