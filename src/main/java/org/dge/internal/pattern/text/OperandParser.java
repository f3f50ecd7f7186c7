package org.dge.internal.pattern.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.dge.internal.control.Spelling;
import org.dge.internal.pattern.Element;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.text.Tokens.Kind;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.VirtualValues;

/** Parses what stands between operators: a value with its lookups, a call, a list or a pattern. */
final class OperandParser {
  private static final List<String> SUBQUERIES = List.of("EXISTS", "COUNT", "COLLECT");
  private static final Map<String, Operator> FUNCTIONS =
      Map.of("abs", Operator.ABS, "id", Operator.ID, "elementid", Operator.ELEMENT_ID);

  private final Context context;
  private final Tokens tokens;
  private final int limit;
  private int at;

  OperandParser(Context context, int limit) {
    this.context = context;
    this.tokens = context.tokens();
    this.limit = limit;
  }

  /** Returns null if no operand that it can delimit starts here. */
  @Nullable Expr read(int from) {
    if (from >= limit) {
      throw tokens.expected(from, "an expression");
    }
    at = from;
    Expr operand = primary();
    if (at == from) {
      return null;
    }
    while (at < limit) {
      Element element = operand instanceof Expr.Variable variable ? variable.element() : null;
      if (tokens.is(at, ".") && tokens.isName(at + 1)) {
        operand = element == null ? null : new Expr.Property(element, tokens.name(at + 1));
        at += 2;
      } else if (tokens.isOneOf(at, "[{")) {
        operand = null;
        at = tokens.after(at);
      } else if (tokens.is(at, ":") && !tokens.is(at + 1, "$")) {
        LabelParser parser = new LabelParser(tokens, at);
        LabelExpr labels = parser.read();
        operand =
            element != null && element.isNode()
                ? new Expr.HasLabels(element.index(), labels)
                : null;
        at = parser.end();
      } else {
        break;
      }
    }
    return operand == null ? ForeignText.of(context, from, at) : operand;
  }

  /** The first token after the operand. */
  int end() {
    return at;
  }

  /** Moves past a primary, if there is one. Returns null unless the engine can evaluate it. */
  private @Nullable Expr primary() {
    int token = at;
    if (tokens.kind(token) == Kind.STRING) {
      at++;
      return constant(Literals.string(tokens.text(token)));
    }
    boolean negative = tokens.is(token, "-");
    if (tokens.kind(negative ? token + 1 : token) == Kind.NUMBER) {
      at += negative ? 2 : 1;
      return constant(Literals.number((negative ? "-" : "") + tokens.text(at - 1)));
    }
    if (context.isParameter(token)) {
      at += 2;
      return new Expr.Constant(context.parameter(token), "$" + tokens.name(token + 1));
    }
    if (tokens.closer(token) == token) {
      return tokens.isName(token) ? named(token) : null;
    }
    at = tokens.after(token);
    if (Arrow.afterNode(tokens, token) != null) {
      return path(token);
    }
    if (tokens.is(token, "(")) {
      return ExprParser.parse(context, token + 1, at - 1);
    }
    return tokens.is(token, "[") ? list(token) : null;
  }

  private @Nullable Expr named(int token) {
    int call = token + 1;
    while (tokens.is(call, ".") && tokens.isName(call + 1)) {
      call += 2;
    }
    if (tokens.is(call, "(") || (tokens.isAny(token, SUBQUERIES) && tokens.is(token + 1, "{"))) {
      at = tokens.after(call);
      return call == token + 1 ? call(token, call + 1, at - 1) : null;
    }
    at++;
    AnyValue literal = tokens.kind(token) == Kind.WORD ? Literals.word(tokens.text(token)) : null;
    Element variable = context.variable(token);
    if (literal != null || variable != null) {
      return variable == null
          ? constant(literal)
          : literal == null ? new Expr.Variable(variable) : null;
    }
    if (tokens.is(token, "CASE")) {
      throw tokens.error(token, "This CASE is never closed. Add END.");
    }
    String name = tokens.name(token);
    throw tokens.error(
        token,
        "`"
            + name
            + "` is not a node or relationship of the pattern."
            + Spelling.suggestion(name, context.variables().keySet()));
  }

  private @Nullable Expr call(int name, int from, int to) {
    if (tokens.is(name, "EXISTS")) {
      return connection(tokens.is(from, "MATCH") && tokens.is(name + 1, "{") ? from + 1 : from, to);
    }
    Operator function = FUNCTIONS.get(tokens.text(name).toLowerCase(Locale.ROOT));
    if (function == null || from == to || nextComma(from, to) != to) {
      return null;
    }
    Expr argument = ExprParser.parse(context, from, to);
    return function == Operator.ABS || argument instanceof Expr.Variable
        ? Expr.of(function, argument)
        : null;
  }

  private @Nullable Expr list(int opener) {
    int closer = tokens.closer(opener);
    for (int token = opener + 1; token < closer; token = tokens.after(token)) {
      if (tokens.is(token, "|")
          || tokens.is(token, "WHERE")
          || (token == opener + 2 && tokens.is(token, "IN"))) {
        return null;
      }
    }
    List<Expr> items = new ArrayList<>();
    for (int start = opener + 1;
        closer > opener + 1 && start <= closer;
        start = nextComma(start, closer) + 1) {
      items.add(ExprParser.parse(context, start, nextComma(start, closer)));
    }
    List<AnyValue> values = new ArrayList<>();
    StringBuilder written = new StringBuilder("[");
    for (Expr item : items) {
      if (!(item instanceof Expr.Constant constant)) {
        return Expr.of(Operator.LIST, items);
      }
      values.add(constant.value());
      written.append(constant.written()).append(',');
    }
    return new Expr.Constant(VirtualValues.fromList(values), written + "]");
  }

  private int nextComma(int from, int to) {
    int token = from;
    while (token < to && !tokens.is(token, ",")) {
      token = tokens.after(token);
    }
    return token;
  }

  private @Nullable Expr path(int first) {
    for (Arrow arrow = Arrow.afterNode(tokens, first);
        arrow != null && tokens.is(arrow.end(), "(");
        arrow = Arrow.at(tokens, at)) {
      at = tokens.after(arrow.end());
    }
    return connection(first, at);
  }

  /** The tokens as a single relationship between two of the pattern's nodes, if they are that. */
  private @Nullable Expr connection(int from, int to) {
    Element left = bareNode(from);
    Arrow arrow = Arrow.at(tokens, from + 3);
    Element right = arrow == null || arrow.end() + 3 != to ? null : bareNode(arrow.end());
    if (left == null || arrow == null || right == null) {
      return null;
    }
    LabelExpr types = LabelExpr.UNRESTRICTED;
    if (tokens.is(arrow.body(), "[")) {
      if (tokens.is(arrow.body() + 2, "$")) {
        return null;
      }
      LabelParser parser = new LabelParser(tokens, arrow.body() + 1);
      types = parser.read();
      if (parser.end() != tokens.closer(arrow.body())) {
        return null;
      }
    }
    return arrow.reversed()
        ? new Expr.Connected(right.index(), left.index(), types, true)
        : new Expr.Connected(left.index(), right.index(), types, arrow.directed());
  }

  private @Nullable Element bareNode(int opener) {
    Element element = context.variable(opener + 1);
    return tokens.is(opener, "(")
            && tokens.is(opener + 2, ")")
            && element != null
            && element.isNode()
        ? element
        : null;
  }

  private static @Nullable Expr constant(@Nullable AnyValue value) {
    return value == null ? null : new Expr.Constant(value, value.getTypeName());
  }
}
