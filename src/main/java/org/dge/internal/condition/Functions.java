package org.dge.internal.condition;

import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Fields;
import org.dge.internal.query.Binding;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.operations.CypherFunctions;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.DateTimeValue;
import org.neo4j.values.storable.DateValue;
import org.neo4j.values.storable.DurationValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.LocalDateTimeValue;
import org.neo4j.values.storable.PointValue;
import org.neo4j.values.storable.TemporalValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/** Cypher's functions on plain values. Nearly all are Neo4j's own code, so they cannot differ. */
@SuppressWarnings("ReferenceEquality") // Null is a singleton.
final class Functions {
  private Functions() {}

  /** Throws {@link Unsupported} for a function of an entity or a path. */
  static Evaluator of(Builtin function, Evaluator[] arguments) {
    if (function == Builtin.COALESCE) {
      return binding -> firstKnown(arguments, binding);
    }
    if (arguments.length == 1) {
      return Operations.unary(arguments[0], ofOne(function));
    }
    return arguments.length == 2
        ? Operations.binary(arguments, ofTwo(function))
        : ternary(arguments, ofThree(function));
  }

  /** For a function that {@link Builtin#makesTime}, of a property. */
  static Evaluator time(Builtin function, Evaluator argument, ZoneId defaultZone) {
    Supplier<ZoneId> zone = () -> defaultZone;
    return Operations.unary(
        argument,
        value ->
            switch (function) {
              case DATE ->
                  value instanceof TextValue text
                      ? DateValue.parse(text)
                      : DateValue.select(value, zone);
              case DATE_TIME ->
                  value instanceof TextValue text
                      ? DateTimeValue.parse(text, zone)
                      : DateTimeValue.select(value, zone);
              default ->
                  value instanceof TextValue text
                      ? LocalDateTimeValue.parse(text)
                      : LocalDateTimeValue.select(value, zone);
            });
  }

  static Evaluator slice(Evaluator[] operands) {
    return ternary(operands, CypherFunctions::fullSlice);
  }

  static AnyValue field(AnyValue owner, String key) {
    if (owner instanceof MapValue map) {
      return map.get(key);
    } else if (owner instanceof TemporalValue<?, ?> temporal) {
      return temporal.get(key);
    } else if (owner instanceof DurationValue duration) {
      return duration.get(key);
    } else if (owner instanceof PointValue point) {
      return point.get(key);
    }
    throw new ValueError(
        "Expected a map to read `" + key + "` from, but got " + Fields.describe(owner));
  }

  static AnyValue index(AnyValue owner, AnyValue index) {
    if (owner instanceof MapValue map && index instanceof TextValue key) {
      return map.get(key.stringValue());
    }
    if (!(owner instanceof SequenceValue list)) {
      throw new ValueError(Fields.describe(owner) + " has no element " + Fields.describe(index));
    }
    int place = place(index, list.intSize());
    return place < 0 ? Values.NO_VALUE : list.value(place);
  }

  /** The place in a list that an index means, or -1 if there is none. */
  static int place(AnyValue index, int length) {
    if (index == Values.NO_VALUE) {
      return -1;
    }
    if (!(index instanceof IntegralValue number)) {
      throw new ValueError("A list's index must be an integer, but got " + Fields.describe(index));
    }
    long place = number.longValue() < 0 ? number.longValue() + length : number.longValue();
    return place < 0 || place >= length ? -1 : (int) place;
  }

  private static UnaryOperator<AnyValue> ofOne(Builtin function) {
    return switch (function) {
      case ABS -> CypherFunctions::abs;
      case CEIL -> CypherFunctions::ceil;
      case FLOOR -> CypherFunctions::floor;
      case ROUND -> CypherFunctions::round;
      case SIGN -> CypherFunctions::signum;
      case SQRT -> CypherFunctions::sqrt;
      case EXP -> CypherFunctions::exp;
      case LOG -> CypherFunctions::log;
      case LOG10 -> CypherFunctions::log10;
      case IS_NAN -> CypherFunctions::isNaN;
      case TO_INTEGER -> CypherFunctions::toInteger;
      case TO_FLOAT -> CypherFunctions::toFloat;
      case TO_STRING -> CypherFunctions::toString;
      case TO_BOOLEAN -> CypherFunctions::toBoolean;
      case TO_INTEGER_OR_NULL -> CypherFunctions::toIntegerOrNull;
      case TO_FLOAT_OR_NULL -> CypherFunctions::toFloatOrNull;
      case TO_STRING_OR_NULL -> CypherFunctions::toStringOrNull;
      case TO_BOOLEAN_OR_NULL -> CypherFunctions::toBooleanOrNull;
      case TO_LOWER -> CypherFunctions::toLower;
      case TO_UPPER -> CypherFunctions::toUpper;
      case TRIM -> CypherFunctions::btrim;
      case LTRIM -> CypherFunctions::ltrim;
      case RTRIM -> CypherFunctions::rtrim;
      case SIZE -> CypherFunctions::size;
      case IS_EMPTY -> CypherFunctions::isEmpty;
      case HEAD -> CypherFunctions::head;
      case LAST -> CypherFunctions::last;
      case TAIL -> CypherFunctions::tail;
      case REVERSE -> CypherFunctions::reverse;
      default -> throw new Unsupported();
    };
  }

  private static BinaryOperator<AnyValue> ofTwo(Builtin function) {
    return switch (function) {
      case ROUND -> CypherFunctions::round;
      case LEFT -> CypherFunctions::left;
      case RIGHT -> CypherFunctions::right;
      case SUBSTRING -> CypherFunctions::substring;
      case SPLIT -> CypherFunctions::split;
      case RANGE -> CypherFunctions::range;
      case DISTANCE -> CypherFunctions::distance;
      case BETWEEN -> (from, to) -> between(null, from, to);
      case IN_MONTHS -> (from, to) -> between(ChronoUnit.MONTHS, from, to);
      case IN_DAYS -> (from, to) -> between(ChronoUnit.DAYS, from, to);
      case IN_SECONDS -> (from, to) -> between(ChronoUnit.SECONDS, from, to);
      default -> throw new Unsupported();
    };
  }

  private interface Ternary {
    AnyValue apply(AnyValue first, AnyValue second, AnyValue third);
  }

  private static Ternary ofThree(Builtin function) {
    return switch (function) {
      case ROUND -> CypherFunctions::round;
      case SUBSTRING -> CypherFunctions::substring;
      case REPLACE -> CypherFunctions::replace;
      case RANGE -> CypherFunctions::range;
      default -> throw new Unsupported();
    };
  }

  private static Evaluator ternary(Evaluator[] arguments, Ternary function) {
    return binding -> {
      AnyValue first = arguments[0].evaluate(binding);
      AnyValue second = arguments[1].evaluate(binding);
      AnyValue third = arguments[2].evaluate(binding);
      try {
        return first == Values.NO_VALUE || second == Values.NO_VALUE || third == Values.NO_VALUE
            ? Values.NO_VALUE
            : function.apply(first, second, third);
      } catch (RuntimeException failure) {
        throw new ValueError(String.valueOf(failure.getMessage()));
      }
    };
  }

  private static AnyValue firstKnown(Evaluator[] arguments, Binding binding) {
    AnyValue value = Values.NO_VALUE;
    for (int i = 0; i < arguments.length && value == Values.NO_VALUE; i++) {
      value = arguments[i].evaluate(binding);
    }
    return value;
  }

  private static AnyValue between(@Nullable ChronoUnit unit, AnyValue from, AnyValue to) {
    if (from instanceof TemporalValue<?, ?> start && to instanceof TemporalValue<?, ?> end) {
      return DurationValue.between(unit, start, end);
    }
    throw new ValueError(
        "A duration needs two dates or times, but got "
            + Fields.describe(from)
            + " and "
            + Fields.describe(to));
  }
}
