package org.dge.internal.cypher.bind;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dge.internal.cypher.syntax.Declined;
import org.dge.internal.cypher.syntax.Syntax;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Measure;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;

/** Binds the expressions of one scope. */
final class ExprBinder {
  private static final Map<String, Fn> BINARY =
      Map.ofEntries(
          Map.entry("And", Fn.AND),
          Map.entry("Or", Fn.OR),
          Map.entry("Xor", Fn.XOR),
          Map.entry("Equals", Fn.EQUAL),
          Map.entry("NotEquals", Fn.UNEQUAL),
          Map.entry("LessThan", Fn.LESS),
          Map.entry("LessThanOrEqual", Fn.AT_MOST),
          Map.entry("In", Fn.IN),
          Map.entry("StartsWith", Fn.STARTS_WITH),
          Map.entry("EndsWith", Fn.ENDS_WITH),
          Map.entry("Contains", Fn.CONTAINS),
          Map.entry("RegexMatch", Fn.MATCHES),
          Map.entry("Add", Fn.ADD),
          Map.entry("Subtract", Fn.SUBTRACT),
          Map.entry("Multiply", Fn.MULTIPLY),
          Map.entry("Divide", Fn.DIVIDE),
          Map.entry("Modulo", Fn.MODULO),
          Map.entry("Pow", Fn.POWER),
          Map.entry("Concatenate", Fn.CONCATENATE));

  private final Scope scope;

  /** Where aggregates go, or null where none may stand. */
  private final @Nullable List<Measure> measures;

  ExprBinder(Scope scope) {
    this(scope, null);
  }

  ExprBinder(Scope scope, @Nullable List<Measure> measures) {
    this.scope = scope;
    this.measures = measures;
  }

  Expr bind(Syntax node) {
    Fn binary = BINARY.get(node.kind());
    if (binary != null) {
      return binary.of(part(node, "lhs"), part(node, "rhs"));
    }
    return switch (node.kind()) {
      case "Variable" -> scope.get(node.text("name"));
      case "ExplicitParameter" -> new Expr.Parameter(node.text("name"));
      case "GreaterThan" -> Fn.LESS.of(part(node, "rhs"), part(node, "lhs"));
      case "GreaterThanOrEqual" -> Fn.AT_MOST.of(part(node, "rhs"), part(node, "lhs"));
      case "Ands" -> Fn.AND.of(parts(node, "exprs"));
      case "Not" -> Fn.NOT.of(part(node, "rhs"));
      case "UnarySubtract" -> Fn.SUBTRACT.of(Expr.integer(0), part(node, "rhs"));
      case "IsNull" -> Fn.IS_NULL.of(part(node, "lhs"));
      case "IsNotNull" -> Fn.NOT.of(Fn.IS_NULL.of(part(node, "lhs")));
      case "ListLiteral" -> Fn.LIST.of(parts(node, "expressions"));
      case "MapExpression" -> map(entries(node));
      case "MapProjection" -> mapProjection(node);
      case "Property" -> new Expr.Property(part(node, "map"), node.name("propertyKey"));
      case "ContainerIndex" -> Fn.INDEX.of(part(node, "expr"), part(node, "idx"));
      case "ListSlice" ->
          Fn.SLICE.of(
              part(node, "list"),
              partOr(node, "from", Expr.integer(0)),
              partOr(node, "to", Expr.integer(Integer.MAX_VALUE)));
      case "LabelExpressionPredicate" ->
          new Expr.HasLabels(part(node, "entity"), labels(node.get("labelExpression")));
      case "CountStar" -> measure(Measure.Kind.COUNT, false, Exprs.TRUE, Exprs.NULL);
      case "FunctionInvocation" -> function(node);
      case "CaseExpression" -> choice(node);
      case "ListComprehension",
          "AllIterablePredicate",
          "AnyIterablePredicate",
          "NoneIterablePredicate",
          "SingleIterablePredicate" ->
          loop(node);
      case "ReduceExpression" -> fold(node);
      case "PatternExpression", "PatternComprehension" -> pattern(node);
      case "ExistsExpression" -> subquery(Expr.Subquery.Form.EXISTS, node);
      case "CountExpression" -> subquery(Expr.Subquery.Form.COUNT, node);
      case "CollectExpression" -> subquery(Expr.Subquery.Form.COLLECT, node);
      default -> new Expr.Literal(literal(node));
    };
  }

  /** The keys and values of a map that is written out. */
  Map<String, Expr> entries(Syntax map) {
    Map<String, Expr> entries = new LinkedHashMap<>();
    for (Syntax entry : map.list("items")) {
      put(entries, entry.name("_1"), part(entry, "_2"));
    }
    return entries;
  }

  static LabelExpr labels(Syntax node) {
    return switch (node.kind()) {
      case "Leaf" -> LabelExpr.named(node.name("name"));
      case "Wildcard" -> LabelExpr.WILDCARD;
      case "Negation" -> LabelExpr.not(labels(node.get("e")));
      case "ColonConjunction" ->
          LabelExpr.allOf(List.of(labels(node.get("lhs")), labels(node.get("rhs"))));
      case "Conjunctions" ->
          LabelExpr.allOf(node.list("children").stream().map(ExprBinder::labels).toList());
      case "Disjunctions" ->
          LabelExpr.anyOf(node.list("children").stream().map(ExprBinder::labels).toList());
      default -> throw new Declined("dge does not evaluate the server's " + node.kind());
    };
  }

  private static AnyValue literal(Syntax node) {
    try {
      return switch (node.kind()) {
        case "True" -> Values.TRUE;
        case "False" -> Values.FALSE;
        case "Null" -> Values.NO_VALUE;
        case "Infinity" -> Values.doubleValue(Double.POSITIVE_INFINITY);
        case "NaN" -> Values.doubleValue(Double.NaN);
        case "StringLiteral" -> Values.ut8fOrNoValue(node.text("value"));
        case "DecimalDoubleLiteral" -> Values.doubleValue(Double.parseDouble(digits(node)));
        case "SignedDecimalIntegerLiteral" -> Values.longValue(Long.parseLong(digits(node)));
        case "SignedHexIntegerLiteral", "SignedOctalIntegerLiteral" ->
            Values.longValue(Long.decode(digits(node).replace("o", "")));
        default -> throw new Declined("dge does not evaluate the server's " + node.kind());
      };
    } catch (NumberFormatException unreadable) {
      throw new Declined("dge cannot read the number " + digits(node));
    }
  }

  private static String digits(Syntax number) {
    return number.text("stringVal").replace("_", "");
  }

  private Expr part(Syntax node, String field) {
    return bind(node.get(field));
  }

  private Expr partOr(Syntax node, String field, Expr otherwise) {
    return node.find(field) == null ? otherwise : part(node, field);
  }

  private List<Expr> parts(Syntax node, String field) {
    return node.list(field).stream().map(this::bind).toList();
  }

  private static void put(Map<String, Expr> entries, String key, Expr value) {
    if (entries.put(key, value) != null) {
      throw new Declined("a map has the key `" + key + "` twice");
    }
  }

  private static Expr map(Map<String, Expr> entries) {
    return new Expr.MapOf(List.copyOf(entries.keySet()), List.copyOf(entries.values()));
  }

  private Expr mapProjection(Syntax node) {
    Expr owner = part(node, "name");
    Map<String, Expr> entries = new LinkedHashMap<>();
    for (Syntax item : node.list("items")) {
      switch (item.kind()) {
        case "PropertySelector" ->
            put(entries, item.name("key"), new Expr.Property(owner, item.name("key")));
        case "VariableSelector" -> put(entries, item.name("id"), part(item, "id"));
        default -> put(entries, item.name("key"), part(item, "exp"));
      }
    }
    return Fn.CASE.of(Fn.IS_NULL.of(owner), Exprs.NULL, map(entries));
  }

  /** The server's parser has already written a simple {@code CASE} as comparisons. */
  private Expr choice(Syntax node) {
    List<Expr> operands = new ArrayList<>();
    Syntax subject = node.find("expression");
    for (Syntax alternative : node.list("alternatives")) {
      if (subject != null && !alternative.get("_1").fields().containsValue(subject)) {
        throw new Declined("dge does not know this form of CASE");
      }
      operands.add(part(alternative, "_1"));
      operands.add(part(alternative, "_2"));
    }
    operands.add(partOr(node, "default", Exprs.NULL));
    return Fn.CASE.of(operands);
  }

  private Expr function(Syntax node) {
    Syntax title = node.get("functionName");
    String name =
        Stream.concat(
                ((List<?>) requireNonNull(title.get("namespace").fields().get("parts"))).stream(),
                Stream.of(title.text("name")))
            .map(Object::toString)
            .collect(Collectors.joining("."));
    List<Syntax> arguments = node.list("args");
    Measure.Kind aggregate = Measure.Kind.named(name);
    if (aggregate != null && arguments.size() == (aggregate.isPercentile() ? 2 : 1)) {
      Expr share =
          arguments.size() == 1 ? Exprs.NULL : new ExprBinder(scope).bind(arguments.get(1));
      if (!(share instanceof Expr.Literal || share instanceof Expr.Parameter)) {
        throw new Declined("the percentile of " + name + "() is no constant");
      }
      return measure(
          aggregate, node.flag("distinct"), new ExprBinder(scope).bind(arguments.get(0)), share);
    }
    if (name.equalsIgnoreCase("exists") && arguments.get(0).is("PatternExpression")) {
      return bind(arguments.get(0));
    }
    Fn function = Fn.named(name);
    if (function == null
        || !function.takes(arguments.size())
        || node.flag("distinct")
        || arguments.stream().anyMatch(argument -> argument.is("PatternExpression"))) {
      throw new Declined("dge does not evaluate " + name + "()");
    }
    return function.of(parts(node, "args"));
  }

  private Expr measure(Measure.Kind kind, boolean distinct, Expr argument, Expr share) {
    if (measures == null) {
      throw new Declined("an aggregate stands where dge does not take one");
    }
    for (Measure known : measures) {
      if (known.equals(new Measure(known.symbol(), kind, distinct, argument, share))) {
        return known.symbol().ref();
      }
    }
    Symbol symbol =
        Symbol.value(new Measure(Symbol.value(""), kind, distinct, argument, share).toString());
    measures.add(new Measure(symbol, kind, distinct, argument, share));
    return symbol.ref();
  }

  private Expr loop(Syntax node) {
    Syntax body = node.get("scope");
    Symbol item = Symbol.value(body.name("variable"));
    ExprBinder inner = new ExprBinder(scope.with(body.name("variable"), item.ref()));
    Expr list = part(node, "expression");
    if (node.is("ListComprehension")) {
      return new Expr.Loop(
          Expr.Loop.Kind.COMPREHENSION,
          item,
          list,
          inner.partOr(body, "innerPredicate", Exprs.TRUE),
          inner.partOr(body, "extractExpression", item.ref()));
    }
    Expr test = inner.part(body, "innerPredicate");
    return switch (node.kind()) {
      case "AllIterablePredicate" -> Expr.Loop.all(item, list, test);
      case "NoneIterablePredicate" -> Expr.Loop.all(item, list, Fn.NOT.of(test));
      case "AnyIterablePredicate" -> Fn.NOT.of(Expr.Loop.all(item, list, Fn.NOT.of(test)));
      default -> new Expr.Loop(Expr.Loop.Kind.SINGLE, item, list, test, Exprs.NULL);
    };
  }

  private Expr fold(Syntax node) {
    Syntax body = node.get("scope");
    if (body.name("accumulator").equals(body.name("variable"))) {
      throw new Declined("reduce() gives its total and its item one name");
    }
    Symbol state = Symbol.value(body.name("accumulator"));
    Symbol item = Symbol.value(body.name("variable"));
    Scope inner =
        scope.with(body.name("accumulator"), state.ref()).with(body.name("variable"), item.ref());
    return new Expr.Fold(
        state,
        part(node, "init"),
        item,
        part(node, "list"),
        new ExprBinder(inner).part(body, "expression"));
  }

  private Expr pattern(Syntax node) {
    PatternBinder pattern = new PatternBinder(scope, false);
    pattern.addPath(
        node.find("namedPath") == null ? null : node.name("namedPath"),
        node.get("pattern").get("element"));
    List<Operator> body = List.of(pattern.match(node.find("predicate")));
    return node.is("PatternExpression")
        ? Expr.Subquery.of(Expr.Subquery.Form.EXISTS, body, Exprs.TRUE)
        : Expr.Subquery.of(
            Expr.Subquery.Form.COLLECT,
            body,
            new ExprBinder(pattern.scopeAfter()).part(node, "projection"));
  }

  private static boolean isAggregate(Syntax node) {
    return node.is("CountStar")
        || (node.is("FunctionName")
            && ServerFunctions.isAggregate(node.text("name").toLowerCase(Locale.ROOT)));
  }

  private Expr subquery(Expr.Subquery.Form kind, Syntax node) {
    // The server makes the outer names that such a subquery reads keys of each of its WITHs.
    if (node.variables().stream().anyMatch(scope.names()::containsKey)
        && node.descendants()
            .anyMatch(
                part ->
                    part.is("With")
                        && part.get("returnItems").list("items").stream()
                            .allMatch(item -> item.descendants().anyMatch(ExprBinder::isAggregate))
                        && !part.get("returnItems").list("items").isEmpty())) {
      throw new Declined("a WITH with no key aggregates within a subquery expression");
    }
    Binder.Bound inner = Binder.query(node.get("query"), scope.importing(scope.names().keySet()));
    return Expr.Subquery.of(
        kind,
        inner.body(),
        kind == Expr.Subquery.Form.COLLECT
            ? Binder.columnsOf(inner).values().iterator().next()
            : Exprs.TRUE);
  }
}
