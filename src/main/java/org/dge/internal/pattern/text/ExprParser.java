package org.dge.internal.pattern.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Limits;
import org.dge.internal.pattern.Operator;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Values;

/**
 * Parses the operators of a condition, with Cypher's precedence. Whatever it does not know becomes
 * {@link Expr.Foreign}, in the smallest piece whose extent is certain.
 */
final class ExprParser {
  private static final List<Operator> CONNECTIVES =
      List.of(Operator.OR, Operator.XOR, Operator.AND);
  private static final List<String> COMPARISONS = List.of("=", "<>", "<", "<=", ">", ">=");
  private static final List<Map<String, Operator>> ARITHMETIC =
      List.of(
          Map.of("+", Operator.ADD, "-", Operator.SUBTRACT),
          Map.of("*", Operator.MULTIPLY, "/", Operator.DIVIDE, "%", Operator.MODULO),
          Map.of("^", Operator.POWER));

  /** A larger operand is not written twice, since nesting would double it at each level. */
  static final int MOST_REPEATED_PARTS = 64;

  private final Context context;
  private final Tokens tokens;
  private final OperandParser operands;
  private int at;

  private ExprParser(Context context, int from, int to) {

    this.context = context;
    this.tokens = context.tokens();
    this.operands = new OperandParser(context, to);
    this.at = from;
  }

  /** Parses all the tokens in {@code [from, to)}. */
  static Expr parse(Context context, int from, int to) {
    return connect(context, from, to, 0);
  }

  private static Expr connect(Context context, int from, int to, int level) {
    if (level == CONNECTIVES.size()) {
      return negate(context, from, to);
    }
    Tokens tokens = context.tokens();
    Operator connective = CONNECTIVES.get(level);
    List<Expr> parts = new ArrayList<>();
    int start = from;
    for (int token = from; token < to; token = tokens.after(token)) {
      if (token > start && tokens.is(token, connective.name()) && tokens.followsOperand(token)) {
        parts.add(connect(context, start, token, level + 1));
        start = token + 1;
      }
    }
    parts.add(connect(context, start, to, level + 1));
    return parts.size() == 1 ? parts.get(0) : Expr.of(connective, parts);
  }

  private static Expr negate(Context context, int from, int to) {
    Tokens tokens = context.tokens();
    int start = from;
    while (start < to && tokens.is(start, "NOT") && !tokens.isOneOf(start + 1, ".:")) {
      start++;
    }
    if (start == to) {
      throw tokens.expected(to, "an expression");
    }
    ExprParser parser = new ExprParser(context, start, to);
    Expr parsed = parser.comparison();
    Expr result = parsed != null && parser.at == to ? parsed : ForeignText.of(context, start, to);
    for (int not = from; not < start; not++) {
      result = parser.operation(Operator.NOT, result);
    }
    return result;
  }

  private @Nullable Expr comparison() {
    List<Expr> sides = new ArrayList<>();
    List<String> symbols = new ArrayList<>();
    for (boolean more = true; more; ) {
      Expr side = predicate();
      if (side == null) {
        return null;
      }
      sides.add(side);
      more = tokens.isAny(at, COMPARISONS);
      if (more) {
        symbols.add(tokens.text(at++));
      }
    }
    if (symbols.isEmpty()) {
      return sides.get(0);
    }
    if (sides.subList(1, symbols.size()).stream()
        .allMatch(side -> side.size() <= MOST_REPEATED_PARTS)) {
      return chain(symbols, sides::get);
    }
    Expr.Local all = new Expr.Local("dge sides " + context.locals(), context.locals());
    return operation(
        Operator.ANY,
        all,
        Expr.of(Operator.LIST, Expr.of(Operator.LIST, sides)),
        chain(
            symbols,
            place -> Expr.of(Operator.INDEX, all, Expr.constant(Values.longValue(place)))));
  }

  private Expr chain(List<String> symbols, IntFunction<Expr> sides) {
    List<Expr> links = new ArrayList<>();
    for (String symbol : symbols) {
      Expr left = sides.apply(links.size());
      Expr right = sides.apply(links.size() + 1);
      links.add(
          switch (symbol) {
            case "=" -> operation(Operator.EQUAL, left, right);
            case "<>" -> operation(Operator.UNEQUAL, left, right);
            case "<" -> operation(Operator.LESS, left, right);
            case "<=" -> operation(Operator.AT_MOST, left, right);
            case ">" -> operation(Operator.LESS, right, left);
            default -> operation(Operator.AT_MOST, right, left);
          });
    }
    return links.size() == 1 ? links.get(0) : Expr.of(Operator.AND, links);
  }

  private @Nullable Expr predicate() {
    Expr left = arithmetic(0);
    if (left == null) {
      return null;
    }
    if (take("IS", "NULL")) {
      return operation(Operator.IS_NULL, left);
    }
    if (take("IS", "NOT", "NULL")) {
      return operation(Operator.NOT, operation(Operator.IS_NULL, left));
    }
    for (Operator operator :
        List.of(Operator.IN, Operator.CONTAINS, Operator.STARTS_WITH, Operator.ENDS_WITH)) {
      if (tokens.kind(at) == Tokens.Kind.WORD && take(operator.name().split("_", -1))) {
        Expr right = arithmetic(0);
        return right == null ? null : operation(operator, left, right);
      }
    }
    return left;
  }

  private @Nullable Expr arithmetic(int level) {
    if (level == ARITHMETIC.size()) {
      return signed();
    }
    Expr left = arithmetic(level + 1);
    while (left != null) {
      Operator operator = ARITHMETIC.get(level).get(tokens.text(at));
      if (operator == null) {
        break;
      }
      at++;
      Expr right = arithmetic(level + 1);
      left = right == null ? null : operation(operator, left, right);
    }
    return left;
  }

  private @Nullable Expr signed() {
    boolean negated = tokens.is(at, "-") && tokens.kind(at + 1) != Tokens.Kind.NUMBER;
    Expr operand = operands.read(negated ? at + 1 : at);
    at = operands.end();
    return operand != null && negated ? operation(Operator.NEGATE, operand) : operand;
  }

  private boolean take(String... words) {
    for (int i = 0; i < words.length; i++) {
      if (!tokens.is(at + i, words[i])) {
        return false;
      }
    }
    at += words.length;
    return true;
  }

  private Expr operation(Operator operator, Expr... parts) {
    Expr result = Expr.of(operator, parts);
    if (result instanceof Expr.Operation operation && operation.depth() > Limits.OPERATOR_DEPTH) {
      throw tokens.tooDeep(at);
    }
    return result;
  }
}
