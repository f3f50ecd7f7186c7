package org.dge.internal.condition;

import java.util.ArrayList;
import java.util.List;
import org.dge.internal.column.Column;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.store.ValueCodec;
import org.dge.internal.walk.Inequality;
import org.jspecify.annotations.Nullable;

/** Finds what a condition says about the order of two columns' keys, or of one and a constant. */
final class Inequalities {
  /** Far above the rounding error of the deepest expression, relative to its terms. */
  private static final double ROUNDING = 1e-12;

  private static final double UNDERFLOW = 1e-100;
  private static final double MOST_CANCELLED = 1e3;
  private static final double LARGEST_EXACT = 0x1p50;

  private final Environment environment;
  private final List<Inequality> found = new ArrayList<>();

  private Inequalities(Environment environment) {
    this.environment = environment;
  }

  static List<Inequality> of(Expr condition, Environment environment) {
    Inequalities finder = new Inequalities(environment);
    for (Expr part : Conjuncts.of(condition)) {
      Expr.Operation not = part.as(Operator.NOT);
      if ((not == null ? part : not.operand(0)) instanceof Expr.Operation test) {
        finder.compare(test, not == null);
      }
    }
    return finder.found;
  }

  /** Linear values are never NaN, so a comparison of them that fails is its opposite. */
  private void compare(Expr.Operation test, boolean holds) {
    Operator operator = test.operator();
    if (operator == Operator.LESS || operator == Operator.AT_MOST) {
      atMost(
          test.operand(holds ? 0 : 1),
          test.operand(holds ? 1 : 0),
          (operator == Operator.LESS) == holds);
    } else if (operator == (holds ? Operator.EQUAL : Operator.UNEQUAL)) {
      atMost(test.operand(0), test.operand(1), false);
      atMost(test.operand(1), test.operand(0), false);
    }
  }

  private void atMost(Expr left, Expr right, boolean strict) {
    Expr magnitude = magnitudeOf(left);
    if (magnitude != null) {
      atMost(magnitude, right, false);
      atMost(Expr.of(Operator.NEGATE, magnitude), right, false);
    } else if (isRatio(left) && right instanceof Expr.Constant) {
      atMost(
          left.parts().get(0),
          Expr.of(Operator.MULTIPLY, right, left.parts().get(1)),
          false,
          false);
    } else if (isRatio(right) && left instanceof Expr.Constant) {
      atMost(
          Expr.of(Operator.MULTIPLY, left, right.parts().get(1)),
          right.parts().get(0),
          false,
          false);
    } else {
      atMost(left, right, strict, isBare(left) && isBare(right));
    }
  }

  private boolean isBare(Expr side) {
    return side instanceof Expr.Constant || environment.keyOf(side) != null;
  }

  /** The argument of {@code abs}, unless the whole has a column. */
  private @Nullable Expr magnitudeOf(Expr side) {
    return isBare(side) ? null : side.argumentOf(Builtin.ABS);
  }

  /** A division of floats by a property that is always positive. */
  private boolean isRatio(Expr expr) {
    Inequality.Key divisor =
        expr.as(Operator.DIVIDE) == null || isBare(expr)
            ? null
            : environment.keyOf(expr.parts().get(1));
    if (divisor == null) {
      return false;
    }
    Column column = divisor.column().column();
    return column.kind() == Column.Kind.FLOAT
        && !ValueCodec.isMixed(column)
        && !column.facts().strays()
        && column.facts().least() > 1e-30
        && column.facts().most() < 1e30;
  }

  /** {@code bare} says that neither side computes anything. */
  private void atMost(Expr leftSide, Expr rightSide, boolean strict, boolean bare) {
    Expr magnitude = magnitudeOf(leftSide);
    if (magnitude != null) {
      atMost(leftSide, rightSide, false);
      return;
    }
    Linear left = Linear.of(leftSide, environment);
    Linear right = left == null ? null : Linear.of(rightSide, environment);
    if (left == null
        || right == null
        || (left.kind() != right.kind() && !(left.kind().isNumber() && right.kind().isNumber()))) {
      return;
    }
    Linear excess = left.plus(right.negated());
    List<Inequality.Key> rising = keys(excess, 1);
    List<Inequality.Key> falling = keys(excess, -1);
    if (excess.factors().isEmpty()
        || rising.size() > 1
        || falling.size() > 1
        || rising.size() + falling.size() < excess.factors().size()) {
      return;
    }
    Inequality.Key low = rising.isEmpty() ? null : rising.get(0);
    Inequality.Key high = falling.isEmpty() ? null : falling.get(0);
    double scale = low == null ? 1 : excess.factors().getOrDefault(low, 1.0);
    double factor = high == null ? 1 : -excess.factors().getOrDefault(high, -1.0) / scale;
    double offset = -excess.low() / scale;
    if (bare) {
      boolean steps = strict && isWhole(left) && isWhole(right);
      found.add(new Inequality(low, high, 1, steps ? offset - 1 : offset, 0));
    } else {
      double slack = ROUNDING * (2 + cancelled(excess, low) + cancelled(excess, high));
      found.add(
          new Inequality(
              low,
              high,
              factor,
              offset
                  + 2 * slack * (Math.abs(offset) + excess.gross().getOrDefault(null, 0.0) / scale)
                  + UNDERFLOW,
              2 * slack));
    }
  }

  /** The keys whose factor has this sign, and is not what little is left of much larger ones. */
  private static List<Inequality.Key> keys(Linear linear, int sign) {
    return linear.factors().keySet().stream()
        .filter(
            key ->
                sign * linear.factors().getOrDefault(key, 0.0) > 0
                    && cancelled(linear, key) < MOST_CANCELLED)
        .toList();
  }

  private static double cancelled(Linear linear, Inequality.@Nullable Key key) {
    return key == null
        ? 0
        : linear.gross().getOrDefault(key, 0.0) / Math.abs(linear.factors().getOrDefault(key, 0.0));
  }

  private static boolean isWhole(Linear side) {
    return (side.kind() == Column.Kind.INTEGER || side.kind() == Column.Kind.DATE)
        && !side.hasStrays()
        && side.largest() < LARGEST_EXACT;
  }
}
