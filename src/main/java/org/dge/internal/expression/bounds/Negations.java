package org.dge.internal.expression.bounds;

import java.util.List;
import org.dge.internal.pattern.Conjuncts;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.jspecify.annotations.Nullable;

/**
 * Restates a negated OR, and a loop over a written list, as an AND. It runs on the way to the
 * search only: symmetries go by the conditions as written.
 */
public final class Negations {
  private static final int MOST_ITEMS = 64;

  private Negations() {}

  /** The parts of the condition that must all hold. */
  public static List<Expr> split(Expr condition) {
    // What Cypher evaluates must keep the tests that guard it, or it would fail on more candidates.
    if (condition.has(Expr.Foreign.class::isInstance)) {
      return List.of(condition);
    }
    return Conjuncts.of(
        condition instanceof Expr.Scoped
            ? condition.withParts(test -> asAnd(test, true))
            : asAnd(condition, true));
  }

  private static Expr asAnd(Expr test, boolean wanted) {
    if (test.as(Operator.NOT) != null) {
      return asAnd(test.parts().get(0), !wanted);
    }
    List<Expr> each = test instanceof Expr.Operation operation ? each(operation, wanted) : null;
    return each != null
        ? Expr.of(
            Operator.AND,
            each.stream()
                .map(part -> asAnd(part, wanted && test.as(Operator.NONE) == null))
                .toList())
        : wanted ? test : Expr.of(Operator.NOT, test);
  }

  private static @Nullable List<Expr> each(Expr.Operation test, boolean wanted) {
    return switch (test.operator()) {
      case AND -> wanted ? test.operands() : null;
      case OR -> wanted ? null : test.operands();
      case ALL, NONE -> wanted ? forEachItem(test) : null;
      case ANY -> wanted ? null : forEachItem(test);
      default -> null;
    };
  }

  /** For a list of variables or properties that is written out. Inner loops would multiply. */
  private static @Nullable List<Expr> forEachItem(Expr.Operation loop) {
    Expr local = loop.operand(0);
    Expr.Operation list = loop.operand(1).as(Operator.LIST);
    if (list == null
        || list.operands().size() > MOST_ITEMS
        || loop.elements().stream().anyMatch(element -> !element.isFixed())
        || !list.operands().stream()
            .allMatch(item -> item instanceof Expr.Variable || item instanceof Expr.Property)
        || loop.operand(2).has(part -> part instanceof Expr.Local && !part.equals(local))) {
      return null;
    }
    return list.operands().stream()
        .map(item -> loop.operand(2).rewrite(part -> part.equals(local) ? item : part))
        .toList();
  }
}
