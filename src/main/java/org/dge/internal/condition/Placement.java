package org.dge.internal.condition;

import java.util.Set;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;

/** Decides which conditions Cypher must evaluate as a whole. */
final class Placement {
  private static final Set<Operator> CONNECTIVES =
      Set.of(Operator.OR, Operator.XOR, Operator.AND, Operator.NOT);

  private Placement() {}

  /** Whether some part that only Cypher knows depends on the match, or is itself a predicate. */
  static boolean needsCypher(Expr condition, Pattern pattern) {
    return condition instanceof Expr.Foreign || hasVaryingForeign(condition, pattern);
  }

  /**
   * Whether the engine can evaluate the condition from values that Cypher computes per element.
   * Under a connective it cannot: another operand may be what keeps a value from failing.
   */
  static boolean splitsByElement(Expr condition, Pattern pattern) {
    return !(condition instanceof Expr.Foreign) && valuesSplit(condition, pattern);
  }

  private static boolean valuesSplit(Expr expr, Pattern pattern) {
    if (!(expr instanceof Expr.Operation operation)) {
      return !(expr instanceof Expr.Foreign) || expr.elements(pattern).size() <= 1;
    }
    if (CONNECTIVES.contains(operation.operator())
        && (operation.operator() != Operator.NOT
            || operation.operands().get(0) instanceof Expr.Foreign)) {
      return !hasVaryingForeign(expr, pattern);
    }
    for (Expr operand : operation.operands()) {
      if (!valuesSplit(operand, pattern)) {
        return false;
      }
    }
    return true;
  }

  private static boolean hasVaryingForeign(Expr expr, Pattern pattern) {
    if (!(expr instanceof Expr.Operation operation)) {
      return expr instanceof Expr.Foreign && !expr.elements(pattern).isEmpty();
    }
    for (Expr operand : operation.operands()) {
      if (hasVaryingForeign(operand, pattern)
          || (operand instanceof Expr.Foreign && CONNECTIVES.contains(operation.operator()))) {
        return true;
      }
    }
    return false;
  }
}
