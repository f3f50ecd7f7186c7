package org.dge.internal.expression;

import java.util.List;
import org.dge.internal.column.Column;
import org.dge.internal.control.DgeException;
import org.dge.internal.expression.compile.Compiler;
import org.dge.internal.expression.compile.Constants;
import org.dge.internal.expression.compile.Environment;
import org.dge.internal.expression.compile.Evaluation;
import org.dge.internal.expression.compile.PlainWriter;
import org.dge.internal.expression.compile.Primitives;
import org.dge.internal.expression.evaluate.Cost;
import org.dge.internal.expression.evaluate.Evaluator;
import org.dge.internal.expression.evaluate.Locals;
import org.dge.internal.expression.evaluate.Unsupported;
import org.dge.internal.expression.evaluate.ValueError;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Fields;
import org.dge.internal.problem.Binding;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** An expression that a query reads of each match, with quick ways to its plain numbers. */
public final class MatchValue {
  /** In place of a whole number that is not known. */
  public static final long NO_WHOLE = Primitives.NO_LONG;

  private final Expr expr;
  private final int steps;
  private final Evaluator evaluator;
  private final List<Compiler.PropertyRead> properties;
  private final Primitives.@Nullable Code code;

  /** It gets the columns that pay for so many matches. Throws if it needs Cypher. */
  MatchValue(Expr written, double matches, Environment environment, Compiler compiler) {
    this.expr = new Constants(environment).fold(written, false);
    this.steps = expr.size();
    try {
      this.evaluator = compiler.compileLazily(expr);
    } catch (Unsupported foreign) {
      throw new DgeException(
          "Only Cypher can evaluate `"
              + Fields.shorten(new PlainWriter(environment.pattern()).describe(written))
              + "`.");
    }
    this.properties = compiler.properties();
    properties.forEach(
        read ->
            read.source().expect((long) Math.min(matches, (double) read.source().enoughReads())));
    this.code =
        environment.tuning().uses(Evaluation.PRIMITIVES)
            ? new Primitives(environment).value(expr)
            : null;
  }

  public Expr expr() {
    return expr;
  }

  /**
   * Whether it reads the store, so that only the caller's thread may ask, within the load stage.
   */
  public boolean needsLoading() {
    return properties.stream().anyMatch(read -> !read.source().hasColumn());
  }

  public AnyValue of(Binding match) {
    match.meter.tick(steps);
    try {
      return evaluator.evaluate(match);
    } catch (ValueError error) {
      throw new DgeException("An expression cannot be evaluated: " + error.getMessage());
    } catch (StackOverflowError tooDeep) {
      throw Cost.tooLarge();
    }
  }

  /** The kind of its quick values. */
  public Column.Kind kind() {
    return code == null || (code.kind() == Column.Kind.FLOAT && code.mixed())
        ? Column.Kind.OBJECT
        : code.kind();
  }

  /** The bits of a value of that kind, unless that is a float. */
  public long whole(Binding match) {
    return code == null ? NO_WHOLE : code.longs().applyAsLong(match);
  }

  /** A number that is in the order of the values, and for a number equal to it, or else NaN. */
  public double real(Binding match) {
    return code == null ? Double.NaN : code.reals().applyAsDouble(match);
  }

  /** Gives an aggregate its value, for the expressions that read it. */
  public static void setAggregate(int aggregate, AnyValue value, Binding match) {
    Locals.of(match).values[aggregate] = value;
  }
}
