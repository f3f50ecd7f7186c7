package org.dge.internal.expression.bounds;

import java.time.ZoneOffset;
import java.util.function.DoubleBinaryOperator;
import org.dge.internal.column.Column;
import org.dge.internal.pattern.Operator;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.DateTimeValue;
import org.neo4j.values.storable.DateValue;
import org.neo4j.values.storable.FloatingPointValue;
import org.neo4j.values.storable.LocalDateTimeValue;
import org.neo4j.values.storable.LocalTimeValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/**
 * The values of one ordered type from {@code least} to {@code most}. NaN is in none.
 *
 * @param floats whether it may have floats. Then a bound of zero stands for both -0.0 and 0.0,
 *     which Cypher tells apart.
 */
record Interval(Value least, Value most, boolean floats) {
  /** From here on a double may stand for several integers. */
  private static final double INEXACT = 0x1p53;

  private static final Value ZERO = Values.longValue(0);
  private static final double NANOS_PER_SECOND = 1e9;

  static Interval of(Value value) {
    Value bound = value instanceof NumberValue number && number.doubleValue() == 0 ? ZERO : value;
    return new Interval(bound, bound, value instanceof FloatingPointValue);
  }

  /** Of a column's regular values, of which it must have some. Null if they have no order. */
  static @Nullable Interval of(Column column) {
    double least = column.facts().least();
    double most = column.facts().most();
    long firstSecond = (long) Math.floor(least / NANOS_PER_SECOND) - 1;
    long lastSecond = (long) Math.ceil(most / NANOS_PER_SECOND) + 1;
    return switch (column.kind()) {
      case INTEGER, FLOAT -> numbers(least, most, column.kind() == Column.Kind.FLOAT);
      case DATE ->
          new Interval(DateValue.epochDate((long) least), DateValue.epochDate((long) most), false);
      case LOCAL_TIME ->
          new Interval(
              LocalTimeValue.localTime((long) least), LocalTimeValue.localTime((long) most), false);
      case LOCAL_DATE_TIME ->
          new Interval(
              LocalDateTimeValue.localDateTime(firstSecond, 0),
              LocalDateTimeValue.localDateTime(lastSecond, 0),
              false);
      case DATE_TIME ->
          new Interval(
              DateTimeValue.datetime(firstSecond, 0, ZoneOffset.UTC),
              DateTimeValue.datetime(lastSecond, 0, ZoneOffset.UTC),
              false);
      case OBJECT -> null;
    };
  }

  /** Null if a bound is NaN. Large bounds are moved outwards, since they may have been rounded. */
  static @Nullable Interval numbers(double least, double most, boolean floats) {
    return Double.isNaN(least) || Double.isNaN(most)
        ? null
        : new Interval(number(down(least)), number(up(most)), floats);
  }

  Interval or(Interval other) {
    return new Interval(min(least, other.least), max(most, other.most), floats || other.floats);
  }

  /** With each bound of a number that has moved since {@code before} given up. */
  Interval widened(Interval before) {
    return least instanceof NumberValue
        ? new Interval(
            compare(least, before.least) < 0 ? number(Double.NEGATIVE_INFINITY) : least,
            compare(most, before.most) > 0 ? number(Double.POSITIVE_INFINITY) : most,
            floats)
        : this;
  }

  /** Whether one of its values can be below one of the other's, or if not strictly, equal to it. */
  boolean canBeBelow(Interval other, boolean strictly) {
    int order = compare(least, other.most);
    return order < 0 || (order == 0 && (!strictly || hasSignedZero(least, other)));
  }

  /** Those of its values that can be below one of the other's, of which there must be some. */
  Interval below(Interval other, boolean strictly) {
    Value bound = strictly ? next(other.most, other, Double.NEGATIVE_INFINITY) : other.most;
    return new Interval(least, max(least, min(most, bound)), floats);
  }

  Interval above(Interval other, boolean strictly) {
    Value bound = strictly ? next(other.least, other, Double.POSITIVE_INFINITY) : other.least;
    return new Interval(min(most, max(least, bound)), most, floats);
  }

  /**
   * The results of arithmetic on numbers, or null if NaN could be among them, or the least integer
   * divided by -1, which stays as it is. Rounding keeps the order of results, so small bounds need
   * no margin.
   */
  @Nullable Interval combine(Operator operator, Interval other) {
    return switch (operator) {
      case ADD -> corners(other, Double::sum, false);
      case SUBTRACT -> corners(other, (a, b) -> a - b, false);
      case MULTIPLY ->
          (has(0) && other.isEndless()) || (other.has(0) && isEndless())
              ? null
              : corners(other, (a, b) -> a * b, false);
      case DIVIDE ->
          other.has(0) || (has(Long.MIN_VALUE) && other.has(-1))
              ? null
              : corners(other, (a, b) -> a / b, true);
      default -> null;
    };
  }

  /** Cypher's {@code abs} leaves the least integer negative. */
  @Nullable Interval absolute() {
    double lowest = has(Long.MIN_VALUE) ? Long.MIN_VALUE : Math.max(0, Math.max(low(), -high()));
    return numbers(lowest, Math.max(-low(), high()), floats);
  }

  @Nullable Interval asFloats() {
    return numbers(low(), high(), true);
  }

  /** With {@code truncates}, the results may also be rounded towards zero, as integers' are. */
  private @Nullable Interval corners(
      Interval other, DoubleBinaryOperator operation, boolean truncates) {
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    for (double own : new double[] {low(), high()}) {
      for (double others : new double[] {other.low(), other.high()}) {
        lowest = Math.min(lowest, operation.applyAsDouble(own, others));
        highest = Math.max(highest, operation.applyAsDouble(own, others));
      }
    }
    return numbers(
        truncates ? Math.floor(lowest) : lowest,
        truncates ? Math.ceil(highest) : highest,
        floats || other.floats);
  }

  private boolean has(double number) {
    return low() <= number && number <= high();
  }

  private boolean isEndless() {
    return Double.isInfinite(low()) || Double.isInfinite(high());
  }

  private double low() {
    return down(((NumberValue) least).doubleValue());
  }

  private double high() {
    return up(((NumberValue) most).doubleValue());
  }

  /** The nearest value beyond the bound, or where that is not certain, the bound itself. */
  private Value next(Value bound, Interval other, double direction) {
    return bound instanceof NumberValue number
            && Math.abs(number.doubleValue()) < INEXACT
            && !hasSignedZero(bound, other)
        ? number(Math.nextAfter(number.doubleValue(), direction))
        : bound;
  }

  private boolean hasSignedZero(Value bound, Interval other) {
    return (floats || other.floats) && bound.equals(ZERO);
  }

  private static double down(double bound) {
    return Math.abs(bound) < INEXACT ? bound : Math.nextDown(bound);
  }

  private static double up(double bound) {
    return Math.abs(bound) < INEXACT ? bound : Math.nextUp(bound);
  }

  private static Value number(double value) {
    return value == 0 ? ZERO : Values.doubleValue(value);
  }

  private static int compare(Value one, Value other) {
    return Values.COMPARATOR.compare(one, other);
  }

  private static Value min(Value one, Value other) {
    return compare(one, other) <= 0 ? one : other;
  }

  private static Value max(Value one, Value other) {
    return compare(one, other) >= 0 ? one : other;
  }
}
