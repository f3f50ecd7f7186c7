package org.dge.internal.query.step;

import java.util.List;
import java.util.stream.Stream;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Times;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.neo4j.values.storable.NumberValue;

/** Finds out whether an expression rises or falls with one of its parts. */
public final class Slopes {
  /** It does neither, as far as is known. */
  public static final int UNKNOWN = 2;

  private Slopes() {}

  /** 1 if the condition holds from some value of the key on, -1 if up to one, or else unknown. */
  public static int ofCondition(Expr condition, Expr key, Compiler compiler) {
    if (!condition.is(Fn.LESS) && !condition.is(Fn.AT_MOST)) {
      return UNKNOWN;
    }
    int slope =
        sum(
            negated(of(condition.operand(0), key, compiler)),
            of(condition.operand(1), key, compiler));
    boolean onOneSide =
        !Exprs.has(condition.operand(0), key::equals)
            || !Exprs.has(condition.operand(1), key::equals);
    return slope == 0 || !onOneSide ? UNKNOWN : slope;
  }

  /**
   * The condition as some that must all hold. A bound on the size of a difference of numbers is a
   * bound on it both ways round, and each of those has a slope. On other values, {@code abs} must
   * stay, since it fails.
   */
  public static Stream<Expr> oneSided(Expr condition, Compiler compiler) {
    if ((condition.is(Fn.LESS) || condition.is(Fn.AT_MOST))
        && condition.operand(0).is(Fn.ABS)
        && !Exprs.isCostly(condition)) {
      Expr gap = condition.operand(0).operand(0);
      if (gap.is(Fn.SUBTRACT) && compiler.compile(gap).type().isNumber()) {
        return Stream.of(gap, Fn.SUBTRACT.of(gap.operand(1), gap.operand(0)))
            .map(side -> condition.with(List.of(side, condition.operand(1))));
      }
    }
    return Stream.of(condition);
  }

  /** 0 if it does not read the key. */
  private static int of(Expr expr, Expr key, Compiler compiler) {
    if (expr.equals(key) || !Exprs.has(expr, key::equals)) {
      return expr.equals(key) ? 1 : 0;
    }
    if (Times.isDifference(expr) && compiler.compile(expr).type() == Type.INTEGER) {
      Expr times = expr.operand(0);
      return sum(negated(of(times.operand(0), key, compiler)), of(times.operand(1), key, compiler));
    }
    if (expr.operands().size() != 2 || !(expr instanceof Expr.Call call) || Exprs.isCostly(expr)) {
      return UNKNOWN;
    }
    Code code = compiler.compile(expr);
    // Infinities could meet, and give NaN for some keys only.
    if (!code.type().hasBits()
        || code.facts().mayFail()
        || !(code.facts().magnitude() < Double.MAX_VALUE)) {
      return UNKNOWN;
    }
    int left = of(expr.operand(0), key, compiler);
    int right = of(expr.operand(1), key, compiler);
    return switch (call.function()) {
      case ADD -> sum(left, right);
      case SUBTRACT -> sum(left, negated(right));
      case MULTIPLY ->
          left == 0
              ? scaled(right, expr.operand(0), compiler)
              : right == 0 ? scaled(left, expr.operand(1), compiler) : UNKNOWN;
      case DIVIDE -> right == 0 ? scaled(left, expr.operand(1), compiler) : UNKNOWN;
      default -> UNKNOWN;
    };
  }

  private static int scaled(int slope, Expr factor, Compiler compiler) {
    Code code = compiler.compile(factor);
    double value =
        code.facts().constant() && code.value() instanceof NumberValue number
            ? number.doubleValue()
            : 0;
    return value > 0 ? slope : value < 0 ? negated(slope) : UNKNOWN;
  }

  private static int negated(int slope) {
    return slope == UNKNOWN ? UNKNOWN : -slope;
  }

  private static int sum(int one, int other) {
    return one == 0 ? other : other == 0 || one == other ? one : UNKNOWN;
  }
}
