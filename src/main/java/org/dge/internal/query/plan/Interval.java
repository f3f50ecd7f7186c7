package org.dge.internal.query.plan;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.NumberValue;

/** Bounds on a number, rounded outwards. */
record Interval(double least, double most) {
  static Interval around(double... values) {
    return new Interval(
        Math.nextDown(Arrays.stream(values).min().orElseThrow()),
        Math.nextUp(Arrays.stream(values).max().orElseThrow()));
  }

  /**
   * The bounds of an expression, given those of some of its parts. Null if there are none, or if it
   * could be null or NaN where those parts are not.
   */
  static @Nullable Interval of(Expr expr, Map<Expr, Interval> known, Compiler compiler) {
    Interval given = known.get(expr);
    if (given != null) {
      return given;
    } else if (Exprs.reads(expr).isEmpty() && !Exprs.isCostly(expr)) {
      Code code = compiler.compile(expr);
      return code.facts().constant() && code.type().isNumber()
          ? finite(around(((NumberValue) code.value()).doubleValue()))
          : null;
    }
    if (!(expr instanceof Expr.Call call)) {
      return null;
    }
    if (call.is(Fn.CASE)) {
      return ofCase(call.operands(), known, compiler);
    }
    Interval a = of(call.operand(0), known, compiler);
    Interval b = call.operands().size() == 2 ? of(call.operand(1), known, compiler) : a;
    return a == null || b == null || call.operands().size() > 2
        ? null
        : finite(a.combine(call.function(), b));
  }

  private @Nullable Interval combine(Fn function, Interval other) {
    return switch (function) {
      case ADD -> around(least + other.least, most + other.most);
      case SUBTRACT -> around(least - other.most, most - other.least);
      case MULTIPLY ->
          around(least * other.least, least * other.most, most * other.least, most * other.most);
      // Integers are divided towards zero.
      case DIVIDE ->
          other.least <= 0 && other.most >= 0
              ? null
              : around(
                      least / other.least,
                      least / other.most,
                      most / other.least,
                      most / other.most)
                  .whole();
      case ROUND, FLOOR, CEIL, TO_INTEGER -> whole();
      case TO_FLOAT -> this;
      case ABS ->
          around(least < 0 && most > 0 ? 0 : Math.abs(least), Math.abs(least), Math.abs(most));
      case SQRT -> around(Math.sqrt(least), Math.sqrt(most));
      case LOG -> around(Math.nextDown(Math.log(least)), Math.nextUp(Math.log(most)));
      default -> null;
    };
  }

  private Interval whole() {
    return around(Math.floor(least), Math.ceil(most));
  }

  private static @Nullable Interval finite(@Nullable Interval interval) {
    return interval != null && Math.abs(interval.least) < 1e300 && Math.abs(interval.most) < 1e300
        ? interval
        : null;
  }

  /** In each branch, the comparison that leads there bounds its two sides by one another. */
  private static @Nullable Interval ofCase(
      List<Expr> operands, Map<Expr, Interval> known, Compiler compiler) {
    if (operands.size() == 1) {
      return of(operands.get(0), known, compiler);
    }
    Expr test = operands.get(0);
    boolean compares = test.is(Fn.LESS) || test.is(Fn.AT_MOST);
    Interval left = compares ? of(test.operand(0), known, compiler) : null;
    Interval right = compares ? of(test.operand(1), known, compiler) : null;
    Map<Expr, Interval> ifTrue = new HashMap<>(known);
    Map<Expr, Interval> ifFalse = new HashMap<>(known);
    if (left != null
        && right != null
        && compiler.compile(test.operand(0)).type().isNumber()
        && compiler.compile(test.operand(1)).type().isNumber()) {
      ifTrue.put(test.operand(0), left.atMost(right));
      ifTrue.put(test.operand(1), right.atLeast(left));
      ifFalse.put(test.operand(0), left.atLeast(right));
      ifFalse.put(test.operand(1), right.atMost(left));
    }
    Interval then = of(operands.get(1), ifTrue, compiler);
    Interval otherwise = ofCase(operands.subList(2, operands.size()), ifFalse, compiler);
    return then == null || otherwise == null
        ? null
        : new Interval(Math.min(then.least, otherwise.least), Math.max(then.most, otherwise.most));
  }

  /** If nothing is left, the branch is never taken, and any bounds are right for it. */
  private Interval atMost(Interval other) {
    return new Interval(Math.min(least, other.most), Math.min(most, other.most));
  }

  private Interval atLeast(Interval other) {
    return least < other.least && most < other.least
        ? this
        : new Interval(Math.max(least, other.least), most);
  }
}
