package org.dge.internal.expression.bounds;

import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dge.internal.expression.compile.Constants;
import org.dge.internal.expression.compile.Environment;
import org.dge.internal.expression.compile.Linear;
import org.dge.internal.expression.compile.Sources;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.pattern.Simplifier;
import org.dge.internal.problem.Inequality;
import org.dge.internal.store.load.PropertyReader;
import org.neo4j.values.storable.Values;

/** What the least and the greatest values of columns say about a test. */
public final class ColumnFacts implements Predicate<Expr> {
  private final Environment environment;
  private final boolean loads;

  /** Without {@code loads} it goes by constants alone. */
  public ColumnFacts(Pattern pattern, Sources sources, boolean loads) {
    this.environment = new Environment(pattern, sources);
    this.loads = loads && sources.graph().whole() != null;
  }

  /** Whether the test is true of no elements of the graph. */
  @Override
  public boolean test(Expr written) {
    Expr test = new Constants(environment).fold(written).rewrite(Simplifier::simplify);
    if (test instanceof Expr.Constant constant) {
      return !constant.value().equals(Values.TRUE);
    }
    if (test.as(Operator.AND) != null || test.as(Operator.OR) != null) {
      return test.as(Operator.AND) != null
          ? test.parts().stream().anyMatch(this)
          : test.parts().stream().allMatch(this);
    }
    if (isComparison(test) && test.parts().contains(Expr.Constant.NULL)) {
      return true;
    }
    test.walk(
        part -> {
          PropertyReader.Source source =
              loads && part instanceof Expr.Property property
                  ? environment.properties().property(property.element().isNode(), property.key())
                  : null;
          if (source != null) {
            source.expect(source.enoughReads());
          }
        });
    return loads
        && Inequalities.of(simplify(test, environment), environment).inequalities().stream()
            .anyMatch(ColumnFacts::isOutOfRange);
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
    if (test.as(Operator.AND) != null || test.as(Operator.OR) != null) {
      return test.parts().stream().allMatch(part -> isNeverNull(part, environment));
    }
    Linear left = isComparison(test) ? Linear.of(test.parts().get(0), environment) : null;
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

  private static boolean isComparison(Expr test) {
    return Stream.of(Operator.LESS, Operator.AT_MOST, Operator.EQUAL, Operator.UNEQUAL)
        .anyMatch(operator -> test.as(operator) != null);
  }

  private static boolean isOutOfRange(Inequality fact) {
    double least = fact.low() == null ? 0 : fact.low().column().column().facts().least();
    double most = fact.high() == null ? 0 : fact.high().column().column().facts().most();
    return fact.keys().noneMatch(key -> key.column().column().facts().strays())
        && least > fact.slope().upper(most);
  }
}
