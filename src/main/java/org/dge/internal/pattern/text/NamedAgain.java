package org.dge.internal.pattern.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.pattern.PatternBuilder;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;

/** Resolves a relationship that a later clause names again. */
final class NamedAgain {
  private final Context context;
  private final Tokens tokens;
  private final PatternBuilder builder;

  /** For each relationship variable, the last clause that has named it. */
  private final Map<String, Integer> namedIn = new HashMap<>();

  private int clause;

  NamedAgain(Context context, PatternBuilder builder) {
    this.context = context;
    this.tokens = context.tokens();
    this.builder = builder;
  }

  void endClause() {
    clause++;
  }

  void note(String name) {
    namedIn.put(name, clause);
  }

  /**
   * The relationship outside the repeated parts that an earlier clause has named as the arrow does,
   * or null.
   */
  @Nullable Element known(@Nullable Arrow arrow) {
    int name = arrow == null || !tokens.is(arrow.body(), "[") ? -1 : arrow.body() + 1;
    return context.variable(name) instanceof Expr.Variable variable
            && !variable.element().isNode()
            && namedIn.getOrDefault(tokens.name(name), -1) < clause
        ? variable.element()
        : null;
  }

  /**
   * The vertex that such an arrow has on its left, or given that, on its right. It is -1 if that is
   * open.
   */
  int endOfKnown(@Nullable Arrow arrow, int left) {
    Element known = known(arrow);
    Pattern.Relationship link = known == null ? null : builder.relationship(known);
    if (link == null || arrow == null) {
      return -1;
    }
    if (left >= 0) {
      return left == link.start() ? link.end() : left == link.end() ? link.start() : -1;
    }
    Expr right = context.variable(arrow.end() + 1);
    int other =
        right instanceof Expr.Variable variable && variable.element().isNode()
            ? endOfKnown(arrow, variable.element().index())
            : -1;
    return other >= 0 || !arrow.directed() || !link.directed()
        ? other
        : arrow.reversed() ? link.end() : link.start();
  }

  /**
   * It is one relationship of the pattern if it has the same ends. Otherwise it is a second that
   * equals the first.
   */
  Element add(Element first, Pattern.Relationship fresh) {
    Pattern.Relationship old = builder.relationship(first);
    boolean sameWay = old.start() == fresh.start() && old.end() == fresh.end();
    if (sameWay
        || (old.start() == fresh.end()
            && old.end() == fresh.start()
            && !(old.directed() && fresh.directed()))) {
      Pattern.Relationship lead = old.directed() ? old : fresh;
      builder.replace(
          first,
          new Pattern.Relationship(
              old.key(),
              lead.start(),
              lead.end(),
              LabelExpr.allOf(List.of(old.types(), fresh.types())),
              lead.directed()));
      return first;
    }
    Element second = builder.checkLimits(builder.addHiddenRelationship(fresh));
    builder.require(Expr.of(Operator.EQUAL, new Expr.Variable(first), new Expr.Variable(second)));
    return second;
  }
}
