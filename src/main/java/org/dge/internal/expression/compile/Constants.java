package org.dge.internal.expression.compile;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.dge.internal.expression.evaluate.Cost;
import org.dge.internal.expression.evaluate.Evaluator;
import org.dge.internal.expression.evaluate.Unsupported;
import org.dge.internal.expression.evaluate.ValueError;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.VirtualValues;

/** Evaluates the parts of a condition that read nothing of a match, once. */
public final class Constants {
  private static final Set<Operator> CONNECTIVES =
      EnumSet.of(Operator.OR, Operator.XOR, Operator.AND, Operator.NOT);

  private static final int FREE_STEPS = 1 << 16;

  private final Environment environment;
  private final Map<List<?>, Expr> fromCypher = new HashMap<>();

  public Constants(Environment environment) {
    this.environment = environment;
  }

  public Expr fold(Expr condition) {
    return condition instanceof Expr.Scoped
        ? condition.withParts(this::fold)
        : fold(condition, true);
  }

  public Expr fold(Expr expr, boolean isTest) {
    if (!(expr instanceof Expr.Operation || expr instanceof Expr.Foreign)) {
      return expr;
    }
    if (isClosed(expr, Integer.MAX_VALUE)) {
      return evaluate(expr, isTest);
    }
    if (!(expr instanceof Expr.Operation operation)) {
      return expr;
    }
    int[] position = {0};
    return operation.withParts(part -> fold(part, isTest(operation, position[0]++)));
  }

  private static boolean isTest(Expr.Operation operation, int position) {
    Operator operator = operation.operator();
    return switch (operator) {
      case CASE -> position % 2 == 0 && position < operation.operands().size() - 1;
      case ALL_REDUCE -> position == 5;
      default -> CONNECTIVES.contains(operator) || (operator.localPosition() == 0 && position == 2);
    };
  }

  /** Loop variables from {@code ownLevel} on belong to loops within the expression. */
  private static boolean isClosed(Expr expr, int ownLevel) {
    if (expr instanceof Expr.Local local) {
      return local.level() >= ownLevel;
    }
    if (!(expr instanceof Expr.Operation
        || (expr instanceof Expr.Foreign foreign && !foreign.source().random()))) {
      return expr instanceof Expr.Constant;
    }
    boolean loops =
        expr instanceof Expr.Operation operation && operation.operator().localPosition() >= 0;
    int level = loops ? Math.min(ownLevel, ((Expr.Local) expr.parts().get(0)).level()) : ownLevel;
    for (Expr part : expr.parts()) {
      if (!isClosed(part, level)) {
        return false;
      }
    }
    return true;
  }

  private Expr evaluate(Expr expr, boolean isTest) {
    try {
      Evaluator evaluator =
          new Compiler(environment, new Compiler.Shared(element -> List.of()), true).compile(expr);
      AnyValue value = evaluator.evaluate(environment.layout().newBinding(environment.meter()));
      // A long range takes no room until it is read, as a constant's members would be.
      long modest = FREE_STEPS + value.estimatedHeapUsage();
      return Cost.weigh(value, modest, environment.meter()) > modest ? expr : Expr.constant(value);
    } catch (ValueError deferred) {
      return expr;
    } catch (StackOverflowError tooDeep) {
      throw Cost.tooLarge();
    } catch (Unsupported foreign) {
      // Only as a test does Cypher take a pattern.
      Expr value =
          isTest
              ? Expr.of(
                  Operator.CASE,
                  expr,
                  Expr.Constant.TRUE,
                  Expr.of(Operator.NOT, expr),
                  Expr.Constant.FALSE,
                  Expr.Constant.NULL)
              : expr;
      Supplier<Expr> ask =
          () -> {
            try {
              return Expr.constant(
                  new Delegate(environment, List.of(), value)
                      .evaluate(List.of(VirtualValues.EMPTY_LIST))[0]);
            } catch (CypherFailure deferred) {
              return expr;
            }
          };
      return value instanceof Expr.Foreign text
          ? fromCypher.computeIfAbsent(
              List.of(text.source().text(), text.arguments()), unused -> ask.get())
          : ask.get();
    }
  }
}
