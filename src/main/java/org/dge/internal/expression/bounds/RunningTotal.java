package org.dge.internal.expression.bounds;

import java.util.List;
import org.dge.internal.expression.compile.Compiler;
import org.dge.internal.expression.compile.Environment;
import org.dge.internal.expression.evaluate.Evaluator;
import org.dge.internal.expression.evaluate.ValueError;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Fold;
import org.dge.internal.store.load.PropertyReader;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Values;

/**
 * A sum of values that are never negative against an upper bound, or a product of shares against a
 * lower one. Such a total only moves towards its bound, so any stretch of the path that is past it
 * rules the path out. The condition itself is still tested on the whole match.
 */
public final class RunningTotal implements Fold {
  /** Far above what adding in another order could change. */
  private static final double ROUNDING = 1e-9;

  private static final double UNDERFLOW = 1e-290;

  private final int repeat;
  private final List<Element> reads;
  private final boolean adds;
  private final Double first;
  private final Evaluator term;
  private final Evaluator bound;

  private RunningTotal(
      Element each,
      List<Element> reads,
      boolean adds,
      double first,
      Evaluator term,
      Evaluator bound) {
    this.repeat = each.repeat();
    this.reads = reads;
    this.adds = adds;
    this.first = first;
    this.term = term;
    this.bound = bound;
  }

  /** Null unless the condition is of such a form. */
  public static @Nullable Fold of(Expr condition, Environment environment, Compiler compiler) {
    if (condition.as(Operator.LESS) == null && condition.as(Operator.AT_MOST) == null) {
      return null;
    }
    boolean adds = condition.parts().get(0).as(Operator.REDUCE) != null;
    Expr.Operation loop = condition.parts().get(adds ? 0 : 1).as(Operator.REDUCE);
    Expr bound = condition.parts().get(adds ? 1 : 0);
    Expr.Operation step =
        loop == null ? null : loop.operand(4).as(adds ? Operator.ADD : Operator.MULTIPLY);
    if (loop == null
        || step == null
        || !step.operands().contains(loop.operand(0))
        || !(loop.operand(3) instanceof Expr.Group group)
        || !(loop.operand(1) instanceof Expr.Constant start
            && start.value() instanceof NumberValue first)) {
      return null;
    }
    Expr term =
        step.operand(1 - step.operands().indexOf(loop.operand(0)))
            .rewrite(
                part -> part.equals(loop.operand(2)) ? new Expr.Variable(group.element()) : part);
    Expr parts = Expr.of(Operator.LIST, new Expr.Variable(group.element()), term, bound);
    boolean suits =
        Double.isFinite(first.doubleValue())
            && (adds || first.doubleValue() >= 0)
            && !parts.readsLists()
            && !term.has(loop.operand(0)::equals)
            && (adds ? isNeverNegative(term, environment) : isShare(term, environment));
    return suits
        ? new RunningTotal(
            group.element(),
            List.copyOf(parts.elements()),
            adds,
            first.doubleValue(),
            compiler.compileLazily(term),
            compiler.compileLazily(bound))
        : null;
  }

  @Override
  public int repeat() {
    return repeat;
  }

  @Override
  public List<Element> reads() {
    return reads;
  }

  @Override
  public boolean isExact() {
    return false;
  }

  @Override
  public Object start(Binding binding) {
    return first;
  }

  @Override
  public @Nullable Object step(Object carried, Binding binding) {
    try {
      AnyValue value = term.evaluate(binding);
      if (!(value instanceof NumberValue number
          && bound.evaluate(binding) instanceof NumberValue limit)) {
        return value.equals(Values.NO_VALUE) ? null : carried;
      }
      double total =
          adds ? (Double) carried + number.doubleValue() : (Double) carried * number.doubleValue();
      double spare = ROUNDING * (Math.abs(total) + (adds ? Math.abs(first) : 0)) + UNDERFLOW;
      return (adds ? total - spare > limit.doubleValue() : total + spare < limit.doubleValue())
          ? null
          : total;
    } catch (ValueError raisedByTheWholeCondition) {
      return carried;
    }
  }

  @Override
  public Object milder(Object one, Object other) {
    return ((Double) one < (Double) other) == adds ? one : other;
  }

  private static boolean isNeverNegative(Expr term, Environment environment) {
    return (Builtin.calledBy(term) == Builtin.ABS
            && !new ColumnFacts(environment, true).canStayNegative(term))
        || liesUpTo(Double.POSITIVE_INFINITY, term, environment)
        || ((term.as(Operator.ADD) != null || keepsRange(term))
            && term.parts().stream().allMatch(part -> isNeverNegative(part, environment)));
  }

  private static boolean isShare(Expr term, Environment environment) {
    return liesUpTo(1, term, environment)
        || (keepsRange(term) && term.parts().stream().allMatch(part -> isShare(part, environment)))
        || (term.as(Operator.DIVIDE) != null
            && term.parts().get(1) instanceof Expr.Constant divisor
            && divisor.value() instanceof NumberValue whole
            && whole.doubleValue() > 0
            && liesUpTo(whole.doubleValue(), term.parts().get(0), environment));
  }

  private static boolean keepsRange(Expr term) {
    return term.as(Operator.MULTIPLY) != null
        || Builtin.calledBy(term) == Builtin.COALESCE
        || Builtin.calledBy(term) == Builtin.TO_FLOAT;
  }

  private static boolean liesUpTo(double most, Expr term, Environment environment) {
    if (term instanceof Expr.Property property) {
      PropertyReader.Source source =
          environment.properties().property(property.element().isNode(), property.key());
      return source == null || source.liesUpTo(most);
    }
    return term instanceof Expr.Constant constant
        && constant.value() instanceof NumberValue number
        && number.doubleValue() >= 0
        && number.doubleValue() <= most;
  }
}
