package org.dge.internal.pattern.text;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Spelling;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Limits;
import org.dge.internal.pattern.text.Tokens.Kind;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** Parses what stands between operators: a value with its lookups, a call, a list or a pattern. */
final class OperandParser {
  private final Forms forms;

  private final Context context;
  private final Tokens tokens;
  private final int limit;
  private int at;

  OperandParser(Context context, int limit) {
    this.context = context;
    this.tokens = context.tokens();
    this.limit = limit;
    this.forms = new Forms(context, tokens);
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
      if (operand instanceof Expr.Operation nested && nested.depth() > Limits.OPERATOR_DEPTH) {
        throw tokens.tooDeep(at);
      }
      if (tokens.is(at, ".") && tokens.isName(at + 1)) {
        if (operand instanceof Expr.Group) {
          throw isAList(from);
        }
        operand = operand == null ? null : Expr.field(operand, tokens.name(at + 1));
        at += 2;
      } else if (tokens.isOneOf(at, "[{")) {
        operand =
            operand == null || element != null || tokens.is(at, "{")
                ? null
                : forms.subscript(operand, at);
        at = tokens.after(at);
      } else if (tokens.is(at, ":") && !tokens.is(at + 1, "$")) {
        LabelParser parser = new LabelParser(tokens, at);
        LabelExpr labels = parser.read();
        operand =
            element != null && element.isNode()
                ? new Expr.HasLabels(element, labels)
                : operand instanceof Expr.Local
                    ? labelTest(operand, labels, from, parser.end())
                    : null;
        at = parser.end();
      } else {
        break;
      }
    }
    return operand == null ? ForeignText.of(context, from, at) : operand;
  }

  private DgeException isAList(int token) {
    String list = tokens.text(token);
    String key = tokens.text(at + 1);
    return tokens.error(
        token,
        "`%1$s` is a list, with a member for each repetition, so it has no `%2$s`. Write all(x IN %1$s WHERE x.%2$s ...), or pick one as in %1$s[0].%2$s."
            .formatted(list, key));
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
    if (tokens.kind(token) == Kind.TEMPLATE) {
      at = tokens.after(token);
      return null;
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
    if (tokens.is(token, "{")) {
      return forms.map(token);
    }
    return tokens.is(token, "[")
        ? forms.list(token)
        : tokens.is(token, "CASE") ? forms.cases(token) : null;
  }

  private @Nullable Expr named(int token) {
    int call = token + 1;
    while (tokens.is(call, ".") && tokens.isName(call + 1)) {
      call += 2;
    }
    if (tokens.is(call, "(")
        || (tokens.isAny(token, Lexer.SUBQUERIES) && tokens.is(token + 1, "{"))) {
      at = tokens.after(call);
      return call(token, call + 1, at - 1);
    }
    at++;
    AnyValue literal = tokens.kind(token) == Kind.WORD ? Literals.word(tokens.text(token)) : null;
    Expr variable = context.variable(token);
    if (literal != null || variable != null) {
      return variable == null ? constant(literal) : literal == null ? variable : null;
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
            + Spelling.suggestion(name, context.variables().keySet())
            + " To use a value of the outer query, write $"
            + name
            + " and pass it in the option `params`.");
  }

  private @Nullable Expr call(int name, int from, int to) {
    if (tokens.is(name, "EXISTS") && from == name + 2) {
      boolean isSubquery = tokens.is(name + 1, "{");
      int start = isSubquery && tokens.is(from, "MATCH") ? from + 1 : from;
      // A subquery has a node of its own where it names one that a later clause declares.
      return isSubquery
              && IntStream.of(start + 1, to - 2).mapToObj(tokens::name).anyMatch(context.isLater())
          ? null
          : connection(start, to);
    }
    String written =
        IntStream.range(name, from - 1).mapToObj(tokens::text).collect(Collectors.joining());
    return tokens.is(from - 1, "(") ? forms.call(written, from, to) : null;
  }

  /** Cypher's, unless a rule for lists finds that the loop's variable is a node. */
  private Expr labelTest(Expr local, LabelExpr labels, int from, int to) {
    Expr.Foreign test = ForeignText.of(context, from, to);
    return test.arguments().equals(List.of(local))
        ? new Expr.Foreign(test.source(), test.arguments(), labels)
        : test;
  }

  private @Nullable Expr path(int first) {
    for (Arrow arrow = Arrow.afterNode(tokens, first);
        arrow != null && tokens.is(arrow.end(), "(");
        arrow = Arrow.at(tokens, at)) {
      at = tokens.after(arrow.end());
    }
    return connection(first, at);
  }

  /**
   * The tokens as one relationship of any length between two of the pattern's nodes, if they are
   * that.
   */
  private @Nullable Expr connection(int from, int to) {
    Element left = bareNode(from);
    Arrow arrow = Arrow.at(tokens, from + 3);
    Quantifier after = left == null || arrow == null ? null : Quantifier.after(tokens, arrow.end());
    int second = arrow == null ? to : after == null ? arrow.end() : after.end();
    Element right = second + 3 != to ? null : bareNode(second);
    if (left == null || arrow == null || right == null) {
      return null;
    }
    LabelExpr types = LabelExpr.UNRESTRICTED;
    Quantifier hops = null;
    if (tokens.is(arrow.body(), "[")) {
      if (tokens.is(arrow.body() + 2, "$")) {
        return null;
      }
      LabelParser parser = new LabelParser(tokens, arrow.body() + 1);
      types = parser.read();
      hops = Quantifier.inside(tokens, parser.end());
      if ((hops == null ? parser.end() : hops.end()) != tokens.closer(arrow.body())
          || (hops != null && after != null)) {
        return null;
      }
    }
    hops = hops == null ? after : hops;
    return new Expr.Connected(
        arrow.reversed() ? right : left,
        arrow.reversed() ? left : right,
        types,
        arrow.directed(),
        hops == null ? 1 : hops.min(),
        hops == null ? 1 : hops.max());
  }

  private @Nullable Element bareNode(int opener) {
    Element element =
        context.variable(opener + 1) instanceof Expr.Variable variable ? variable.element() : null;
    return tokens.is(opener, "(")
            && tokens.is(opener + 2, ")")
            && element != null
            && element.isNode()
        ? element
        : null;
  }

  private static @Nullable Expr constant(@Nullable AnyValue value) {
    return value == null ? null : Expr.constant(value);
  }
}
