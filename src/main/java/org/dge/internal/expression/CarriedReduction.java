package org.dge.internal.expression;

import java.util.List;
import java.util.function.UnaryOperator;
import org.dge.internal.engine.walk.Check;
import org.dge.internal.engine.walk.Fold;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.store.PropertyReader;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TemporalValue;

/** An {@code allReduce} over a group, or a rising sum against a bound, tested as a path grows. */
final class CarriedReduction implements Fold {
  /** Carried on from an error, which the whole condition raises if the path becomes a match. */
  private static final Object FAILED = new Object();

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

  /** Null unless the condition is of such a form. Its properties must have been loaded. */
  static @Nullable Fold of(
      CompiledCondition condition, Environment environment, Compiler compiler) {
    if (!(condition.expr() instanceof Expr.Operation top)
        || condition.elements().stream().anyMatch(Element::varies)) {
      return null;
    }
    boolean compares = top.operator() == Operator.LESS || top.operator() == Operator.AT_MOST;
    Expr.Operation loop =
        compares ? top.operand(0).as(Operator.REDUCE) : top.as(Operator.ALL_REDUCE);
    if (loop == null
        || !(loop.operand(3) instanceof Expr.Group group)
        || (compares && !neverFalls(loop, group.element(), environment))) {
      return null;
    }
    try {
      // A bound with a loop of its own would overwrite the total.
      boolean clashes = compares && top.operand(1).has(Expr.Local.class::isInstance);
      return clashes
          ? null
          : new CarriedReduction(
              condition,
              loop,
              compares ? Expr.of(top.operator(), loop.operand(0), top.operand(1)) : loop.operand(5),
              compiler);
    } catch (Unsupported whole) {
      return null;
    }
  }

  private static boolean neverFalls(Expr.Operation loop, Element each, Environment environment) {
    Expr.Operation sum = loop.operand(4).as(Operator.ADD);
    int total = sum == null ? -1 : sum.operands().indexOf(loop.operand(0));
    return sum != null
        && total >= 0
        && loop.operand(1) instanceof Expr.Constant start
        && start.value() instanceof NumberValue number
        && Double.isFinite(number.doubleValue())
        && neverNegative(sum.operand(1 - total), loop.operand(2), each, environment);
  }

  private static boolean neverNegative(
      Expr term, Expr item, Element each, Environment environment) {
    if (term instanceof Expr.Constant constant) {
      return constant.value() instanceof NumberValue number && number.doubleValue() >= 0;
    }
    if (!(term instanceof Expr.Operation operation)) {
      return false;
    }
    if (operation.operator() == Operator.FIELD && operation.operand(0).equals(item)) {
      PropertyReader.Source source =
          environment.properties().property(each.isNode(), operation.name());
      return source == null || source.isNeverNegative();
    }
    Builtin function = Builtin.calledBy(term);
    boolean keepsSign =
        operation.operator() == Operator.ADD
            || operation.operator() == Operator.MULTIPLY
            || function == Builtin.COALESCE
            || function == Builtin.TO_FLOAT;
    return function == Builtin.ABS
        || (keepsSign
            && operation.operands().stream()
                .allMatch(part -> neverNegative(part, item, each, environment)));
  }

  @Override
  public int repeat() {
    return repeat;
  }

  @Override
  public List<Element> elements() {
    return elements;
  }

  @Override
  public Check whole() {
    return whole;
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
