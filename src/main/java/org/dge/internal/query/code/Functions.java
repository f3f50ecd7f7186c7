package org.dge.internal.query.code;

import java.time.Clock;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.tree.Fn;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.operations.CypherFunctions;
import org.neo4j.cypher.operations.CypherMath;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.DateTimeValue;
import org.neo4j.values.storable.DateValue;
import org.neo4j.values.storable.DurationValue;
import org.neo4j.values.storable.LocalDateTimeValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TemporalValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.ListValue;
import org.neo4j.values.virtual.MapValue;

/** Cypher's functions and operators on any values. Nearly all are Neo4j's own code. */
@SuppressWarnings("ReferenceEquality") // Null is a singleton.
final class Functions {
  private static final int STEPS_PER_CALL = 8;

  /** Neo4j's code cannot be stopped, so it gets no text or list beyond this size. */
  private static final long LARGEST = 1 << 26;

  private static final int MOST_DIGITS = 1000;
  private static final int BYTES_PER_PIECE = 64;

  private static final Set<Fn> TIMES =
      EnumSet.of(Fn.DATE, Fn.TRUNCATE_DATE, Fn.TRUNCATE_DATE_TIME, Fn.TRUNCATE_LOCAL_DATE_TIME);

  private Functions() {}

  private interface Function3 {
    AnyValue apply(AnyValue first, AnyValue second, AnyValue third);
  }

  static Code of(Fn function, Code[] operands, Compiler compiler) {
    if (operands.length == 0) {
      Clock clock = compiler.data.clock;
      return compiler.constant(
          function == Fn.DATE
              ? DateValue.now(clock)
              : function == Fn.DATE_TIME
                  ? DateTimeValue.now(clock)
                  : LocalDateTimeValue.now(clock));
    }
    Held held = new Held(compiler.meter);
    Code general =
        strict(operands, held, compiler.meter, choose(function, operands.length, held, compiler));
    if (TIMES.contains(function)) {
      return Times.typed(function, operands, general, compiler);
    }
    Type type =
        switch (function) {
          case SIZE, LENGTH, TO_INTEGER, TO_INTEGER_OR_NULL -> Type.INTEGER;
          case SQRT, EXP, LOG, LOG10, SIN, COS, POWER -> Type.FLOAT;
          case STARTS_WITH, ENDS_WITH, CONTAINS, MATCHES, IS_EMPTY, IS_NAN -> Type.BOOLEAN;
          case HEAD, LAST -> operands[0].facts().members();
          default -> Type.ANY;
        };
    Type members =
        switch (function) {
          case RANGE -> Type.INTEGER;
          case TAIL, REVERSE, SLICE -> operands[0].facts().members();
          default -> Type.ANY;
        };
    return type == Type.ANY
        ? Code.any(general.facts().listOf(members), general.object())
        : general.as(type, compiler.data);
  }

  /** About how much work it is to read the value. */
  static int steps(AnyValue value) {
    return STEPS_PER_CALL
        + (int)
            Math.min(
                LARGEST,
                value instanceof ListValue list
                        && list.iterationPreference()
                            == SequenceValue.IterationPreference.RANDOM_ACCESS
                    ? list.actualSize()
                    : value instanceof TextValue ? value.estimatedHeapUsage() / STEPS_PER_CALL : 0);
  }

  /** Runs Neo4j's code, whose errors are Cypher's own. */
  static AnyValue guarded(Supplier<AnyValue> work, Meter meter) {
    try {
      return work.get();
    } catch (DgeException | Doubt own) {
      throw own;
    } catch (RuntimeException failure) {
      // A call that must stop has met no fault of the value.
      meter.check();
      throw new Doubt(String.valueOf(failure.getMessage()));
    }
  }

  private static Code strict(Code[] operands, Held held, Meter meter, Function3 function) {
    return Code.any(
        Code.Facts.UNKNOWN,
        () -> {
          AnyValue first = operands[0].value();
          AnyValue second = operands.length > 1 ? operands[1].value() : first;
          AnyValue third = operands.length > 2 ? operands[2].value() : first;
          if (first == Values.NO_VALUE || second == Values.NO_VALUE || third == Values.NO_VALUE) {
            return Values.NO_VALUE;
          }
          meter.tick(first instanceof TextValue ? steps(first) : STEPS_PER_CALL);
          AnyValue result = guarded(() -> function.apply(first, second, third), meter);
          if (result instanceof TextValue) {
            held.atLeast(modest(4 * result.estimatedHeapUsage()));
          } else if (result instanceof ListValue list && first instanceof SequenceValue) {
            modest(list.actualSize());
          }
          return result;
        });
  }

  private static long modest(long size) {
    if (size > LARGEST) {
      throw new Doubt("A value is too large for dge to work on.");
    }
    return size;
  }

  private static Function3 choose(Fn function, int count, Held held, Compiler compiler) {
    Supplier<ZoneId> zone = () -> compiler.data.zone;
    return switch (function) {
      case ADD -> (a, b, c) -> CypherMath.add(a, b);
      case SUBTRACT -> (a, b, c) -> CypherMath.subtract(a, b);
      case MULTIPLY -> (a, b, c) -> CypherMath.multiply(a, b);
      case DIVIDE -> (a, b, c) -> CypherMath.divide(a, b);
      case MODULO -> (a, b, c) -> CypherMath.modulo(a, b);
      case POWER -> (a, b, c) -> CypherMath.pow(a, b);
      case CONCATENATE -> (a, b, c) -> CypherFunctions.concatenate(a, b);
      case STARTS_WITH -> onTexts(TextValue::startsWith);
      case ENDS_WITH -> onTexts(TextValue::endsWith);
      case CONTAINS -> onTexts((text, part) -> searchable(text, part).contains(part));
      case MATCHES -> regex(compiler.meter);
      case SLICE -> CypherFunctions::fullSlice;
      case ROUND -> (a, b, c) -> round(a, count > 1 ? b : null, count > 2 ? c : null);
      case TRIM -> (a, b, c) -> CypherFunctions.trim(a, b);
      case LEFT -> (a, b, c) -> CypherFunctions.left(a, b);
      case RIGHT -> (a, b, c) -> CypherFunctions.right(a, b);
      case SUBSTRING ->
          count == 2 ? (a, b, c) -> CypherFunctions.substring(a, b) : CypherFunctions::substring;
      case RANGE -> count == 2 ? (a, b, c) -> CypherFunctions.range(a, b) : CypherFunctions::range;
      case REPLACE ->
          (a, b, c) -> {
            held.atLeast(modest((length(a) + 1) * (length(c) + 1)));
            return CypherFunctions.replace(
                a instanceof TextValue text ? searchable(text, b) : a, b, c);
          };
      case SPLIT ->
          (a, b, c) -> {
            held.atLeast(modest(BYTES_PER_PIECE * length(a)));
            return CypherFunctions.split(a instanceof TextValue text ? searchable(text, b) : a, b);
          };
      case DISTANCE -> (a, b, c) -> CypherFunctions.distance(a, b);
      case TRUNCATE_DATE, TRUNCATE_DATE_TIME, TRUNCATE_LOCAL_DATE_TIME ->
          (a, b, c) -> Times.truncate(function, a, b, zone);
      case BETWEEN -> between(null);
      case IN_MONTHS -> between(ChronoUnit.MONTHS);
      case IN_DAYS -> between(ChronoUnit.DAYS);
      case IN_SECONDS -> between(ChronoUnit.SECONDS);
      case DATE ->
          (a, b, c) ->
              a instanceof TextValue text
                  ? DateValue.parse(text)
                  : a instanceof MapValue map
                      ? DateValue.build(fixed(map), zone)
                      : DateValue.select(a, zone);
      case DATE_TIME ->
          (a, b, c) ->
              a instanceof TextValue text
                  ? DateTimeValue.parse(text, zone)
                  : a instanceof MapValue map
                      ? DateTimeValue.build(fixed(map), zone)
                      : DateTimeValue.select(a, zone);
      case LOCAL_DATE_TIME ->
          (a, b, c) ->
              a instanceof TextValue text
                  ? LocalDateTimeValue.parse(text)
                  : a instanceof MapValue map
                      ? LocalDateTimeValue.build(fixed(map), zone)
                      : LocalDateTimeValue.select(a, zone);
      case DURATION ->
          (a, b, c) ->
              a instanceof TextValue text
                  ? DurationValue.parse(text)
                  : DurationValue.build((MapValue) a);
      default -> {
        UnaryOperator<AnyValue> unary = ofOne(function);
        yield (a, b, c) -> unary.apply(a);
      }
    };
  }

  private static UnaryOperator<AnyValue> ofOne(Fn function) {
    return switch (function) {
      case ABS -> CypherFunctions::abs;
      case CEIL -> CypherFunctions::ceil;
      case FLOOR -> CypherFunctions::floor;
      case SIGN -> CypherFunctions::signum;
      case SQRT -> CypherFunctions::sqrt;
      case EXP -> CypherFunctions::exp;
      case LOG -> CypherFunctions::log;
      case LOG10 -> CypherFunctions::log10;
      case SIN -> CypherFunctions::sin;
      case COS -> CypherFunctions::cos;
      case IS_NAN -> CypherFunctions::isNaN;
      case TO_INTEGER -> value -> CypherFunctions.toInteger(fewDigits(value));
      case TO_INTEGER_OR_NULL -> value -> CypherFunctions.toIntegerOrNull(fewDigits(value));
      case TO_FLOAT -> CypherFunctions::toFloat;
      case TO_STRING -> CypherFunctions::toString;
      case TO_BOOLEAN -> CypherFunctions::toBoolean;
      case TO_FLOAT_OR_NULL -> CypherFunctions::toFloatOrNull;
      case TO_STRING_OR_NULL -> CypherFunctions::toStringOrNull;
      case TO_BOOLEAN_OR_NULL -> CypherFunctions::toBooleanOrNull;
      case TO_LOWER -> CypherFunctions::toLower;
      case TO_UPPER -> CypherFunctions::toUpper;
      case LTRIM -> CypherFunctions::ltrim;
      case RTRIM -> CypherFunctions::rtrim;
      case SIZE -> CypherFunctions::size;
      case IS_EMPTY -> CypherFunctions::isEmpty;
      case HEAD -> CypherFunctions::head;
      case LAST -> CypherFunctions::last;
      case TAIL -> CypherFunctions::tail;
      case REVERSE -> CypherFunctions::reverse;
      case NODES -> CypherFunctions::nodes;
      case RELATIONSHIPS -> CypherFunctions::relationships;
      case LENGTH -> CypherFunctions::length;
      default -> throw new IllegalArgumentException(function + " is no function of one value");
    };
  }

  private static long length(AnyValue value) {
    return value instanceof TextValue text ? text.length() : steps(value);
  }

  /** A search can take the product of both lengths. */
  private static TextValue searchable(TextValue text, AnyValue part) {
    modest(
        text.estimatedHeapUsage() * part.estimatedHeapUsage() / (BYTES_PER_PIECE * STEPS_PER_CALL));
    return text;
  }

  /** Decimal arithmetic takes the square of the digits. */
  private static AnyValue fewDigits(AnyValue value) {
    if (value instanceof TextValue text && text.length() > MOST_DIGITS) {
      throw new Doubt("A number has too many digits for dge to work on.");
    }
    return value;
  }

  private static AnyValue round(
      AnyValue value, @Nullable AnyValue precision, @Nullable AnyValue mode) {
    if (precision instanceof NumberValue digits && Math.abs(digits.doubleValue()) > MOST_DIGITS) {
      throw new Doubt("A number has too many digits for dge to work on.");
    }
    return precision == null
        ? CypherFunctions.round(value)
        : mode == null
            ? CypherFunctions.round(value, precision, Values.ut8fOrNoValue("HALF_UP"), Values.FALSE)
            : CypherFunctions.round(value, precision, mode, Values.TRUE);
  }

  /** A map of just a zone asks for the present time there. */
  private static MapValue fixed(MapValue fields) {
    if (fields.size() == 1 && fields.keySet().iterator().next().equalsIgnoreCase("timezone")) {
      throw new Doubt("dge does not read the clock of another time zone.");
    }
    return fields;
  }

  private static Function3 between(@Nullable ChronoUnit unit) {
    return (from, to, unused) ->
        DurationValue.between(unit, (TemporalValue<?, ?>) from, (TemporalValue<?, ?>) to);
  }

  private static Function3 onTexts(BiPredicate<TextValue, TextValue> test) {
    return (a, b, unused) ->
        a instanceof TextValue text && b instanceof TextValue part
            ? Values.booleanValue(test.test(text, part))
            : Values.NO_VALUE;
  }

  private static Function3 regex(Meter meter) {
    Pattern[] last = {Pattern.compile("")};
    return (a, b, unused) -> {
      if (!(a instanceof TextValue text)) {
        return Values.NO_VALUE;
      }
      String written = ((TextValue) b).stringValue();
      last[0] = last[0].pattern().equals(written) ? last[0] : Pattern.compile(written);
      return Values.booleanValue(last[0].matcher(new Metered(text.stringValue(), meter)).matches());
    };
  }

  /** A regular expression can backtrack for ever, so each look at the text counts. */
  private record Metered(String text, Meter meter) implements CharSequence {
    @Override
    public int length() {
      return text.length();
    }

    @Override
    public char charAt(int place) {
      meter.tick(1);
      return text.charAt(place);
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
