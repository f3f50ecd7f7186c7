package org.dge.internal.query.code;

import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalUnit;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.dge.internal.pattern.Fields;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.DateTimeValue;
import org.neo4j.values.storable.DateValue;
import org.neo4j.values.storable.LocalDateTimeValue;
import org.neo4j.values.storable.TemporalValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.virtual.MapValue;

/** Fields, truncations and differences of times, on their bits. */
public final class Times {
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final long SECONDS_PER_DAY = 86_400;
  private static final long NANOS_PER_DAY = SECONDS_PER_DAY * NANOS_PER_SECOND;
  private static final int DAYS_RECALLED = 1 << 11;

  private static final Set<String> FIELDS_OF_A_DAY =
      Set.of("year", "quarter", "month", "week", "weekYear", "day", "ordinalDay", "dayOfWeek");

  private static final Map<String, TemporalUnit> UNITS =
      Map.of(
          "year", ChronoUnit.YEARS,
          "quarter", IsoFields.QUARTER_YEARS,
          "month", ChronoUnit.MONTHS,
          "week", ChronoUnit.WEEKS,
          "day", ChronoUnit.DAYS,
          "hour", ChronoUnit.HOURS,
          "minute", ChronoUnit.MINUTES,
          "second", ChronoUnit.SECONDS);

  private Times() {}

  /** A field of a time, which {@code general} reads by Neo4j's own code. */
  static Code field(Code time, String key, Code general, Compiler compiler) {
    if (FIELDS_OF_A_DAY.contains(key)) {
      return byDay(
          time,
          general.as(Type.INTEGER, compiler.data),
          Code.Facts.of(time).within(Integer.MAX_VALUE),
          compiler);
    }
    long seconds =
        key.equals("hour") ? 3600 : key.equals("minute") ? 60 : key.equals("second") ? 1 : 0;
    if (seconds == 0 || time.type() == Type.DATE) {
      return general;
    }
    LongSupplier bits = time.bits();
    return compiler.typed(
        Type.INTEGER,
        Code.Facts.of(time).within(60),
        () -> {
          long nanos = bits.getAsLong();
          return nanos == Type.NULL
              ? nanos
              : Math.floorMod(nanos, NANOS_PER_DAY) / (seconds * NANOS_PER_SECOND) % 60;
        });
  }

  /** The typed form of {@code date()} or a truncation of a typed time, or else {@code general}. */
  static Code typed(Fn function, Code[] operands, Code general, Compiler compiler) {
    Code time = operands[operands.length - 1];
    TemporalUnit unit = function == Fn.DATE ? ChronoUnit.DAYS : constantUnit(operands[0]);
    Type type =
        function == Fn.TRUNCATE_DATE_TIME
            ? Type.DATE_TIME
            : function == Fn.TRUNCATE_LOCAL_DATE_TIME ? Type.LOCAL_DATE_TIME : Type.DATE;
    // Far times may not fit once they are truncated.
    double reach = time.type() == Type.DATE ? 1e9 : 9e18;
    if (unit == null
        || !time.type().isTime()
        || !(time.facts().magnitude() < reach)
        || (type == Type.DATE ? !unit.isDateBased() : type != time.type())) {
      return general;
    }
    Code.Facts facts =
        Code.Facts.of(time)
            .within(type == Type.DATE ? 2e9 : time.facts().magnitude() + 366.0 * NANOS_PER_DAY);
    if (unit.isDateBased()) {
      return byDay(time, general.as(type, compiler.data), facts, compiler);
    }
    LongSupplier bits = time.bits();
    long step = unit.getDuration().toNanos();
    return compiler.typed(
        type,
        facts,
        () -> {
          long nanos = bits.getAsLong();
          return nanos == Type.NULL ? nanos : nanos - Math.floorMod(nanos, step);
        });
  }

  static AnyValue truncate(Fn function, AnyValue name, AnyValue value, Supplier<ZoneId> zone) {
    TemporalUnit unit = unit(name);
    if (unit == null || !(value instanceof TemporalValue<?, ?> time)) {
      throw new Doubt(
          "dge does not truncate " + Fields.describe(value) + " to " + Fields.describe(name));
    }
    return switch (function) {
      case TRUNCATE_DATE -> DateValue.truncate(unit, time, MapValue.EMPTY, zone);
      case TRUNCATE_DATE_TIME -> DateTimeValue.truncate(unit, time, MapValue.EMPTY, zone);
      default -> LocalDateTimeValue.truncate(unit, time, MapValue.EMPTY, zone);
    };
  }

  /** Whether it is the days or the seconds between two values, and so rises with the second. */
  public static boolean isDifference(Expr expr) {
    return expr instanceof Expr.Property field
        && field.owner().is(field.key().equals("days") ? Fn.IN_DAYS : Fn.IN_SECONDS)
        && (field.key().equals("days") || field.key().equals("seconds"))
        && field.owner().operands().stream()
            .noneMatch(time -> Exprs.isCostly(time) || Exprs.has(time, Times::isDifference));
  }

  /** Null unless the expression is such a difference, of two times of one type. */
  static @Nullable Code difference(Expr expr, Compiler compiler) {
    if (!isDifference(expr)) {
      return null;
    }
    Code from = compiler.compile(expr.operand(0).operand(0));
    Code to = compiler.compile(expr.operand(0).operand(1));
    double span = from.facts().magnitude() + to.facts().magnitude();
    boolean ofDates = from.type() == Type.DATE;
    if (!from.type().isTime()
        || from.type() != to.type()
        || !(span < (ofDates ? 1e9 : Arithmetic.SAFE))) {
      return null;
    }
    boolean inDays = expr.operand(0).is(Fn.IN_DAYS);
    LongSupplier first = from.bits();
    LongSupplier second = to.bits();
    return compiler.typed(
        Type.INTEGER,
        Code.Facts.of(from, to)
            .within(ofDates ? span * SECONDS_PER_DAY : span / NANOS_PER_SECOND + 1),
        () -> {
          long start = first.getAsLong();
          long end = second.getAsLong();
          if (start == Type.NULL || end == Type.NULL) {
            return Type.NULL;
          } else if (ofDates) {
            return (end - start) * (inDays ? 1 : SECONDS_PER_DAY);
          }
          // Days are counted towards zero, but a duration's nanoseconds are never negative.
          return inDays
              ? (end - start) / NANOS_PER_DAY
              : Math.floorDiv(end - start, NANOS_PER_SECOND);
        });
  }

  private static @Nullable TemporalUnit constantUnit(Code name) {
    return name.facts().constant() ? unit(name.value()) : null;
  }

  private static @Nullable TemporalUnit unit(AnyValue name) {
    return name instanceof TextValue text ? UNITS.get(text.stringValue()) : null;
  }

  /** For a value that depends only on the time's day, and so is computed once for each. */
  private static Code byDay(Code time, Code value, Code.Facts facts, Compiler compiler) {
    LongSupplier bits = time.bits();
    long perDay = time.type() == Type.DATE ? 1 : NANOS_PER_DAY;
    long[][] recalled = {{}};
    return compiler.typed(
        value.type(),
        facts,
        () -> {
          long own = bits.getAsLong();
          if (own == Type.NULL) {
            return own;
          } else if (recalled[0].length == 0) {
            recalled[0] = compiler.meter.longs(2L * DAYS_RECALLED);
            Arrays.fill(recalled[0], Type.NULL);
          }
          long[] pairs = recalled[0];
          long day = Math.floorDiv(own, perDay);
          int at = 2 * (int) (day & (DAYS_RECALLED - 1));
          if (pairs[at] != day) {
            pairs[at + 1] = value.bits().getAsLong();
            pairs[at] = day;
          }
          return pairs[at + 1];
        });
  }
}
