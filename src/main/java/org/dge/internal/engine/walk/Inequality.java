package org.dge.internal.engine.walk;

import java.util.Objects;
import java.util.stream.Stream;
import org.dge.internal.column.SortableColumn;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;

/**
 * A fact about every match whose two values are regular: {@code low <= factor * high + offset},
 * give or take {@code slack} times that product. A null key stands for zero. It may be looser than
 * the condition that it comes from, and never tighter.
 *
 * @param chains whether it also holds for a stray number or time. {@code NOT a > b} is true of NaN,
 *     so nothing follows through it.
 */
public record Inequality(
    @Nullable Key low,
    @Nullable Key high,
    double factor,
    double offset,
    double slack,
    boolean chains) {
  private static final double ROUNDING = 1e-14;

  /** The {@link Column#key} of an element. */
  public record Key(Element element, SortableColumn column) {
    Key on(Element other) {
      return new Key(other, column);
    }
  }

  /** Those of its sides that are not zero. */
  public Stream<Key> keys() {
    return Stream.of(low, high).filter(Objects::nonNull);
  }

  /** The most that {@code low} can be. */
  double upper(double highKey) {
    double scaled = factor * highKey;
    return scaled + offset + slack * Math.abs(scaled);
  }

  /** The least that {@code high} can be. */
  double lower(double lowKey) {
    double scaled = factor == 1 ? lowKey - offset : (lowKey - offset) / factor;
    return scaled - 2 * slack * Math.abs(scaled);
  }

  /**
   * Whether it says {@code low <= high} or more, with no rounding that a long chain could add up.
   */
  boolean isExactOrder() {
    return slack == 0 && factor == 1 && offset <= 0;
  }

  /** What follows from this and a fact about its {@code high}. */
  Inequality then(Inequality next) {
    double carried = factor * next.offset;
    boolean exact = isExactOrder() && next.isExactOrder() && next.high != null && low != null;
    double rounding = exact ? 0 : ROUNDING;
    return new Inequality(
        low,
        next.high,
        factor * next.factor,
        offset
            + carried
            + slack * Math.abs(carried)
            + rounding * (Math.abs(offset) + Math.abs(carried)),
        slack + next.slack + slack * next.slack + rounding,
        true);
  }
}
