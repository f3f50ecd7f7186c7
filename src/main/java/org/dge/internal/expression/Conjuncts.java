package org.dge.internal.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;

/**
 * Splits a condition into parts that must all hold, so that each prunes as early as it can. It runs
 * on the way to the search only: symmetries go by the conditions as written.
 */
final class Conjuncts {
  private static final int MOST_ITEMS = 64;

  private Conjuncts() {}

  static List<Expr> of(Expr condition) {
    // An error in Cypher fails the call on any candidate, so nothing may lose what guards it.
    if (condition.has(Expr.Foreign.class::isInstance)) {
      return List.of(condition);
    }
    List<Expr> parts = new ArrayList<>();
    add(condition, true, parts);
    Set<Element> whole = parts.size() == 1 ? Set.of() : condition.elements();
    return parts.stream().map(part -> part.asPartOfOneOn(whole)).toList();
  }

  private static void add(Expr test, boolean wanted, List<Expr> parts) {
    Expr.Operation not = test.as(Operator.NOT);
    List<Expr> each = test instanceof Expr.Operation operation ? each(operation, wanted) : null;
    if (not != null) {
      add(not.operand(0), !wanted, parts);
    } else if (each != null) {
      each.forEach(part -> add(part, wanted && test.as(Operator.NONE) == null, parts));
    } else {
      parts.add(wanted ? test : Expr.of(Operator.NOT, test));
    }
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
