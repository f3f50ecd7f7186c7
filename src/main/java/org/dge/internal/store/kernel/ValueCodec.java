package org.dge.internal.store.kernel;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.column.Column;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.DateTimeValue;
import org.neo4j.values.storable.DateValue;
import org.neo4j.values.storable.FloatValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.LocalDateTimeValue;
import org.neo4j.values.storable.LocalTimeValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/**
 * Turns Neo4j's values into a {@link Column}'s bits, and back into equal values of the same type.
 */
public final class ValueCodec {
  /** Larger floats are strays, so that no bound computed from a regular one overflows. */
  private static final double LARGEST_FLOAT = 1e100;

  private static final long LARGEST_EXACT = 1L << 53;
  private static final long LARGEST_DAY = 1L << 28;
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final long LARGEST_SECOND = Long.MAX_VALUE / NANOS_PER_SECOND - 1;
  private static final int MOST_INTERNED = 1 << 16;

  /** The tags of a column of floats, which also holds the integers that a float can. */
  private enum Width {
    DOUBLE,
    SINGLE,
    INTEGER
  }

  private final Column.Editor editor;
  private final Map<Value, Value> interned = new HashMap<>();

  public ValueCodec(Column.Editor editor) {
    this.editor = editor;
  }

  public static Column.Kind kindOf(AnyValue value) {
    if (value instanceof NumberValue) {
      return value instanceof IntegralValue ? Column.Kind.INTEGER : Column.Kind.FLOAT;
    } else if (value instanceof DateValue) {
      return Column.Kind.DATE;
    } else if (value instanceof DateTimeValue) {
      return Column.Kind.DATE_TIME;
    } else if (value instanceof LocalDateTimeValue) {
      return Column.Kind.LOCAL_DATE_TIME;
    }
    return value instanceof LocalTimeValue ? Column.Kind.LOCAL_TIME : Column.Kind.OBJECT;
  }

  /** The value's bits in a column of that kind, or {@link Column#STRAY}. */
  public static long bitsOf(AnyValue value, Column.Kind kind) {
    if (kind == Column.Kind.FLOAT && value instanceof NumberValue number) {
      double real = number.doubleValue();
      return Math.abs(real)
              < (value instanceof IntegralValue ? (double) LARGEST_EXACT : LARGEST_FLOAT)
          ? Double.doubleToRawLongBits(real)
          : Column.STRAY;
    }
    if (kind == Column.Kind.OBJECT || kindOf(value) != kind) {
      return Column.STRAY;
    }
    Object plain = ((Value) value).asObjectCopy();
    long bits =
        switch (kind) {
          case DATE ->
              Math.abs(((LocalDate) plain).toEpochDay()) < LARGEST_DAY
                  ? ((LocalDate) plain).toEpochDay()
                  : Column.STRAY;
          case LOCAL_TIME -> ((LocalTime) plain).toNanoOfDay();
          case LOCAL_DATE_TIME -> nanos(((LocalDateTime) plain).toInstant(ZoneOffset.UTC));
          case DATE_TIME -> nanos(((ZonedDateTime) plain).toInstant());
          default -> ((Number) plain).longValue();
        };
    return Column.isRegular(bits) ? bits : Column.STRAY;
  }

  public static Value read(Column column, int number) {
    long bits = column.bits(number);
    if (!Column.isRegular(bits)) {
      return column.object(number) instanceof Value value ? value : Values.NO_VALUE;
    }
    return switch (column.kind()) {
      case FLOAT -> number(Double.longBitsToDouble(bits), column.tag(number));
      case DATE -> DateValue.epochDate(bits);
      case LOCAL_TIME -> LocalTimeValue.localTime(bits);
      case LOCAL_DATE_TIME ->
          LocalDateTimeValue.localDateTime(LocalDateTime.ofInstant(instant(bits), ZoneOffset.UTC));
      case DATE_TIME -> DateTimeValue.datetime(instant(bits).atZone((ZoneId) column.tag(number)));
      default -> Values.longValue(bits);
    };
  }

  /**
   * Whether a column of floats may have integers too, or one of times a zone whose offset shifts.
   */
  public static boolean isMixed(Column column) {
    List<Object> tags = column.facts().tags();
    return tags == null
        ? column.kind() == Column.Kind.FLOAT || column.kind() == Column.Kind.DATE_TIME
        : tags.stream()
            .anyMatch(
                tag ->
                    tag == Width.INTEGER
                        || (tag instanceof ZoneId zone && !zone.getRules().isFixedOffset()));
  }

  /** Whether the bits of each regular value say all of it: a double, or a time in UTC. */
  public static boolean isPlain(Column column) {
    List<Object> tags = column.facts().tags();
    return tags != null
        && tags.stream().allMatch(tag -> tag == Width.DOUBLE || tag.equals(ZoneOffset.UTC));
  }

  /** Whether nothing can tell the two apart, which is more than their being equal. */
  public static boolean same(Value a, Value b) {
    if (kindOf(a) != kindOf(b) || !a.equals(b)) {
      return false;
    }
    return a instanceof IntegralValue
        || a instanceof TextValue
        || a.prettyPrint().equals(b.prettyPrint());
  }

  public void writeAll(int first, Value[] values, int count) {
    for (int at = 0; at < count; at++) {
      write(first + at, values[at]);
    }
  }

  public void write(int number, Value value) {
    if (value.equals(Values.NO_VALUE)) {
      editor.setMissing(number);
      return;
    }
    Column.Kind kind = editor.kindOr(kindOf(value));
    long bits = bitsOf(value, kind);
    int tag = bits == Column.STRAY ? -1 : tagOf(value, kind);
    if (tag >= 0) {
      editor.setRegular(number, bits, tag);
      return;
    }
    Value known = value instanceof TextValue ? interned.get(value) : null;
    if (known == null && value instanceof TextValue && interned.size() < MOST_INTERNED) {
      interned.put(value, value);
    }
    editor.setObject(
        number,
        known == null ? value : known,
        known == null && !(value instanceof BooleanValue) ? value.estimatedHeapUsage() : 0);
  }

  private int tagOf(Value value, Column.Kind kind) {
    if (kind == Column.Kind.FLOAT) {
      return editor.tagFor(
          value instanceof IntegralValue
              ? Width.INTEGER
              : value instanceof FloatValue ? Width.SINGLE : Width.DOUBLE);
    }
    return kind == Column.Kind.DATE_TIME
        ? editor.tagFor(((ZonedDateTime) value.asObjectCopy()).getZone())
        : 0;
  }

  private static Value number(double value, Object width) {
    return switch ((Width) width) {
      case DOUBLE -> Values.doubleValue(value);
      case SINGLE -> Values.floatValue((float) value);
      case INTEGER -> Values.longValue((long) value);
    };
  }

  private static long nanos(Instant instant) {
    long second = instant.getEpochSecond();
    return Math.abs(second) < LARGEST_SECOND
        ? second * NANOS_PER_SECOND + instant.getNano()
        : Column.STRAY;
  }

  private static Instant instant(long nanos) {
    return Instant.ofEpochSecond(0, nanos);
  }
}
