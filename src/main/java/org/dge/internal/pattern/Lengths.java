package org.dge.internal.pattern;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A whole number that depends only on how often the repeated parts stand, such as {@code size(r) -
 * 1}.
 *
 * @param terms the factor of each part's repetitions, and under -1 the constant. None is zero.
 */
record Lengths(Map<Integer, Long> terms) {
  private static final int CONSTANT = -1;

  /** Larger numbers could overflow here, or in Cypher. */
  private static final long LARGEST = 1L << 40;

  /** Null unless the expression is such a number. */
  static @Nullable Lengths of(Expr expr, Pattern pattern) {
    Long number = expr.asInteger();
    Expr sized = expr.argumentOf(Builtin.SIZE);
    Sequence list = sized == null ? null : Sequence.of(sized, pattern);
    if (number != null) {
      return -LARGEST < number && number < LARGEST ? constant(number) : null;
    } else if (list != null) {
      return new Lengths(list.size());
    } else if (expr.argumentOf(Builtin.LENGTH) instanceof Expr.Path path) {
      return new Lengths(Sequence.along(path, false, pattern).size());
    }
    boolean adds = expr.as(Operator.ADD) != null;
    Lengths left =
        adds || expr.as(Operator.SUBTRACT) != null ? of(expr.parts().get(0), pattern) : null;
    Lengths right = left == null ? null : of(expr.parts().get(1), pattern);
    return left == null || right == null ? null : left.plus(adds ? 1 : -1, right);
  }

  static Lengths constant(long value) {
    return new Lengths(value == 0 ? Map.of() : Map.of(CONSTANT, value));
  }

  Lengths plus(int factor, Lengths other) {
    Map<Integer, Long> sum = new HashMap<>(terms);
    other.terms.forEach((repeat, term) -> sum.merge(repeat, factor * term, Long::sum));
    sum.values().removeIf(term -> term == 0);
    return new Lengths(sum);
  }

  long constantPart() {
    return terms.getOrDefault(CONSTANT, 0L);
  }

  int repeatCount() {
    return terms.size() - (terms.containsKey(CONSTANT) ? 1 : 0);
  }

  /** Narrows the parts to the repetitions with which this number can be at most zero. */
  void keepAtMostZero(List<Pattern.Repeat> repeats) {
    for (int index : terms.keySet()) {
      long factor = terms.getOrDefault(index, 0L);
      if (index == CONSTANT) {
        continue;
      }
      Pattern.Repeat repeat = repeats.get(index);
      long room = -leastWithout(index, repeats);
      long min = factor < 0 ? -Math.floorDiv(room, -factor) : 0;
      long max = factor > 0 ? Math.floorDiv(room, factor) : Pattern.UNBOUNDED;
      repeats.set(
          index,
          repeat.times(
              (int) Math.min(Pattern.UNBOUNDED, Math.max(repeat.min(), min)),
              (int) Math.max(0, Math.min(repeat.max(), max))));
    }
  }

  private long leastWithout(int left, List<Pattern.Repeat> repeats) {
    long least = constantPart();
    for (int index : terms.keySet()) {
      long factor = terms.getOrDefault(index, 0L);
      if (index != CONSTANT && index != left) {
        least += factor * (factor > 0 ? repeats.get(index).min() : repeats.get(index).max());
      }
    }
    return least;
  }
}
