package org.dge.internal.pattern;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Cypher's functions that the engine evaluates itself, with how many arguments they take. */
public enum Builtin {
  ABS("abs"),
  CEIL("ceil"),
  FLOOR("floor"),
  ROUND("round", 1, 3),
  SIGN("sign"),
  SQRT("sqrt"),
  EXP("exp"),
  LOG("log"),
  LOG10("log10"),
  IS_NAN("isNaN"),
  COALESCE("coalesce", 1, Integer.MAX_VALUE),
  TO_INTEGER("toInteger"),
  TO_FLOAT("toFloat"),
  TO_STRING("toString"),
  TO_BOOLEAN("toBoolean"),
  TO_INTEGER_OR_NULL("toIntegerOrNull"),
  TO_FLOAT_OR_NULL("toFloatOrNull"),
  TO_STRING_OR_NULL("toStringOrNull"),
  TO_BOOLEAN_OR_NULL("toBooleanOrNull"),
  TO_LOWER("toLower"),
  TO_UPPER("toUpper"),
  TRIM("trim"),
  LTRIM("ltrim"),
  RTRIM("rtrim"),
  LEFT("left", 2, 2),
  RIGHT("right", 2, 2),
  SUBSTRING("substring", 2, 3),
  REPLACE("replace", 3, 3),
  SPLIT("split", 2, 2),
  SIZE("size"),
  IS_EMPTY("isEmpty"),
  HEAD("head"),
  LAST("last"),
  TAIL("tail"),
  REVERSE("reverse"),
  RANGE("range", 2, 3),
  ID("id"),
  ELEMENT_ID("elementId"),
  TYPE("type"),
  LABELS("labels"),
  NODES("nodes"),
  RELATIONSHIPS("relationships"),
  LENGTH("length"),
  DISTANCE("point.distance", 2, 2),
  DATE("date"),
  DATE_TIME("datetime"),
  LOCAL_DATE_TIME("localdatetime"),
  DURATION("duration"),
  BETWEEN("duration.between", 2, 2),
  IN_MONTHS("duration.inMonths", 2, 2),
  IN_DAYS("duration.inDays", 2, 2),
  IN_SECONDS("duration.inSeconds", 2, 2);

  private static final Map<String, Builtin> BY_NAME =
      Arrays.stream(values())
          .collect(
              Collectors.toUnmodifiableMap(
                  function -> function.cypherName.toLowerCase(Locale.ROOT), function -> function));

  public final String cypherName;
  private final int fewest;
  private final int most;

  Builtin(String cypherName) {
    this(cypherName, 1, 1);
  }

  Builtin(String cypherName, int fewest, int most) {
    this.cypherName = cypherName;
    this.fewest = fewest;
    this.most = most;
  }

  public static @Nullable Builtin named(String name) {
    return BY_NAME.get(name.toLowerCase(Locale.ROOT));
  }

  /** The function that an expression calls, or null. */
  public static @Nullable Builtin calledBy(Expr expr) {
    Expr.Operation call = expr.as(Operator.FUNCTION);
    return call == null ? null : named(call.name());
  }

  public boolean makesTime() {
    return this == DATE || this == DATE_TIME || this == LOCAL_DATE_TIME;
  }

  public boolean takes(int arguments) {
    return fewest <= arguments && arguments <= most;
  }

  public Expr of(List<Expr> arguments) {
    return Expr.of(Operator.FUNCTION, cypherName, arguments);
  }
}
