package org.dge.internal.expression.compile;

import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.dge.internal.column.Column;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Inequality;
import org.dge.internal.store.kernel.ValueCodec;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.DurationValue;

/**
 * An expression as a sum of columns' keys times factors, plus something from {@code low} to {@code
 * high}. It holds for regular values, up to rounding.
 *
 * @param gross for each key, and under null for the constants, the sum of all that went into its
 *     factor without signs. Rounding errors grow with these.
 * @param largest the most that its value can be, without sign
 * @param mixed as {@link ValueCodec#isMixed}
 */
public record Linear(
    Column.Kind kind,
    boolean mixed,
    Map<Inequality.Key, Double> factors,
    double low,
    double high,
    Map<Inequality.@Nullable Key, Double> gross,
    double largest) {
  private static final double LARGEST_FACTOR = 1e30;
  private static final double LARGEST_INTEGER = 4e18;
  private static final double NANOS_PER_SECOND = 1e9;
  private static final double NANOS_PER_DAY = 86_400 * NANOS_PER_SECOND;

  private static final double DAYS_PER_MONTH = 365.2425 / 12;

  /** The days that are left over, the calendar's drift from mean months, and a zone's jump. */
  private static final double MONTHS_OF_DOUBT = 1.35;

  /** A zone's offset can jump by a day. */
  private static final double ZONE_DAYS = 2;

  /** Null unless the expression is linear, and can neither overflow nor fail. */
  public static @Nullable Linear of(Expr expr, Environment environment) {
    Linear linear =
        expr instanceof Expr.Operation operation && environment.keyOf(expr) == null
            ? ofOperation(operation, environment)
            : ofLeaf(expr, environment);
    boolean safe =
        linear != null
            && (!linear.mayBeInteger() || linear.largest < LARGEST_INTEGER)
            && linear.gross.values().stream()
                .allMatch(sum -> sum == 0 || (sum < LARGEST_FACTOR && sum > 1 / LARGEST_FACTOR));
    return safe ? linear : null;
  }

  static Linear constant(Column.Kind kind, double low, double high) {
    double largest = Math.max(Math.abs(low), Math.abs(high));
    Map<Inequality.@Nullable Key, Double> gross = new HashMap<>();
    gross.put(null, largest);
    return new Linear(kind, kind == Column.Kind.DATE_TIME, Map.of(), low, high, gross, largest);
  }

  public boolean mayBeInteger() {
    return kind == Column.Kind.INTEGER || (kind == Column.Kind.FLOAT && mixed);
  }

  boolean isNumberConstant() {
    return kind.isNumber() && factors.isEmpty() && low == high;
  }

  public boolean hasStrays() {
    return factors.keySet().stream().anyMatch(key -> key.column().column().facts().strays());
  }

  public Linear plus(Linear other) {
    Map<Inequality.Key, Double> sum = new LinkedHashMap<>(factors);
    Map<Inequality.@Nullable Key, Double> all = new HashMap<>(gross);
    other.factors.forEach((key, factor) -> sum.merge(key, factor, Double::sum));
    other.gross.forEach((key, factor) -> all.merge(key, factor, Double::sum));
    return typedWith(other, sum, low + other.low, high + other.high, all, largest + other.largest);
  }

  public Linear negated() {
    return times(constant(Column.Kind.INTEGER, -1, -1));
  }

  /** The other must be a constant. */
  Linear times(Linear other) {
    double by = other.low;
    Map<Inequality.Key, Double> product = new LinkedHashMap<>(factors);
    Map<Inequality.@Nullable Key, Double> all = new HashMap<>(gross);
    product.replaceAll((key, factor) -> factor * by);
    all.replaceAll((key, factor) -> factor * other.gross.getOrDefault(null, 0.0));
    return typedWith(
        other,
        product,
        Math.min(low * by, high * by),
        Math.max(low * by, high * by),
        all,
        largest * Math.abs(by));
  }

  private Linear typedWith(
      Linear other,
      Map<Inequality.Key, Double> terms,
      double from,
      double to,
      Map<Inequality.@Nullable Key, Double> all,
      double most) {
    return kind.isNumber()
        ? new Linear(
            kind == other.kind ? kind : Column.Kind.FLOAT,
            mayBeInteger() && other.mayBeInteger(),
            terms,
            from,
            to,
            all,
            most)
        : new Linear(kind, mixed, terms, from, to, all, most);
  }

  private Linear as(Column.Kind other) {
    return new Linear(other, false, factors, low, high, gross, largest);
  }

  private static @Nullable Linear ofLeaf(Expr expr, Environment environment) {
    if (expr instanceof Expr.Constant constant) {
      Column.Kind kind = ValueCodec.kindOf(constant.value());
      long bits = ValueCodec.bitsOf(constant.value(), kind);
      double key = kind == Column.Kind.FLOAT ? Double.longBitsToDouble(bits) : (double) bits;
      return bits == Column.STRAY ? null : constant(kind, key, key);
    }
    Inequality.Key key = environment.keyOf(expr);
    if (key == null || key.column().column().kind() == Column.Kind.OBJECT) {
      return null;
    }
    Column column = key.column().column();
    return new Linear(
        column.kind(),
        ValueCodec.isMixed(column),
        Map.of(key, 1.0),
        0,
        0,
        new HashMap<>(Map.of(key, 1.0)),
        Math.max(0, Math.max(-column.facts().least(), column.facts().most())));
  }

  private static @Nullable Linear ofOperation(Expr.Operation operation, Environment environment) {
    Operator operator = operation.operator();
    if (operator == Operator.FIELD) {
      return ofField(operation, environment);
    }
    boolean unary = operator == Operator.NEGATE || Builtin.calledBy(operation) == Builtin.TO_FLOAT;
    if (!unary
        && !EnumSet.of(Operator.ADD, Operator.SUBTRACT, Operator.MULTIPLY, Operator.DIVIDE)
            .contains(operator)) {
      return null;
    }
    boolean swapped = operator == Operator.ADD && duration(operation.operand(0)) != null;
    Linear left = of(operation.operand(swapped ? 1 : 0), environment);
    if (left == null || unary) {
      // A stray text can convert to any number.
      return left == null || !left.kind.isNumber()
          ? null
          : operator == Operator.NEGATE
              ? left.negated()
              : left.hasStrays() ? null : left.as(Column.Kind.FLOAT);
    }
    DurationValue duration = duration(operation.operand(swapped ? 0 : 1));
    if (duration != null) {
      Linear shift =
          operator == Operator.ADD || operator == Operator.SUBTRACT ? left.shiftOf(duration) : null;
      return shift == null ? null : left.plus(operator == Operator.ADD ? shift : shift.negated());
    }
    Linear right = of(operation.operand(1), environment);
    if (right == null || !left.kind.isNumber() || !right.kind.isNumber()) {
      return null;
    }
    return switch (operator) {
      case ADD -> left.plus(right);
      case SUBTRACT -> left.plus(right.negated());
      case MULTIPLY ->
          right.isNumberConstant()
              ? left.times(right)
              : left.isNumberConstant() ? right.times(left) : null;
      default -> right.isNumberConstant() && right.low != 0 ? left.dividedBy(right) : null;
    };
  }

  /** A division of integers drops the remainder. */
  private Linear dividedBy(Linear other) {
    Linear exact = times(constant(Column.Kind.FLOAT, 1 / other.low, 1 / other.low));
    if (!mayBeInteger() || !other.mayBeInteger()) {
      return exact;
    }
    Linear cut = exact.plus(constant(Column.Kind.FLOAT, -1, 1));
    return typedWith(other, cut.factors, cut.low, cut.high, cut.gross, cut.largest);
  }

  private static @Nullable DurationValue duration(Expr expr) {
    return expr instanceof Expr.Constant constant
            && constant.value() instanceof DurationValue duration
        ? duration
        : null;
  }

  /** How far the duration can move a value of this kind. */
  private @Nullable Linear shiftOf(DurationValue duration) {
    double months = (double) duration.get(ChronoUnit.MONTHS);
    double calendarDays = (double) duration.get(ChronoUnit.DAYS);
    double clockDays =
        ((double) duration.get(ChronoUnit.SECONDS) * NANOS_PER_SECOND
                + (double) duration.get(ChronoUnit.NANOS))
            / NANOS_PER_DAY;
    double least = calendarDays + Math.min(28 * months, 31 * months);
    double most = calendarDays + Math.max(28 * months, 31 * months);
    double doubt =
        kind == Column.Kind.DATE_TIME && mixed && (months != 0 || calendarDays != 0)
            ? ZONE_DAYS
            : 0;
    if (Math.abs(least) + Math.abs(most) + Math.abs(clockDays) > 1e8) {
      return null;
    }
    return switch (kind) {
      case DATE -> constant(kind, least + Math.floor(clockDays), most + Math.ceil(clockDays));
      case LOCAL_DATE_TIME, DATE_TIME ->
          constant(
              kind,
              (least + clockDays - doubt) * NANOS_PER_DAY - NANOS_PER_SECOND,
              (most + clockDays + doubt) * NANOS_PER_DAY + NANOS_PER_SECOND);
      default -> null;
    };
  }

  /**
   * A count of months, days or seconds. Across types these follow no rule, so there must be no
   * strays.
   */
  private static @Nullable Linear ofField(Expr.Operation field, Environment environment) {
    Builtin function = Builtin.calledBy(field.operand(0));
    String name = field.name().toLowerCase(Locale.ROOT);
    String counted =
        function == Builtin.IN_DAYS
            ? "d "
            : function == Builtin.IN_SECONDS
                ? "s "
                : function == Builtin.BETWEEN || function == Builtin.IN_MONTHS ? "m " : "";
    boolean between = !counted.isEmpty();
    Linear to = of(between ? field.operand(0).parts().get(1) : field.operand(0), environment);
    Linear from =
        between
            ? of(field.operand(0).parts().get(0), environment)
            : constant(Column.Kind.DATE_TIME, 0, 0);
    double unit =
        switch (counted + name) {
          case "m months" -> DAYS_PER_MONTH * NANOS_PER_DAY;
          case "d weeks" -> 7 * NANOS_PER_DAY;
          case "d days" -> NANOS_PER_DAY;
          case "s hours" -> 3600 * NANOS_PER_SECOND;
          case "s minutes" -> 60 * NANOS_PER_SECOND;
          case "s seconds", "epochseconds" -> NANOS_PER_SECOND;
          case "s milliseconds", "epochmillis" -> 1e6;
          default -> 0;
        };
    if (from == null
        || to == null
        || unit == 0
        || from.kind != to.kind
        || to.kind.isNumber()
        || from.hasStrays()
        || to.hasStrays()) {
      return null;
    }
    boolean dates = to.kind == Column.Kind.DATE;
    double scale = (dates ? NANOS_PER_DAY : 1) / unit;
    double doubt;
    if (counted.equals("m ")) {
      doubt = MONTHS_OF_DOUBT;
    } else if (dates && unit <= NANOS_PER_DAY) {
      doubt = 0;
    } else {
      doubt = function == Builtin.IN_DAYS && (from.mixed || to.mixed) ? 1 + ZONE_DAYS : 1;
    }
    return to.plus(from.negated())
        .as(Column.Kind.FLOAT)
        .times(constant(Column.Kind.FLOAT, scale, scale))
        .plus(constant(Column.Kind.FLOAT, -doubt, doubt))
        .as(Column.Kind.INTEGER);
  }
}
