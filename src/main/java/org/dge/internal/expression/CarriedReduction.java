package org.dge.internal.expression;

import java.util.List;
import java.util.function.UnaryOperator;
import org.dge.internal.expression.bounds.ColumnFacts;
import org.dge.internal.expression.bounds.RunningTotal;
import org.dge.internal.expression.compile.Compiler;
import org.dge.internal.expression.compile.Environment;
import org.dge.internal.expression.compile.Evaluation;
import org.dge.internal.expression.evaluate.Evaluator;
import org.dge.internal.expression.evaluate.Locals;
import org.dge.internal.expression.evaluate.Operations;
import org.dge.internal.expression.evaluate.Unsupported;
import org.dge.internal.expression.evaluate.ValueError;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Simplifier;
import org.dge.internal.pattern.ValueFacts;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Fold;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TemporalValue;

/**
 * An {@code allReduce} over a group, or a {@code reduce} that means one, tested as a path grows.
 */
final class CarriedReduction implements Fold {
  /** Carried on from an error, which the whole condition raises if the path becomes a match. */
  private static final Object FAILED = new Object();

  private static final int TOTAL_BYTES = 48;

  /** Equal only if nothing can tell the totals apart. */
  private record Total(AnyValue value, Class<?> type, @Nullable Object identity) {
    static Total of(AnyValue value) {
      if (value instanceof NumberValue number) {
        return new Total(value, value.getClass(), Double.doubleToRawLongBits(number.doubleValue()));
      }
      return new Total(
          value, value.getClass(), value instanceof TemporalValue<?, ?> ? null : new Object());
    }
  }

  private final CompiledCondition whole;
  private final int repeat;
  private final List<Element> elements;
  private final int level;
  private final Evaluator first;
  private final Evaluator next;
  private final Evaluator test;

  private CarriedReduction(
      CompiledCondition whole, Expr.Operation loop, Expr test, Compiler compiler) {
    Element each = ((Expr.Group) loop.operand(3)).element();
    Expr.Local total = (Expr.Local) loop.operand(0);
    UnaryOperator<Expr> inTurn =
        expr -> expr.rewrite(part -> part.equals(loop.operand(2)) ? new Expr.Variable(each) : part);
    Expr parts =
        Expr.of(Operator.LIST, new Expr.Variable(each), loop.operand(1), loop.operand(4), test);
    if (parts.readsLists()
        || loop.operand(1).elements().stream().anyMatch(element -> !element.isFixed())) {
      throw new Unsupported();
    }
    this.whole = whole;
    this.repeat = each.repeat();
    this.elements = List.copyOf(parts.elements());
    this.level = total.level();
    this.first = compiler.compileLazily(loop.operand(1));
    Expr step = inTurn.apply(loop.operand(4));
    compiler.declareTotal(total, loop.operand(1), step);
    this.next = compiler.compileLazily(step);
    this.test = compiler.compileLazily(inTurn.apply(test));
  }

  /**
   * A way to test the condition while a path grows, by the values that have been loaded, or null.
   */
  static @Nullable Fold of(
      CompiledCondition condition, Environment environment, Compiler compiler) {
    if (condition.reads().stream().anyMatch(Element::varies)) {
      return null;
    }
    Expr.Operation loop = condition.expr().as(Operator.ALL_REDUCE);
    try {
      if (loop != null && loop.operand(3) instanceof Expr.Group) {
        return new CarriedReduction(condition, loop, loop.operand(5), compiler);
      }
      Fold total = RunningTotal.of(condition.expr(), environment, compiler);
      return total != null ? total : ofLostStates(condition, environment, compiler);
    } catch (Unsupported whole) {
      return null;
    }
  }

  /** A comparison of a {@code reduce}, such as a running maximum, that fails for good if at all. */
  private static @Nullable Fold ofLostStates(
      CompiledCondition condition, Environment environment, Compiler compiler) {
    Expr comparison = condition.expr();
    if (!Simplifier.isComparison(comparison)
        || !environment.tuning().uses(Evaluation.LOST_STATES)) {
      return null;
    }
    for (int side = 0; side < 2; side++) {
      Expr.Operation loop = comparison.parts().get(side).as(Operator.REDUCE);
      if (loop != null
          && loop.operand(3) instanceof Expr.Group group
          && comparison.parts().get(1 - side) instanceof Expr.Constant) {
        Expr total = loop.operand(0);
        Expr step = loop.operand(4).replace(loop.operand(2), new Expr.Variable(group.element()));
        Expr test = comparison.replace(loop, total);
        return new ColumnFacts(environment, true)
                .failsForGood(
                    loop.operand(1), new ValueFacts.Reduction(total, step, test, pick -> false))
            ? new CarriedReduction(condition, loop, test, compiler)
            : null;
      }
    }
    return null;
  }

  @Override
  public int repeat() {
    return repeat;
  }

  @Override
  public List<Element> reads() {
    return elements;
  }

  @Override
  public boolean isExact() {
    return true;
  }

  @Override
  public long bytes(Object carried) {
    return TOTAL_BYTES + (carried instanceof Total total ? total.value.estimatedHeapUsage() : 0);
  }

  @Override
  public Object start(Binding binding) {
    try {
      return Total.of(first.evaluate(binding));
    } catch (ValueError deferred) {
      whole.noteError();
      return FAILED;
    }
  }

  @Override
  public @Nullable Object step(Object carried, Binding binding) {
    if (!(carried instanceof Total total)) {
      return carried;
    }
    binding.meter.tick(whole.expr().size());
    AnyValue[] locals = Locals.of(binding).values;
    try {
      locals[level] = total.value;
      AnyValue value = next.evaluate(binding);
      locals[level] = value;
      return Operations.isTrue(test.evaluate(binding)) ? Total.of(value) : null;
    } catch (ValueError deferred) {
      whole.noteError();
      return FAILED;
    }
  }
}
