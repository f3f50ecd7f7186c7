package org.dge.internal.expression.bounds;

import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dge.internal.expression.compile.Constants;
import org.dge.internal.expression.compile.Environment;
import org.dge.internal.expression.compile.Linear;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Simplifier;
import org.dge.internal.pattern.ValueFacts;
import org.dge.internal.store.load.PropertyReader;
import org.neo4j.values.storable.Values;

/** What the least and the greatest values of columns say about a test or a fold. */
public final class ColumnFacts implements ValueFacts {
  private final Environment environment;
  private final Constants constants;
  private final boolean readsColumns;

  /** Without {@code readsColumns} it goes by constants alone. */
  public ColumnFacts(Environment environment, boolean readsColumns) {
    this.environment = environment;
    this.constants = new Constants(environment);
    this.readsColumns = readsColumns && environment.graph().whole() != null;
  }

  @Override
  public Expr withConstants(Expr expr) {
    environment.meter().tick(expr.size());
    return constants.fold(expr, false).rewrite(Simplifier::simplify);
  }

  @Override
  public Expr decided(Expr test) {
    SetEvaluator sets = evaluator(false, pick -> false);
    return test.rewrite(
        part -> {
          // Anything but a property or a constant could fail, and must be left to do so.
          boolean isPlain =
              (Simplifier.isComparison(part) || part.as(Operator.IS_NULL) != null)
                  && part.parts().stream()
                      .allMatch(
                          one -> one instanceof Expr.Property || one instanceof Expr.Constant);
          ValueSet truth = isPlain ? sets.compare((Expr.Operation) part) : ValueSet.ANY_TRUTH;
          return truth.equals(ValueSet.TRUE)
              ? Expr.Constant.TRUE
              : truth.equals(ValueSet.FALSE) ? Expr.Constant.FALSE : Simplifier.simplify(part);
        });
  }

  @Override
  public boolean canPass(Expr state, Reduction reduction) {
    SetEvaluator sets = evaluator(true, reduction.isWithinList());
    return canPass(sets.evaluate(state), reduction, sets);
  }

  /**
   * Whether a fold from that first value can never pass once one of its states has failed the test.
   * It goes by the columns that have been loaded.
   */
  public boolean failsForGood(Expr first, Reduction reduction) {
    SetEvaluator sets = evaluator(false, reduction.isWithinList());
    Expr total = reduction.total();
    ValueSet states = sets.reachable(sets.evaluate(first), total, reduction.step());
    ValueSet failing = sets.with(total, states).given(reduction.test(), false).evaluate(total);
    return !canPass(failing, reduction, sets);
  }

  /**
   * Whether a call of {@code abs} can be negative, as it is for the least integer. It goes by the
   * columns that have been loaded.
   */
  boolean canStayNegative(Expr absolute) {
    Expr test = Expr.of(Operator.AT_MOST, absolute, Expr.constant(Values.longValue(-1)));
    return evaluator(false, pick -> false).compare((Expr.Operation) test).canBe(true);
  }

  private boolean canPass(ValueSet states, Reduction reduction, SetEvaluator sets) {
    environment.meter().tick(64 * reduction.step().size());
    Expr total = reduction.total();
    return sets.with(total, sets.reachable(states, total, reduction.step()))
        .evaluate(reduction.test())
        .canBe(true);
  }

  private SetEvaluator evaluator(boolean loads, Predicate<Expr> isWithinList) {
    return new SetEvaluator((ofNode, key) -> values(ofNode, key, loads), isWithinList, Map.of());
  }

  private ValueSet values(boolean ofNode, String key, boolean loads) {
    PropertyReader.Source source =
        readsColumns ? environment.properties().property(ofNode, key) : null;
    if (source != null && loads) {
      source.expect(source.enoughReads());
    }
    return source != null && source.hasColumn() ? ValueSet.of(source.column()) : ValueSet.ANYTHING;
  }

  /** The test without what only matters for missing values, where none is missing. */
  public static Expr simplify(Expr test, Environment environment) {
    UnaryOperator<Expr> rule =
        part -> {
          PropertyReader.Source source =
              part.as(Operator.IS_NULL) == null ? null : environment.columnOf(part.parts().get(0));
          Expr held = part.as(Operator.NOT) == null ? null : Simplifier.heldBy(part.parts().get(0));
          return source != null && !source.column().facts().gaps()
              ? Expr.Constant.FALSE
              : held != null && isNeverNull(held, environment) ? Expr.of(Operator.NOT, held) : part;
        };
    return test.has(part -> !rule.apply(part).equals(part))
        ? test.rewrite(part -> Simplifier.simplify(rule.apply(part)))
        : test;
  }

  private static boolean isNeverNull(Expr test, Environment environment) {
    if (Stream.of(Operator.AND, Operator.OR, Operator.NOT).anyMatch(one -> test.as(one) != null)) {
      return test.parts().stream().allMatch(part -> isNeverNull(part, environment));
    }
    Linear left =
        Simplifier.isComparison(test) ? Linear.of(test.parts().get(0), environment) : null;
    Linear right = left == null ? null : Linear.of(test.parts().get(1), environment);
    return left != null
        && right != null
        && (left.kind() == right.kind() || (left.kind().isNumber() && right.kind().isNumber()))
        && Stream.of(left, right)
            .allMatch(
                side ->
                    !side.hasStrays()
                        && side.factors().keySet().stream()
                            .noneMatch(key -> key.column().column().facts().gaps()));
  }
}
