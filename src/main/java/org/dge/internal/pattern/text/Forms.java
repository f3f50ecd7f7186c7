package org.dge.internal.pattern.text;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

/**
 * Parses calls, lists, maps, loops and CASE. Each method gives null for what it leaves to Cypher.
 */
record Forms(Context context, Tokens tokens) {
  private static final List<Operator> QUANTIFIERS =
      List.of(Operator.ALL, Operator.ANY, Operator.NONE, Operator.SINGLE);

  /** The arguments are the tokens in {@code [from, to)}. */
  @Nullable Expr call(String name, int from, int to) {
    for (Operator quantifier : QUANTIFIERS) {
      if (quantifier.name().equalsIgnoreCase(name)) {
        return quantified(quantifier, from, to);
      }
    }
    if (name.equalsIgnoreCase("reduce") || name.equalsIgnoreCase("allReduce")) {
      return reduction(
          name.equalsIgnoreCase("reduce") ? Operator.REDUCE : Operator.ALL_REDUCE, from, to);
    }
    Builtin function = Builtin.named(name);
    if (function == null
        || from == to
        || tokens.is(from, "DISTINCT")
        || tokens.find(from, to, "FROM") < to) {
      return null;
    }
    List<Expr> arguments = items(from, to);
    // A date from a map or the clock needs the server's settings, and size() refuses a pattern.
    Expr first = arguments.get(0);
    boolean known =
        function.makesTime()
            ? first instanceof Expr.Property
                || (first instanceof Expr.Constant constant
                    && constant.value() instanceof TextValue)
            : !(first instanceof Expr.Connected)
                && (function != Builtin.DURATION || !(first instanceof Expr.Variable));
    return known && function.takes(arguments.size()) ? function.of(arguments) : null;
  }

  @Nullable Expr list(int opener) {
    int closer = tokens.closer(opener);
    if (startsLoop(opener + 1)) {
      return comprehension(opener + 1, closer);
    }
    if (tokens.find(opener + 1, closer, "|", "WHERE") < closer) {
      return null;
    }
    List<Expr> items = closer == opener + 1 ? List.of() : items(opener + 1, closer);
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

  @Nullable Expr map(int opener) {
    int closer = tokens.closer(opener);
    List<Expr> operands = new ArrayList<>();
    Set<String> keys = new HashSet<>();
    for (int key = opener + 1, end; key <= closer && closer > opener + 1; key = end + 1) {
      end = tokens.find(key, closer, ",");
      if (!tokens.isName(key) || !tokens.is(key + 1, ":") || !keys.add(tokens.name(key))) {
        return null;
      }
      operands.add(Expr.constant(Literals.text(tokens.name(key))));
      operands.add(parse(key + 2, end));
    }
    return Expr.of(Operator.MAP, operands);
  }

  /** {@code list[index]} or {@code list[from..to]}. */
  Expr subscript(Expr list, int opener) {
    int closer = tokens.closer(opener);
    int dots = tokens.find(opener + 1, closer, "..");
    if (dots == closer) {
      return Expr.of(Operator.INDEX, list, parse(opener + 1, closer));
    }
    return Expr.of(
        Operator.SLICE,
        list,
        dots == opener + 1 ? Expr.constant(Values.longValue(0)) : parse(opener + 1, dots),
        dots == closer - 1
            ? Expr.constant(Values.longValue(Integer.MAX_VALUE))
            : parse(dots + 1, closer));
  }

  @Nullable Expr cases(int opener) {
    int closer = tokens.closer(opener);
    int when = tokens.find(opener + 1, closer, "WHEN");
    if (when == closer || hasKeywordAsName(opener, closer)) {
      return null;
    }
    Expr subject = when == opener + 1 ? null : parse(opener + 1, when);
    // Each WHEN repeats the subject, so a large one goes in a variable.
    boolean shared = subject != null && subject.size() > ExprParser.MOST_REPEATED_PARTS;
    Expr.Local name = new Expr.Local("dge subject " + context.locals(), context.locals());
    Forms inner = shared ? new Forms(context.withHiddenLocal(), tokens) : this;
    List<Expr> operands = new ArrayList<>();
    while (tokens.is(when, "WHEN")) {
      int then = tokens.find(when + 1, closer, "THEN");
      boolean literal = then == when + 2 && !isVariableName(when + 1);
      if (then == closer || (subject != null && (!literal || subject.isRandom()))) {
        return null;
      }
      Expr test = parse(when + 1, then);
      when = tokens.find(then + 1, closer, "WHEN", "ELSE");
      operands.addAll(
          List.of(
              subject == null ? test : Expr.of(Operator.EQUAL, shared ? name : subject, test),
              inner.parse(then + 1, when)));
    }
    operands.add(when == closer ? Expr.Constant.NULL : inner.parse(when + 1, closer));
    Expr choice = Expr.of(Operator.CASE, operands);
    return subject != null && shared ? Expr.let(name, subject, choice) : choice;
  }

  private boolean hasKeywordAsName(int from, int to) {
    return IntStream.range(from, to)
        .anyMatch(
            token ->
                tokens.isAny(token, List.of("WHEN", "THEN", "ELSE"))
                    && context.variable(token) != null);
  }

  private boolean startsLoop(int token) {
    return isVariableName(token) && tokens.is(token + 1, "IN");
  }

  private boolean isVariableName(int token) {
    return tokens.isName(token) && Literals.word(tokens.text(token)) == null;
  }

  private @Nullable Expr quantified(Operator operator, int from, int to) {
    int where = tokens.find(from + 2, to, "WHERE");
    if (!startsLoop(from) || where == to) {
      return null;
    }
    Context inner = context.withLocal(from);
    return Expr.of(
        operator,
        local(inner, from),
        parse(from + 2, where),
        ExprParser.parse(inner, where + 1, to));
  }

  private @Nullable Expr comprehension(int from, int to) {
    int bar = tokens.find(from, to, "|");
    int where = tokens.find(from + 2, bar, "WHERE");
    // After a label, a bar may belong to the label expression.
    if (tokens.find(from, to, ",") < to
        || (bar < to && tokens.find(from, bar, ":", "::", "IS") < bar)) {
      return null;
    }
    Context inner = context.withLocal(from);
    return Expr.of(
        Operator.COMPREHENSION,
        local(inner, from),
        parse(from + 2, where),
        where == bar ? Expr.Constant.TRUE : ExprParser.parse(inner, where + 1, bar),
        bar == to ? local(inner, from) : ExprParser.parse(inner, bar + 1, to));
  }

  private @Nullable Expr reduction(Operator operator, int from, int to) {
    int comma = tokens.find(from, to, ",");
    int bar = tokens.find(comma, to, "|");
    int end = tokens.find(bar, to, ",");
    if (!tokens.isName(from)
        || !tokens.is(from + 1, "=")
        || !startsLoop(comma + 1)
        || bar == to
        || (end == to) != (operator == Operator.REDUCE)) {
      return null;
    }
    Context withTotal = context.withLocal(from);
    Context inner = withTotal.withLocal(comma + 1);
    List<Expr> operands =
        new ArrayList<>(
            List.of(
                local(withTotal, from),
                parse(from + 2, comma),
                local(inner, comma + 1),
                parse(comma + 3, bar),
                ExprParser.parse(inner, bar + 1, end)));
    if (end < to) {
      operands.add(ExprParser.parse(inner, end + 1, to));
    }
    return Expr.of(operator, operands);
  }

  private static Expr local(Context scope, int token) {
    return requireNonNull(scope.variable(token));
  }

  private List<Expr> items(int from, int to) {
    List<Expr> items = new ArrayList<>();
    for (int start = from, end; start <= to; start = end + 1) {
      end = tokens.find(start, to, ",");
      items.add(parse(start, end));
    }
    return items;
  }

  private Expr parse(int from, int to) {
    return ExprParser.parse(context, from, to);
  }
}
