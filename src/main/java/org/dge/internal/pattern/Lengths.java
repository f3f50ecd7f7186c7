package org.dge.internal.pattern;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Values;

/**
 * A whole number that depends only on how often the repeated parts stand, such as {@code size(r) -
 * 1}.
 *
 * @param terms the factor of each part's repetitions, under -1 the constant, and under -2 the
 *     factor of an {@link IndexRange}'s index. None is zero.
 */
record Lengths(Map<Integer, Long> terms) {
  private static final int CONSTANT = -1;
  private static final int INDEX = -2;

  /** Larger numbers could overflow here, or in Cypher. */
  private static final long LARGEST = 1L << 40;

  /** Null unless the expression is such a number. */
  static @Nullable Lengths of(Expr expr, Pattern pattern) {
    return of(expr, pattern, null);
  }

  /** The same, where the sum may also have a loop's index in it. */
  static @Nullable Lengths of(Expr expr, Pattern pattern, @Nullable Expr index) {
    Long number = expr.asInteger();
    Expr sized = expr.argumentOf(Builtin.SIZE);
    Sequence list = sized == null ? null : Sequence.of(sized, pattern);
    if (number != null) {
      return -LARGEST < number && number < LARGEST ? constant(number) : null;
    } else if (list != null) {
      return new Lengths(list.size());
    } else if (expr.argumentOf(Builtin.LENGTH) instanceof Expr.Path path) {
      return new Lengths(Sequence.along(path, false, pattern).size());
    } else if (expr.equals(index)) {
      return new Lengths(Map.of(INDEX, 1L));
    } else if (index != null && expr.as(Operator.NEGATE) != null) {
      Lengths negated = of(expr.parts().get(0), pattern, index);
      return negated == null ? null : constant(0).plus(-1, negated);
    }
    boolean adds = expr.as(Operator.ADD) != null;
    Lengths left =
        adds || expr.as(Operator.SUBTRACT) != null ? of(expr.parts().get(0), pattern, index) : null;
    Lengths right = left == null ? null : of(expr.parts().get(1), pattern, index);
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
    return terms.size() - (terms.containsKey(CONSTANT) ? 1 : 0) - (indexFactor() == 0 ? 0 : 1);
  }

  int indexFactor() {
    return terms.getOrDefault(INDEX, 0L).intValue();
  }

  Lengths atIndex(Lengths value) {
    return indexFactor() == 0
        ? this
        : plus(-indexFactor(), new Lengths(Map.of(INDEX, 1L))).plus(indexFactor(), value);
  }

  /** The least that it can be. It must have no index in it. */
  long least(List<Pattern.Repeat> repeats) {
    return leastWithout(CONSTANT, repeats);
  }

  /** For one with no index in it. */
  Expr asExpr() {
    return asExpr(Expr.Constant.NULL);
  }

  /** An expression that {@link #of} reads back. Equal numbers give equal expressions. */
  Expr asExpr(Expr index) {
    Expr sum = null;
    for (Map.Entry<Integer, Long> term : new TreeMap<>(terms).entrySet()) {
      int key = term.getKey();
      for (long count = key == CONSTANT ? 0 : Math.abs(term.getValue()); count > 0; count--) {
        Expr unit =
            key == INDEX
                ? index
                : Builtin.SIZE.of(
                    List.of(new Expr.Group(new Element(false, 0, key, Element.Role.EACH))));
        sum = add(sum, term.getValue() > 0, unit);
      }
    }
    long rest = constantPart();
    return sum == null
        ? number(rest)
        : rest == 0 ? sum : add(sum, rest > 0, number(Math.abs(rest)));
  }

  private static Expr add(@Nullable Expr sum, boolean adds, Expr term) {
    return sum == null && adds
        ? term
        : Expr.of(adds ? Operator.ADD : Operator.SUBTRACT, sum == null ? number(0) : sum, term);
  }

  private static Expr number(long value) {
    return Expr.constant(Values.longValue(value));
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
