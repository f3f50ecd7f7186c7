package org.dge.internal.expression.compile;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dge.internal.column.SortableColumn;
import org.dge.internal.expression.evaluate.Evaluator;
import org.dge.internal.expression.evaluate.ValueError;
import org.dge.internal.graph.WholeGraph;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Simplifier;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/**
 * One call's columns for values that are computed from one element, such as {@code date(p.at)} or
 * {@code p.amount * p.rate}. Primitive code and seeks then treat those as they do properties.
 */
public final class DerivedColumns {
  /** Computing a value and sorting by it take about so many steps of a walk. */
  private static final int STEPS_PER_VALUE = 64;

  private static final Set<Operator> ARITHMETIC =
      EnumSet.of(Operator.ADD, Operator.SUBTRACT, Operator.MULTIPLY, Operator.DIVIDE);

  /** Stands for an error or a list. As a stray, it leaves the decision to the general evaluator. */
  private static final Value UNSURE = Values.TRUE;

  /** By the expression on a stand-in element. Empty where no column could be made. */
  private final Map<Expr, Optional<SortableColumn>> columns = new HashMap<>();

  @Nullable SortableColumn find(Expr expr) {
    return columns.isEmpty() || expr.elements().size() != 1
        ? null
        : columns.getOrDefault(onStandIn(expr), Optional.empty()).orElse(null);
  }

  /** Whether a walk of so many steps is long enough for any column to pay. */
  public static boolean mayPay(double walkSteps, Environment environment) {
    return environment
        .tuning()
        .takes(
            Evaluation.DERIVED_COLUMNS,
            walkSteps
                > (double) STEPS_PER_VALUE
                    * Math.min(
                        environment.properties().range(true),
                        environment.properties().range(false)));
  }

  /**
   * Makes the columns that a condition can use, if they cost less than the walk would. With {@code
   * sampled} they repeat a sample of the values, which is good only for planning.
   */
  public void derive(
      WholeGraph whole, Expr expr, double walkSteps, boolean sampled, Environment environment) {
    if (!(expr instanceof Expr.Operation operation) || operation.operator().localPosition() >= 0) {
      return;
    }
    if (!isValueOfOneElement(operation, environment)) {
      expr.parts().forEach(part -> derive(whole, part, walkSteps, sampled, environment));
      return;
    }
    Element element = expr.elements().iterator().next();
    if (environment.tuning().forced()
        || walkSteps
            > (double) STEPS_PER_VALUE * environment.properties().range(element.isNode())) {
      columns.computeIfAbsent(
          onStandIn(expr),
          unused -> Optional.ofNullable(compute(whole, expr, element, sampled, environment)));
    }
  }

  /** Sums and factors stay outside, so that {@code date(p.at) + $week} is tied to the date. */
  private static boolean isValueOfOneElement(Expr.Operation value, Environment environment) {
    return !Simplifier.isTest(value)
        && !(ARITHMETIC.contains(value.operator())
            && value.operands().stream().anyMatch(Expr.Constant.class::isInstance))
        && value.elements().size() == 1
        && !value.has(
            part ->
                !(part instanceof Expr.Operation
                    || part instanceof Expr.Constant
                    || environment.columnOf(part) != null))
        && !isLinearInOneKey(value, environment);
  }

  private static boolean isLinearInOneKey(Expr value, Environment environment) {
    Linear linear = Linear.of(value, environment);
    return linear != null && linear.factors().size() == 1 && environment.keyOf(value) == null;
  }

  private static @Nullable SortableColumn compute(
      WholeGraph whole, Expr expr, Element element, boolean sampled, Environment environment) {
    Evaluator evaluator =
        new Compiler(environment, new Compiler.Shared(unused -> List.of()), true).compile(expr);
    Binding binding = environment.layout().newBinding(environment.meter());
    int slot = environment.layout().slot(element);
    return environment
        .properties()
        .derive(
            whole,
            element.isNode(),
            sampled,
            number -> {
              binding.slots(element.isNode())[slot] = number;
              binding.meter.tick(STEPS_PER_VALUE);
              try {
                return evaluator.evaluate(binding) instanceof Value value ? value : UNSURE;
              } catch (ValueError deferred) {
                return UNSURE;
              }
            });
  }

  private static Expr onStandIn(Expr expr) {
    return expr.rewrite(
        part ->
            part.withElements(
                element -> element.isNode() ? Element.node(0) : Element.relationship(0)));
  }
}
