package org.dge.internal.cypher.bind;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dge.internal.cypher.syntax.Declined;
import org.dge.internal.cypher.syntax.Syntax;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Measure;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/** Binds one {@code WITH} or {@code RETURN}, with its order, its limits and its {@code WHERE}. */
final class ProjectionBinder {
  private final Scope before;
  private final List<Operator> operators = new ArrayList<>();
  private final Map<String, Expr> columns = new LinkedHashMap<>();
  private final List<Measure> measures = new ArrayList<>();

  /** For a clause that groups, the symbol that each key's expression has afterwards. */
  private final Map<Expr, Symbol> keys = new LinkedHashMap<>();

  private boolean groups;

  ProjectionBinder(Syntax clause, Scope before) {
    this.before = before;
    Syntax items = clause.get("returnItems");
    Map<String, Expr> values = new LinkedHashMap<>();
    if (keepsAll(items)) {
      values.putAll(before.names());
    }
    ExprBinder binder = new ExprBinder(before, measures);
    for (Syntax item : items.list("items")) {
      values.put(nameOf(item), binder.bind(item.get("expression")));
    }
    groups = !measures.isEmpty() || clause.flag("distinct");
    if (keepsAll(items) && !before.constants().isEmpty() && (groups || clause.is("Return"))) {
      throw new Declined("a subquery groups by *, or returns it");
    }
    if (groups) {
      group(values);
    }
    values.forEach(
        (name, value) -> columns.put(name, named(name, regrouped(value, !keys.isEmpty()))));
    if (before.constants().stream()
        .anyMatch(name -> values.containsKey(name) && !values.get(name).equals(before.get(name)))) {
      throw new Declined("a subquery binds an imported name again");
    }
    cut(clause, values);
  }

  List<Operator> operators() {
    return operators;
  }

  Map<String, Expr> columns() {
    return columns;
  }

  Scope scopeAfter() {
    Map<String, Expr> own = new LinkedHashMap<>(columns);
    own.keySet().removeAll(before.constants());
    return before.importing(before.constants()).with(own);
  }

  private static boolean keepsAll(Syntax items) {
    Syntax type = items.find("projectionType");
    return type == null ? items.flag("includeExisting") : !type.is("FreeProjection");
  }

  private static String nameOf(Syntax item) {
    if (item.is("AliasedReturnItem")) {
      return item.name("variable");
    }
    Syntax value = item.get("expression");
    return value.is("Variable")
        ? value.text("name")
        : value.is("MapProjection") ? value.name("name") : item.text("inputText");
  }

  private void group(Map<String, Expr> values) {
    List<Symbol> measured = measures.stream().map(Measure::symbol).toList();
    values.forEach(
        (name, value) -> {
          if (!Exprs.readsAny(value, measured)) {
            Symbol old = value.asSymbol();
            keys.putIfAbsent(
                value,
                old == null ? Symbol.value(name) : new Symbol(name, old.kind(), old.isNullable()));
          }
        });
    operators.add(
        new Operator.Aggregate(
            keys.entrySet().stream()
                .map(key -> new Operator.Project(key.getValue(), key.getKey()))
                .toList(),
            List.copyOf(measures)));
  }

  /** The expression in terms of what a group has. */
  private Expr regrouped(Expr value, boolean mayReadImports) {
    if (!groups) {
      return value;
    }
    // A constant stays one even if it is also a key, since a percentile is read before any row.
    Expr regrouped =
        Exprs.replace(
            value,
            part ->
                keys.containsKey(part)
                        && !(part instanceof Expr.Literal || part instanceof Expr.Parameter)
                    ? keys.get(part).ref()
                    : null);
    Set<Symbol> unknown = Exprs.reads(regrouped);
    operators.forEach(operator -> operator.gives().forEach(unknown::remove));
    // Beside a total, the server takes an imported name for a key, and so gives no row for nothing.
    if (mayReadImports) {
      unknown.removeAll(Exprs.reads(before.constants().stream().map(before::get).toList()));
    }
    if (!unknown.isEmpty()) {
      throw new Declined(
          "an expression beside an aggregate reads " + unknown + ", which is no key");
    }
    return regrouped;
  }

  /** A named value is computed once. A pattern's own lists and paths are only views. */
  private Expr named(String name, Expr value) {
    if (value instanceof Expr.Ref || value instanceof Expr.Members || value instanceof Expr.Path) {
      return value;
    }
    Symbol symbol = Symbol.value(name);
    operators.add(new Operator.Project(symbol, value));
    return symbol.ref();
  }

  private void cut(Syntax clause, Map<String, Expr> values) {
    List<Operator.SortKey> order = new ArrayList<>();
    Syntax orderBy = clause.find("orderBy");
    for (Syntax item : orderBy == null ? List.<Syntax>of() : orderBy.list("sortItems")) {
      order.add(
          new Operator.SortKey(
              after(item.get("expression"), clause, values), item.is("DescSortItem")));
    }
    Expr skip = constant(clause.find("skip"));
    Expr limit = constant(clause.find("limit"));
    if (!order.isEmpty() || skip != null || limit != null) {
      operators.add(new Operator.Top(order, skip, limit));
    }
    Syntax where = clause.find("where");
    if (where != null) {
      operators.add(new Operator.Filter(after(where.get("expression"), clause, values)));
    }
  }

  private static @Nullable Expr constant(@Nullable Syntax count) {
    Expr bound = count == null ? null : new ExprBinder(Scope.EMPTY).bind(count.get("expression"));
    if (bound != null && Exprs.has(bound, Expr.Subquery.class::isInstance)) {
      throw new Declined("a SKIP or a LIMIT holds a subquery");
    }
    return bound;
  }

  /** Binds what sees both the new names and those that the clause drops. */
  private Expr after(Syntax expression, Syntax clause, Map<String, Expr> values) {
    Map<Syntax, Expr> repeated = new HashMap<>();
    for (Syntax item : clause.get("returnItems").list("items")) {
      Syntax written = item.get("expression");
      if (expression.descendants().anyMatch(written::equals)) {
        // The server may or may not take such a repeated item for its alias.
        if (written.variables().stream()
            .anyMatch(
                name ->
                    values.containsKey(name)
                        && before.find(name) != null
                        && !values.get(name).equals(before.find(name)))) {
          throw new Declined("an ORDER BY or a WHERE repeats an item whose names it has changed");
        }
        if (expression.equals(written) && !written.is("Variable")) {
          repeated.put(written, requireNonNull(columns.get(nameOf(item))));
        }
      }
    }
    if (repeated.containsKey(expression)) {
      return requireNonNull(repeated.get(expression));
    }
    // A name that is only passed on keeps its old meaning, so that repeated items are found.
    Map<String, Expr> renamed = new LinkedHashMap<>(columns);
    renamed.keySet().removeIf(name -> Objects.equals(values.get(name), before.find(name)));
    if (groups && hidesDroppedName(expression)) {
      throw new Declined("a subquery uses a name that its clause has grouped away");
    }
    return regrouped(
        new ExprBinder(before.with(renamed), new ArrayList<>(measures)).bind(expression), true);
  }

  private boolean hidesDroppedName(Syntax expression) {
    return expression
        .descendants()
        .filter(node -> node.is("NodePattern") || node.is("RelationshipPattern"))
        .flatMap(node -> node.variables().stream())
        .anyMatch(name -> before.find(name) != null && scopeAfter().find(name) == null);
  }
}
