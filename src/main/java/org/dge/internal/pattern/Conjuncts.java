package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.dge.internal.problem.Element;

/** The one place where a condition is split at AND, so that each part prunes as early as it can. */
public final class Conjuncts {
  private Conjuncts() {}

  /** Conditions that together mean the same. Each keeps the scope of the whole. */
  public static List<Expr> of(Expr condition) {
    if (condition instanceof Expr.Scoped scoped) {
      return of(scoped.test()).stream().map(part -> part.forEach(scoped.over())).toList();
    } else if (condition.as(Operator.AND) == null) {
      return condition.equals(Expr.Constant.TRUE) ? List.of() : List.of(condition);
    }
    Set<Element> whole = condition.elements();
    List<Expr> parts = new ArrayList<>();
    condition
        .parts()
        .forEach(operand -> of(operand).forEach(part -> parts.add(part.asPartOfOneOn(whole))));
    return parts;
  }
}
