package org.dge.internal.cypher.bind;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dge.internal.cypher.syntax.Declined;
import org.dge.internal.cypher.syntax.Grammar;
import org.dge.internal.cypher.syntax.Syntax;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/** Binds clauses one after another. A clause that it declines leaves it as it was. */
public final class Binder {
  private final List<Operator> operators = new ArrayList<>();
  private Scope scope;
  private @Nullable Map<String, Expr> returned;

  /** A query's pipeline, and its columns, which are null if it returns nothing. */
  record Bound(List<Operator> body, @Nullable Map<String, Expr> columns) {}

  public Binder(Scope scope) {
    this.scope = scope;
  }

  public List<Operator> operators() {
    return List.copyOf(operators);
  }

  public Scope scope() {
    return scope;
  }

  /** The columns by name, once a {@code RETURN} is bound. */
  public @Nullable Map<String, Expr> returned() {
    return returned;
  }

  /** Takes a clause or a whole {@code UNION}. Throws {@link Declined} unless all of it is known. */
  public void add(Syntax clause) {
    Grammar.requireKnown(clause);
    addKnown(clause);
  }

  /**
   * Takes a declined {@code MATCH} with just those conditions of its {@code WHERE} that are known,
   * and that cannot fail. Returns false if that is not enough.
   */
  public boolean addWithoutUnknownConditions(Syntax clause) {
    if (!clause.is("Match") || clause.flag("optional")) {
      return false;
    }
    Map<String, Object> fields = new HashMap<>(clause.fields());
    fields.remove("where");
    try {
      add(new Syntax(clause.kind(), fields));
    } catch (Declined declined) {
      return false;
    }
    addKnownConjuncts(clause.get("where").get("expression"));
    return true;
  }

  private void addKnownConjuncts(Syntax condition) {
    if (condition.is("And")) {
      addKnownConjuncts(condition.get("lhs"));
      addKnownConjuncts(condition.get("rhs"));
      return;
    }
    try {
      Grammar.requireKnown(condition);
      Expr test = new ExprBinder(scope).bind(condition);
      if (Exprs.neverFails(test)) {
        operators.add(new Operator.Filter(test));
      }
    } catch (Declined leftToCypher) {
      // Cypher tests the whole condition again.
    }
  }

  static Bound query(Syntax query, Scope scope) {
    return query(query, unused -> scope);
  }

  /** {@code scopes} gives the scope that each branch starts in. */
  private static Bound query(Syntax query, Function<Syntax, Scope> scopes) {
    if (!query.is("SingleQuery")) {
      return union(query, scopes);
    }
    Binder inner = new Binder(scopes.apply(query));
    query.list("clauses").forEach(inner::addKnown);
    return new Bound(inner.operators(), inner.returned);
  }

  private void addKnown(Syntax clause) {
    switch (clause.kind()) {
      case "Match" -> {
        PatternBinder pattern = new PatternBinder(scope, clause.flag("optional"));
        clause.get("pattern").list("patternParts").forEach(pattern::addPart);
        Syntax where = clause.find("where");
        operators.add(pattern.match(where == null ? null : where.get("expression")));
        scope = pattern.scopeAfter();
      }
      case "With", "Return" -> {
        ProjectionBinder projection = new ProjectionBinder(clause, scope);
        operators.addAll(projection.operators());
        scope = projection.scopeAfter();
        returned = clause.is("Return") ? projection.columns() : null;
      }
      case "Unwind" -> {
        Symbol item = Symbol.value(clause.name("variable"));
        operators.add(
            new Operator.Unwind(item, new ExprBinder(scope).bind(clause.get("expression"))));
        scope = scope.with(clause.name("variable"), item.ref());
      }
      case "ScopeClauseSubqueryCall", "ImportingWithSubqueryCall" -> call(clause);
      case "UnionAll", "UnionDistinct" -> {
        Bound union = query(clause, scope);
        operators.addAll(union.body);
        returned = union.columns;
      }
      default -> throw new Declined("dge does not evaluate the server's " + clause.kind());
    }
  }

  private void call(Syntax clause) {
    Syntax inner = clause.get("innerQuery");
    Scope outer = scope;
    Scope imported =
        clause.is("ImportingWithSubqueryCall")
            ? Scope.EMPTY
            : outer.importing(
                clause.flag("isImportingAll")
                    ? outer.names().keySet()
                    : clause.list("importedVariables").stream().map(v -> v.text("name")).toList());
    if (inner.variables().stream()
        .anyMatch(name -> outer.constants().contains(name) && imported.find(name) == null)) {
      throw new Declined("a nested subquery uses a name that it does not import");
    }
    Bound bound =
        query(
            inner,
            branch ->
                clause.is("ImportingWithSubqueryCall") && imports(branch.list("clauses").get(0))
                    ? new Scope(outer.names(), Set.of())
                    : imported);
    Map<String, Expr> columns = columnsOf(bound);
    if (columns.keySet().stream().anyMatch(name -> outer.find(name) != null)) {
      throw new Declined("a subquery returns a name that is bound outside");
    }
    List<Symbol> given = symbolsFor(columns);
    operators.add(
        new Operator.Apply(
            List.of(new Operator.Branch(bound.body, List.copyOf(columns.values()))),
            given,
            clause.flag("optional")));
    scope = outer.with(byName(given));
  }

  private static boolean imports(Syntax first) {
    if (first.is("With") && !first.get("withType").is("DefaultWith")) {
      throw new Declined("a subquery begins with a short form of WITH");
    }
    return first.is("With")
        && first.get("returnItems").list("items").stream()
            .allMatch(
                item ->
                    item.get("expression").is("Variable")
                        && (item.find("variable") == null
                            || item.get("variable").equals(item.get("expression"))));
  }

  private static Bound union(Syntax union, Function<Syntax, Scope> scopes) {
    Bound left = query(union.get("lhs"), scopes);
    Bound right = query(union.get("rhs"), scopes);
    Set<String> names = columnsOf(left).keySet();
    if (!names.equals(columnsOf(right).keySet())) {
      throw new Declined("the branches of a UNION have different columns");
    }
    List<Symbol> given = symbolsFor(columnsOf(left));
    Operator all =
        new Operator.Apply(
            Stream.of(left, right)
                .map(
                    side ->
                        new Operator.Branch(
                            side.body, names.stream().map(columnsOf(side)::get).toList()))
                .toList(),
            given,
            false);
    if (union.is("UnionAll")) {
      return new Bound(List.of(all), byName(given));
    }
    List<Operator.Project> keys =
        given.stream()
            .map(symbol -> new Operator.Project(Symbol.value(symbol.toString()), symbol.ref()))
            .toList();
    return new Bound(
        List.of(all, new Operator.Aggregate(keys, List.of())),
        byName(keys.stream().map(Operator.Project::symbol).toList()));
  }

  static Map<String, Expr> columnsOf(Bound query) {
    if (query.columns == null) {
      throw new Declined("a subquery returns nothing");
    }
    return query.columns;
  }

  private static List<Symbol> symbolsFor(Map<String, Expr> columns) {
    return columns.keySet().stream().map(Symbol::value).toList();
  }

  private static Map<String, Expr> byName(List<Symbol> symbols) {
    Map<String, Expr> named = new LinkedHashMap<>();
    symbols.forEach(symbol -> named.put(symbol.toString(), symbol.ref()));
    return named;
  }
}
