package org.dge.internal.query.tree;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.Values;

/** What every expression can be asked, and how it is rewritten. */
public final class Exprs {
  public static final Expr TRUE = new Expr.Literal(Values.TRUE);
  public static final Expr NULL = new Expr.Literal(Values.NO_VALUE);

  private static final Set<Fn> COMPARISONS =
      EnumSet.of(Fn.EQUAL, Fn.UNEQUAL, Fn.LESS, Fn.AT_MOST, Fn.IS_NULL, Fn.APART);

  private Exprs() {}

  /** The symbols that it takes from outside. */
  public static Set<Symbol> reads(Expr expr) {
    return reads(List.of(expr));
  }

  public static Set<Symbol> reads(Collection<Expr> exprs) {
    Set<Symbol> symbols = new LinkedHashSet<>();
    exprs.forEach(expr -> addReads(expr, symbols));
    return symbols;
  }

  public static boolean readsAny(Expr expr, Collection<Symbol> symbols) {
    return !Collections.disjoint(reads(expr), symbols);
  }

  /** The expression and all within it, but not the bodies of subqueries. */
  public static Stream<Expr> parts(Expr expr) {
    List<Expr> parts = new ArrayList<>(List.of(expr));
    for (int next = 0; next < parts.size(); next++) {
      parts.addAll(parts.get(next).operands());
    }
    return parts.stream();
  }

  public static boolean has(Expr expr, Predicate<Expr> test) {
    if (test.test(expr)) {
      return true;
    }
    for (Expr operand : expr.operands()) {
      if (has(operand, test)) {
        return true;
      }
    }
    return false;
  }

  /** Whether it holds a loop or a subquery, and so may take long. */
  public static boolean isCostly(Expr expr) {
    return has(expr, part -> part instanceof Expr.Subquery || !part.locals().isEmpty());
  }

  /** Replaces the outermost parts for which {@code other} gives an expression. */
  public static Expr replace(Expr expr, Function<Expr, @Nullable Expr> other) {
    Expr replaced = other.apply(expr);
    return replaced != null ? replaced : mapOperands(expr, operand -> replace(operand, other));
  }

  public static Expr substitute(Expr expr, Map<Symbol, Expr> values) {
    return replace(expr, part -> part instanceof Expr.Ref ref ? values.get(ref.symbol()) : null);
  }

  /** Applies the rule to each part, the innermost first. */
  public static Expr rewrite(Expr expr, UnaryOperator<Expr> rule) {
    return rule.apply(mapOperands(expr, operand -> rewrite(operand, rule)));
  }

  /** The conditions that must all be true for this one to be. */
  public static List<Expr> conjuncts(Expr condition) {
    if (!condition.is(Fn.AND)) {
      return condition.equals(TRUE) ? List.of() : List.of(condition);
    }
    return condition.operands().stream().flatMap(operand -> conjuncts(operand).stream()).toList();
  }

  public static Expr and(List<Expr> conditions) {
    return conditions.isEmpty()
        ? TRUE
        : conditions.size() == 1 ? conditions.get(0) : Fn.AND.of(conditions);
  }

  /** The integer that it spells, or null. */
  public static @Nullable Long integer(Expr expr) {
    return expr instanceof Expr.Literal literal && literal.value() instanceof IntegralValue number
        ? number.longValue()
        : null;
  }

  /** Whether the condition is certain not to fail, on any data. */
  public static boolean neverFails(Expr test) {
    if (test.is(Fn.AND) || test.is(Fn.OR) || test.is(Fn.NOT)) {
      return test.operands().stream().allMatch(Exprs::neverFails);
    }
    return test instanceof Expr.HasLabels labels
        ? isElement(labels.owner())
        : test instanceof Expr.Call call
            && COMPARISONS.contains(call.function())
            && test.operands().stream().allMatch(Exprs::isPlainValue);
  }

  private static boolean isPlainValue(Expr value) {
    return value instanceof Expr.Property property
        ? isElement(property.owner())
        : value.operands().isEmpty() && !(value instanceof Expr.Subquery);
  }

  private static boolean isElement(Expr value) {
    return value instanceof Expr.Ref ref && ref.symbol().kind() != Symbol.Kind.VALUE;
  }

  private static Expr mapOperands(Expr expr, UnaryOperator<Expr> change) {
    return expr.operands().isEmpty()
        ? expr
        : expr.with(expr.operands().stream().map(change).toList());
  }

  private static void addReads(Expr expr, Set<Symbol> symbols) {
    if (expr instanceof Expr.Ref ref) {
      symbols.add(ref.symbol());
    }
    for (Expr operand : expr.operands()) {
      addReads(operand, symbols);
    }
    expr.locals().forEach(symbols::remove);
  }
}
