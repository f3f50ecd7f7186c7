package org.dge.internal.expression.evaluate;

import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Binding;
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
@SuppressWarnings("ReferenceEquality")
public // Null is a singleton.
final class Functions {
  private Functions() {}

  /** Throws {@link Unsupported} for a function of an entity or a path. */
  public static Evaluator of(Builtin function, Evaluator[] arguments) {
    if (function == Builtin.COALESCE) {
      return binding -> firstKnown(arguments, binding);
    }
    Cost cost = new Cost(Operator.FUNCTION, function);
    if (function == Builtin.REPLACE) {
      return Operations.strict(
          cost,
          arguments,
          (text, search, instead, binding) ->
              TextSearch.replace(text, search, instead, cost, binding));
    } else if (function == Builtin.SPLIT) {
      return Operations.strict(
          cost,
          arguments,
          (text, separator, unused, binding) -> TextSearch.split(text, separator, cost, binding));
    } else if (arguments.length == 1) {
      return unary(cost, arguments[0], ofOne(function));
    }
    return arguments.length == 2
        ? Operations.binary(cost, arguments, ofTwo(function))
        : Operations.strict(cost, arguments, ofThree(function));
  }

  private static Evaluator unary(Cost cost, Evaluator argument, UnaryOperator<AnyValue> function) {
    return Operations.binary(
        cost, new Evaluator[] {argument}, (value, unused) -> function.apply(value));
  }

  /** For a function that {@link Builtin#makesTime}, of a property. */
  public static Evaluator time(Builtin function, Evaluator argument, ZoneId defaultZone) {
    Supplier<ZoneId> zone = () -> defaultZone;
    return unary(
        new Cost(Operator.FUNCTION, function),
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

  public static Evaluator field(Evaluator owner, String key) {
    return unary(new Cost(Operator.FIELD, null), owner, value -> field(value, key));
  }

  private static AnyValue field(AnyValue owner, String key) {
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
    long place = place(index, list.actualSize());
    return place < 0 ? Values.NO_VALUE : list.value(place);
  }

  /** The place in a list that an index means, or -1 if there is none. */
  static long place(AnyValue index, long length) {
    if (index == Values.NO_VALUE) {
      return -1;
    }
    if (!(index instanceof IntegralValue number)) {
      throw new ValueError("A list's index must be an integer, but got " + Fields.describe(index));
    }
    long place = number.longValue() < 0 ? number.longValue() + length : number.longValue();
    return place < 0 || place >= length ? -1 : place;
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
      case DURATION ->
          value -> value instanceof TextValue text ? DurationValue.parse(text) : duration(value);
      default -> throw new Unsupported();
    };
  }

  private static BinaryOperator<AnyValue> ofTwo(Builtin function) {
    return switch (function) {
      case ROUND -> CypherFunctions::round;
      case LEFT -> CypherFunctions::left;
      case RIGHT -> CypherFunctions::right;
      case SUBSTRING -> CypherFunctions::substring;

      case RANGE -> CypherFunctions::range;
      case DISTANCE -> CypherFunctions::distance;
      case BETWEEN -> (from, to) -> between(null, from, to);
      case IN_MONTHS -> (from, to) -> between(ChronoUnit.MONTHS, from, to);
      case IN_DAYS -> (from, to) -> between(ChronoUnit.DAYS, from, to);
      case IN_SECONDS -> (from, to) -> between(ChronoUnit.SECONDS, from, to);
      default -> throw new Unsupported();
    };
  }

  private static Operations.Function3 ofThree(Builtin function) {
    return switch (function) {
      case ROUND ->
          (value, precision, mode, binding) -> CypherFunctions.round(value, precision, mode);
      case SUBSTRING ->
          (text, from, length, binding) -> CypherFunctions.substring(text, from, length);
      case RANGE -> (from, to, step, binding) -> CypherFunctions.range(from, to, step);
      default -> throw new Unsupported();
    };
  }

  private static AnyValue firstKnown(Evaluator[] arguments, Binding binding) {
    AnyValue value = Values.NO_VALUE;
    for (int i = 0; i < arguments.length && value == Values.NO_VALUE; i++) {
      value = arguments[i].evaluate(binding);
    }
    return value;
  }

  private static AnyValue duration(AnyValue parts) {
    if (parts instanceof MapValue map) {
      return DurationValue.build(map);
    }
    throw new ValueError("A duration needs a text or a map, but got " + Fields.describe(parts));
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
