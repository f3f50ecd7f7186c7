package org.dge.internal.expression.bounds;

import org.dge.internal.column.Column;
import org.dge.internal.expression.compile.Environment;
import org.dge.internal.expression.compile.Linear;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Inequality;
import org.jspecify.annotations.Nullable;

/**
 * An expression as a division of floats by a key that is never negative, so that a comparison with
 * a constant can be multiplied out: {@code 100 * (1 - q.amount / p.amount)} is one.
 */
record Ratio(Expr dividend, Expr divisor) {
  private static final double LARGEST_DIVISOR = 1e30;

  static @Nullable Ratio of(Expr expr, Environment environment) {
    if (!(expr instanceof Expr.Operation operation) || environment.keyOf(expr) != null) {
      return null;
    }
    Operator operator = operation.operator();
    if (operator == Operator.DIVIDE && dividesFloats(operation, environment)) {
      return new Ratio(operation.operand(0), operation.operand(1));
    }
    if (operator == Operator.NEGATE) {
      Ratio ratio = of(operation.operand(0), environment);
      return ratio == null ? null : new Ratio(Expr.of(operator, ratio.dividend), ratio.divisor);
    }
    if (operator != Operator.ADD
        && operator != Operator.SUBTRACT
        && operator != Operator.MULTIPLY) {
      return null;
    }
    boolean constantFirst = operation.operand(0) instanceof Expr.Constant;
    Expr constant = operation.operand(constantFirst ? 0 : 1);
    Ratio ratio =
        constant instanceof Expr.Constant
            ? of(operation.operand(constantFirst ? 1 : 0), environment)
            : null;
    if (ratio == null) {
      return null;
    }
    Expr other = operator == Operator.MULTIPLY ? constant : ratio.multipliedOut(constant);
    return new Ratio(
        constantFirst
            ? Expr.of(operator, other, ratio.dividend)
            : Expr.of(operator, ratio.dividend, other),
        ratio.divisor);
  }

  /** What compares with the dividend as the constant does with the ratio. */
  Expr multipliedOut(Expr constant) {
    return Expr.of(Operator.MULTIPLY, constant, divisor);
  }

  /** A positive zero gives an infinity of the dividend's sign, which compares in the same way. */
  static boolean isDivisor(Expr expr, Environment environment) {
    Expr converted = environment.keyOf(expr) == null ? expr.argumentOf(Builtin.TO_FLOAT) : null;
    Inequality.Key key = environment.keyOf(converted == null ? expr : converted);
    Column column = key == null ? null : key.column().column();
    return column != null
        && column.kind().isNumber()
        && !column.facts().strays()
        && Double.compare(column.facts().least(), 0.0) >= 0
        && column.facts().most() < LARGEST_DIVISOR;
  }

  private static boolean dividesFloats(Expr.Operation division, Environment environment) {
    if (!isDivisor(division.operand(1), environment)) {
      return false;
    }
    Linear dividend = Linear.of(division.operand(0), environment);
    Linear divisor = Linear.of(division.operand(1), environment);
    return dividend != null
        && divisor != null
        && dividend.kind().isNumber()
        && !(dividend.mayBeInteger() && divisor.mayBeInteger());
  }
}
