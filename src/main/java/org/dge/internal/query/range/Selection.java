package org.dge.internal.query.range;

import static org.dge.internal.query.code.Comparisons.LARGEST_EXACT;

import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Comparisons;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.tree.Fn;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;

/** The values for which a comparison with a limit is true, or those for which it is not. */
final class Selection {
  private static final long LEAST_FLOAT = key(Double.NEGATIVE_INFINITY);
  private static final long MOST_FLOAT = key(Double.POSITIVE_INFINITY);

  /** Whether it has the {@link Dataset#sortable} values between its ends, or all the others. */
  boolean isInside;

  final boolean hasNull;
  final boolean floats;
  long least;
  long most;

  private final Fn comparison;
  private final boolean isValueLeft;
  private final Code limit;

  /** The types must be {@link #comparable}. */
  Selection(Fn comparison, Type type, boolean isValueLeft, Code limit, boolean isTrue) {
    this.comparison = comparison;
    this.floats = type == Type.FLOAT;
    this.isValueLeft = isValueLeft;
    this.limit = limit;
    this.hasNull = !isTrue;
  }

  static boolean comparable(Fn comparison, Type one, Type other) {
    boolean orders = comparison == Fn.LESS || comparison == Fn.AT_MOST;
    return (orders || comparison == Fn.EQUAL || comparison == Fn.UNEQUAL)
        && ((one.isNumber() && other.isNumber())
            || (one == other && (one.isExact() || (!orders && one.isEntity()))));
  }

  /** Reads the row's limit. Returns false if that compares by rules of its own, as NaN does. */
  boolean open() {
    long bits = limit.bits().getAsLong();
    isInside = (comparison == Fn.UNEQUAL) == hasNull;
    if (bits == Type.NULL) {
      isInside = !hasNull;
      makeEmpty();
    } else if (!floats && limit.type() != Type.FLOAT) {
      setEnds(bits, bits);
    } else {
      double real = limit.type() == Type.FLOAT ? Double.longBitsToDouble(bits) : (double) bits;
      if (real == 0) {
        return setEndsAtZero();
      } else if (!(Math.abs(real) < LARGEST_EXACT)) {
        return false;
      }
      setEnds(
          floats ? key(real) : (long) Math.floor(real),
          floats ? key(real) : (long) Math.ceil(real));
    }
    return true;
  }

  @SuppressWarnings("ShortCircuitBoolean") // A branch here could not be predicted.
  boolean has(long bits) {
    long key = Dataset.sortable(bits, floats);
    return bits == Type.NULL ? hasNull : (key >= least & key <= most) == isInside;
  }

  /** The limit lies between these two neighbouring values, or is both. */
  private void setEnds(long floor, long ceiling) {
    boolean isStrict = comparison == Fn.LESS;
    if (comparison == Fn.EQUAL || comparison == Fn.UNEQUAL) {
      least = ceiling;
      most = floor;
    } else if (isStrict && floor == (isValueLeft ? Long.MIN_VALUE : Long.MAX_VALUE)) {
      makeEmpty();
    } else if (isValueLeft) {
      least = floats ? LEAST_FLOAT : Long.MIN_VALUE;
      most = isStrict ? ceiling - 1 : floor;
    } else {
      least = isStrict ? floor + 1 : ceiling;
      most = floats ? MOST_FLOAT : Long.MAX_VALUE;
    }
  }

  /** Floats have two zeros, and Neo4j's own code says which of them pass. */
  private boolean setEndsAtZero() {
    boolean lower = passes(floats ? Values.doubleValue(-0.0) : Values.longValue(0));
    boolean upper = floats ? passes(Values.doubleValue(0.0)) : lower;
    long lowerKey = floats ? key(-0.0) : 0;
    least = lower ? lowerKey : upper ? 0 : 1;
    most = upper ? 0 : lower ? lowerKey : lowerKey - 1;
    if (comparison == Fn.EQUAL || comparison == Fn.UNEQUAL) {
      return true;
    } else if (isValueLeft) {
      least = floats ? LEAST_FLOAT : Long.MIN_VALUE;
      return lower || !upper;
    }
    most = floats ? MOST_FLOAT : Long.MAX_VALUE;
    return upper || !lower;
  }

  private boolean passes(AnyValue value) {
    Fn test = comparison == Fn.UNEQUAL ? Fn.EQUAL : comparison;
    return (isValueLeft
            ? Comparisons.general(test, value, limit.value())
            : Comparisons.general(test, limit.value(), value))
        == 1;
  }

  private void makeEmpty() {
    least = 1;
    most = 0;
  }

  private static long key(double real) {
    return Dataset.sortable(Double.doubleToLongBits(real), true);
  }
}
