package org.dge.internal.pattern;

import org.jspecify.annotations.Nullable;

/**
 * A variable that takes the whole numbers from {@code first} to {@code last}, which may be none,
 * and what follows for sums of it and of lengths.
 */
record IndexRange(Expr index, Lengths first, Lengths last, Pattern pattern) {
  /** For expressions outside any loop over indexes. */
  static IndexRange none(Pattern pattern) {
    Lengths zero = Lengths.constant(0);
    return new IndexRange(new Expr.Local("", -1), zero, zero, pattern);
  }

  static IndexRange of(Expr index, ListView list, Pattern pattern) {
    return new IndexRange(index, Lengths.constant(0), list.lastIndex(), pattern);
  }

  IndexRange without(int atStart, int atEnd) {
    return new IndexRange(
        index,
        first.plus(1, Lengths.constant(atStart)),
        last.plus(-1, Lengths.constant(atEnd)),
        pattern);
  }

  Lengths size() {
    return last.plus(-1, first).plus(1, Lengths.constant(1));
  }

  boolean isNeverEmpty() {
    return isBelow(Lengths.constant(0), size());
  }

  /** Null unless the expression is a sum of the index, lengths and constants. */
  @Nullable Lengths number(Expr expr) {
    return Lengths.of(expr, pattern, index);
  }

  /** Whether that is so for every index, and however often the repeated parts stand. */
  boolean isBelow(Lengths low, Lengths high) {
    return leastGap(low, high) > 0;
  }

  boolean isAtMost(Lengths low, Lengths high) {
    return leastGap(low, high) >= 0;
  }

  boolean liesWithin(Lengths place, ListView list) {
    return isAtMost(Lengths.constant(0), place) && isBelow(place, list.size());
  }

  /** The value of a comparison of two such sums, if it is always the same. Otherwise null. */
  @Nullable Boolean decide(Operator comparison, Lengths left, Lengths right) {
    boolean differ = isBelow(left, right) || isBelow(right, left);
    boolean isEqual = left.equals(right);
    boolean always =
        switch (comparison) {
          case LESS -> isBelow(left, right);
          case AT_MOST -> isAtMost(left, right);
          default -> comparison == Operator.EQUAL ? isEqual : differ;
        };
    boolean never =
        switch (comparison) {
          case LESS -> isAtMost(right, left);
          case AT_MOST -> isBelow(right, left);
          default -> comparison == Operator.EQUAL ? differ : isEqual;
        };
    return (always || never) ? Boolean.valueOf(always) : null;
  }

  private long leastGap(Lengths low, Lengths high) {
    Lengths gap = high.plus(-1, low);
    return gap.atIndex(gap.indexFactor() > 0 ? first : last).least(pattern.repeats());
  }
}
