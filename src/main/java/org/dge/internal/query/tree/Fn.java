package org.dge.internal.query.tree;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The operators and functions that dge evaluates. Each gives the same value whenever it is called
 * in one query. Any other function, and so every volatile one, stays with Cypher.
 */
public enum Fn {
  AND(" AND "),
  OR(" OR "),
  XOR(" XOR "),
  NOT,
  /** True for false and for null. */
  NOT_TRUE,
  EQUAL(" = "),
  UNEQUAL(" <> "),
  LESS(" < "),
  AT_MOST(" <= "),
  IN(" IN "),
  STARTS_WITH(" STARTS WITH "),
  ENDS_WITH(" ENDS WITH "),
  CONTAINS(" CONTAINS "),
  MATCHES(" =~ "),
  IS_NULL,
  ADD(" + "),
  SUBTRACT(" - "),
  MULTIPLY(" * "),
  DIVIDE(" / "),
  MODULO(" % "),
  POWER(" ^ "),
  CONCATENATE(" || "),
  LIST,
  INDEX,
  SLICE,
  /** Pairs of a test and a value, and then the value for when none holds. */
  CASE,
  /** Whether two relationships or trails share no relationship. */
  APART(" apart from "),
  /** Whether no node within a trail is this node, or is within this other trail. */
  AVOIDS(" avoids "),
  /** How many relationships a trail has. */
  HOPS,

  ABS("abs", 1, 1),
  CEIL("ceil", 1, 1),
  FLOOR("floor", 1, 1),
  ROUND("round", 1, 3),
  SIGN("sign", 1, 1),
  SQRT("sqrt", 1, 1),
  EXP("exp", 1, 1),
  LOG("log", 1, 1),
  LOG10("log10", 1, 1),
  SIN("sin", 1, 1),
  COS("cos", 1, 1),
  IS_NAN("isNaN", 1, 1),
  COALESCE("coalesce", 1, Integer.MAX_VALUE),
  TO_INTEGER("toInteger", 1, 1),
  TO_FLOAT("toFloat", 1, 1),
  TO_STRING("toString", 1, 1),
  TO_BOOLEAN("toBoolean", 1, 1),
  TO_INTEGER_OR_NULL("toIntegerOrNull", 1, 1),
  TO_FLOAT_OR_NULL("toFloatOrNull", 1, 1),
  TO_STRING_OR_NULL("toStringOrNull", 1, 1),
  TO_BOOLEAN_OR_NULL("toBooleanOrNull", 1, 1),
  TO_LOWER("toLower", 1, 1),
  TO_UPPER("toUpper", 1, 1),
  TRIM("trim", 2, 2),
  LTRIM("ltrim", 1, 1),
  RTRIM("rtrim", 1, 1),
  LEFT("left", 2, 2),
  RIGHT("right", 2, 2),
  SUBSTRING("substring", 2, 3),
  REPLACE("replace", 3, 3),
  SPLIT("split", 2, 2),
  SIZE("size", 1, 1),
  IS_EMPTY("isEmpty", 1, 1),
  HEAD("head", 1, 1),
  LAST("last", 1, 1),
  TAIL("tail", 1, 1),
  REVERSE("reverse", 1, 1),
  RANGE("range", 2, 3),
  ID("id", 1, 1),
  ELEMENT_ID("elementId", 1, 1),
  TYPE("type", 1, 1),
  LABELS("labels", 1, 1),
  START_NODE("startNode", 1, 1),
  END_NODE("endNode", 1, 1),
  NODES("nodes", 1, 1),
  RELATIONSHIPS("relationships", 1, 1),
  LENGTH("length", 1, 1),
  DISTANCE("point.distance", 2, 2),
  DATE("date", 0, 1),
  DATE_TIME("datetime", 0, 1),
  LOCAL_DATE_TIME("localdatetime", 0, 1),
  DURATION("duration", 1, 1),
  BETWEEN("duration.between", 2, 2),
  IN_MONTHS("duration.inMonths", 2, 2),
  IN_DAYS("duration.inDays", 2, 2),
  IN_SECONDS("duration.inSeconds", 2, 2),
  TRUNCATE_DATE("date.truncate", 2, 2),
  TRUNCATE_DATE_TIME("datetime.truncate", 2, 2),
  TRUNCATE_LOCAL_DATE_TIME("localdatetime.truncate", 2, 2);

  private static final Map<String, Fn> BY_NAME =
      Arrays.stream(values())
          .filter(function -> function.most > 0)
          .collect(Collectors.toMap(function -> function.word.toLowerCase(Locale.ROOT), f -> f));

  private final String word;
  private final int fewest;
  private final int most;

  Fn() {
    this("");
  }

  Fn(String infix) {
    this(infix, 0, 0);
  }

  Fn(String name, int fewest, int most) {
    this.word = name;
    this.fewest = fewest;
    this.most = most;
  }

  /** The function of that name in Cypher, or null. */
  public static @Nullable Fn named(String name) {
    return BY_NAME.get(name.toLowerCase(Locale.ROOT));
  }

  public boolean takes(int arguments) {
    return fewest <= arguments && arguments <= most;
  }

  public Expr of(Expr... operands) {
    return of(List.of(operands));
  }

  public Expr of(List<Expr> operands) {
    return new Expr.Call(this, List.copyOf(operands));
  }

  String write(List<String> operands) {
    return most == 0 && !word.isEmpty()
        ? "(" + String.join(word, operands) + ")"
        : (most == 0 ? name().toLowerCase(Locale.ROOT) : word)
            + "("
            + String.join(", ", operands)
            + ")";
  }
}
