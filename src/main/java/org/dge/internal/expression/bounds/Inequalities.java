package org.dge.internal.expression.bounds;

import java.util.ArrayList;
import java.util.List;
import org.dge.internal.column.Column;
import org.dge.internal.expression.compile.Environment;
import org.dge.internal.expression.compile.Linear;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Inequality;
import org.dge.internal.problem.Slope;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Values;

/** Finds what a condition says about the order of two columns' keys, or of one and a constant. */
public final class Inequalities {
  /** Far above the rounding error of the deepest expression, relative to its terms. */
  private static final double ROUNDING = 1e-12;

  private static final double UNDERFLOW = 1e-100;
  private static final double MOST_CANCELLED = 1e3;
  private static final double LARGEST_EXACT = 0x1p50;
  private static final int LONGEST_LIST = 1024;

  private final Environment environment;
  private final List<Inequality> found = new ArrayList<>();

  /** Whether the comparison at hand is an order that must fail, as it does for NaN. */
  private boolean admitsNaN;

  /** How many of those found are exact. */
  private int exact;

  private Inequalities(Environment environment) {
    this.environment = environment;
  }

  /** What a condition implies, and whether it holds exactly where all that does. */
  public record Found(List<Inequality> inequalities, boolean saysAll) {
    public static final Found NOTHING = new Found(List.of(), false);
  }

  public static Found of(Expr condition, Environment environment) {
    Inequalities finder = new Inequalities(environment);
    List<Expr> parts = Negations.split(condition);
    for (Expr scoped : parts) {
      Expr part = scoped.unscoped();
      Expr.Operation not = part.as(Operator.NOT);
      if ((not == null ? part : not.operand(0)) instanceof Expr.Operation test) {
        finder.compare(test, not == null);
      }
    }
    int needed =
        condition.as(Operator.EQUAL) != null
            ? 2
            : condition.as(Operator.LESS) != null || condition.as(Operator.AT_MOST) != null
                ? 1
                : -1;
    boolean saysAll =
        finder.exact == needed
            && finder.found.size() == needed
            && !condition.has(part -> Builtin.calledBy(part) == Builtin.ABS);
    return new Found(finder.found, saysAll);
  }

  /**
   * A comparison that fails is its opposite. The only NaN here is 0 / 0, which every bound takes.
   */
  private void compare(Expr.Operation test, boolean holds) {
    Operator operator = test.operator();
    admitsNaN = !holds && operator != Operator.UNEQUAL;
    if (operator == Operator.LESS || operator == Operator.AT_MOST) {
      atMost(
          test.operand(holds ? 0 : 1),
          test.operand(holds ? 1 : 0),
          (operator == Operator.LESS) == holds);
    } else if (operator == (holds ? Operator.EQUAL : Operator.UNEQUAL)) {
      atMost(test.operand(0), test.operand(1), false);
      atMost(test.operand(1), test.operand(0), false);
    } else if (operator == Operator.IN && holds && test.elements().size() > 1) {
      within(test.operand(0), test.operand(1));
    }
  }

  private void within(Expr item, Expr list) {
    if (!(list instanceof Expr.Constant constant
        && constant.value() instanceof SequenceValue members
        && members.intSize() <= LONGEST_LIST)) {
      return;
    }
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
    for (AnyValue member : members) {
      if (!(member instanceof IntegralValue number)) {
        return;
      }
      least = Math.min(least, number.longValue());
      most = Math.max(most, number.longValue());
    }
    atMost(Expr.constant(Values.longValue(least)), item, false);
    atMost(item, Expr.constant(Values.longValue(most)), false);
  }

  private void atMost(Expr left, Expr right, boolean strict) {
    List<Expr> signed = withoutMagnitude(left);
    (signed.isEmpty() ? List.of(left) : signed).forEach(side -> multiplyOut(side, right, strict));
  }

  private void multiplyOut(Expr left, Expr right, boolean strict) {
    Ratio onLeft = right instanceof Expr.Constant ? Ratio.of(left, environment) : null;
    Ratio onRight = left instanceof Expr.Constant ? Ratio.of(right, environment) : null;
    if (onLeft != null) {
      linear(onLeft.dividend(), onLeft.multipliedOut(right), false);
    } else if (onRight != null) {
      linear(onRight.multipliedOut(left), onRight.dividend(), false);
    } else {
      linear(left, right, strict);
    }
  }

  /** For a side that rises with some {@code abs(x)}, that side with x, and with -x. Else none. */
  private List<Expr> withoutMagnitude(Expr side) {
    if (!(side instanceof Expr.Operation operation) || isBare(side)) {
      return List.of();
    }
    Expr signed = side.argumentOf(Builtin.ABS);
    if (signed != null) {
      return List.of(signed, Expr.of(Operator.NEGATE, signed));
    }
    Operator operator = operation.operator();
    if (operator != Operator.MULTIPLY && operator != Operator.DIVIDE) {
      return List.of();
    }
    boolean swapped = operator == Operator.MULTIPLY && isPositive(operation.operand(0));
    Expr scale = operation.operand(swapped ? 0 : 1);
    return isPositive(scale) || (operator == Operator.DIVIDE && Ratio.isDivisor(scale, environment))
        ? withoutMagnitude(operation.operand(swapped ? 1 : 0)).stream()
            .map(part -> Expr.of(operator, part, scale))
            .toList()
        : List.of();
  }

  private static boolean isPositive(Expr expr) {
    return expr instanceof Expr.Constant constant
        && constant.value() instanceof NumberValue number
        && number.doubleValue() > 0;
  }

  private boolean isBare(Expr side) {
    return side instanceof Expr.Constant || environment.keyOf(side) != null;
  }

  private void linear(Expr leftSide, Expr rightSide, boolean strict) {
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
    double gap = strict && isWhole(left) && isWhole(right) ? 1 : 0;
    double offset = -(excess.low() + gap) / scale;
    boolean chains = !admitsNaN || !excess.hasStrays();
    boolean isExact =
        isWhole(left)
            && isWhole(right)
            && scale == 1
            && factor == 1
            && excess.low() == excess.high()
            && offset == Math.rint(offset);
    boolean bothBare = isBare(leftSide) && isBare(rightSide);
    // Among floats, to be below a constant is to be at most the float before it. But -0.0 is below
    // zero, and has the same key.
    boolean onFloats =
        bothBare
            && (low == null || high == null)
            && offset != 0
            && !excess.hasStrays()
            && (low == null ? right : left).kind() == Column.Kind.FLOAT
            && Math.abs(offset) < LARGEST_EXACT;
    exact += isExact || onFloats ? 1 : 0;
    if (isExact || bothBare) {
      found.add(
          new Inequality(
              low,
              high,
              new Slope(1, onFloats && strict ? Math.nextDown(offset) : offset, 0),
              chains));
    } else {
      double slack = ROUNDING * (2 + cancelled(excess, low) + cancelled(excess, high));
      double spare =
          2 * slack * (Math.abs(offset) + excess.gross().getOrDefault(null, 0.0) / scale)
              + UNDERFLOW;
      found.add(new Inequality(low, high, new Slope(factor, offset + spare, 2 * slack), chains));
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
