package org.dge.internal.problem;

import org.jspecify.annotations.Nullable;

/**
 * The numbers of an {@link Inequality}: {@code low <= factor * high + offset}, give or take {@code
 * slack} times that product.
 */
public record Slope(double factor, double offset, double slack) {
  /** {@code low <= high}. */
  public static final Slope ORDER = new Slope(1, 0, 0);

  private static final double ROUNDING = 1e-14;
  private static final double LARGEST = 1e150;
  private static final double LARGEST_EXACT = 0x1p50;

  /** The most that {@code low} can be. */
  public double upper(double high) {
    double scaled = factor * high;
    return scaled + offset + slack * Math.abs(scaled);
  }

  /** The least that {@code high} can be. */
  public double lower(double low) {
    double scaled = factor == 1 ? low - offset : (low - offset) / factor;
    return scaled - 2 * slack * Math.abs(scaled);
  }

  /**
   * Whether it says {@code low <= high} or more, with no rounding that a long chain could add up.
   */
  public boolean isExactOrder() {
    return isExact() && offset <= 0;
  }

  /**
   * What follows from this and a fact about its {@code high}, or null if that is too extreme to
   * trust.
   */
  public @Nullable Slope then(Slope next) {
    double carried = factor * next.offset;
    boolean exact =
        isExact()
            && next.isExact()
            && (offset == 0 || carried == 0 || (isWhole(offset) && isWhole(carried)));
    double rounding = exact ? 0 : ROUNDING;
    Slope both =
        new Slope(
            factor * next.factor,
            offset
                + carried
                + slack * Math.abs(carried)
                + rounding * (Math.abs(offset) + Math.abs(carried)),
            slack + next.slack + slack * next.slack + rounding);
    return Math.abs(both.offset) < LARGEST
            && both.factor < LARGEST
            && both.factor > 1 / LARGEST
            && both.slack < 1e-3
        ? both
        : null;
  }

  private boolean isExact() {
    return slack == 0 && factor == 1;
  }

  private static boolean isWhole(double number) {
    return number == Math.rint(number) && Math.abs(number) < LARGEST_EXACT;
  }
}
