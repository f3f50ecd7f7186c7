package org.dge.internal.query.aggregate;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import org.dge.internal.query.code.Arithmetic;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.range.Piecewise;
import org.dge.internal.query.range.RangeFold;
import org.dge.internal.query.range.Window;
import org.dge.internal.query.tree.Measure;
import org.neo4j.values.AnyValue;
import org.neo4j.values.AnyValues;
import org.neo4j.values.storable.DurationValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.utils.ValueMath;

/** A sum, mean, least or greatest of values whose type is not known, by Neo4j's own code. */
@SuppressWarnings("ReferenceEquality") // Null is a singleton.
final class Combining extends Accumulator {
  private static final int BYTES_PER_GROUP = 64;

  private final Measure.Kind kind;
  private final Code result;
  private final List<AnyValue> states = new ArrayList<>();
  private final LongArrayList counts = new LongArrayList();
  private long bytes;

  Combining(Measure.Kind kind, Argument argument, Compiler compiler) {
    super(argument, compiler);
    this.kind = kind;
    this.result = Code.stored(Type.ANY, Code.Facts.UNKNOWN, compiler.data.graph);
  }

  @Override
  public Code result() {
    return result;
  }

  @Override
  void open(int group) {
    charge(BYTES_PER_GROUP);
    states.add(Values.NO_VALUE);
    counts.add(0);
  }

  @Override
  void add(int group, long weight) {
    AnyValue value = argument.code().value();
    AnyValue state = states.get(group);
    if (value == Values.NO_VALUE) {
      return;
    } else if (kind == Measure.Kind.SUM || kind == Measure.Kind.AVG) {
      states.set(group, sum(state, value, weight));
      counts.set(group, Arithmetic.add(counts.getLong(group), weight));
    } else if (state == Values.NO_VALUE
        || (kind == Measure.Kind.MIN ? 1 : -1)
                * Integer.signum(AnyValues.COMPARATOR.compare(value, state))
            < 0) {
      charge(Math.max(0, value.estimatedHeapUsage() - state.estimatedHeapUsage()));
      states.set(group, value);
    }
  }

  /** The integers of one list are summed as such, if no range of it can overflow. */
  @Override
  Ranges ranges(Cursor cursor) {
    Code code = argument.code();
    RangeFold sums =
        kind == Measure.Kind.SUM
                && code.type() == Type.INTEGER
                && cursor.bindsAny(argument.cells())
                && argument.formula().sumsSafely(cursor)
            ? Piecewise.of(
                argument.formula(), Window.Fold.SUM, Piecewise.Reading.BITS, cursor, meter)
            : null;
    if (sums == null) {
      return super.ranges(cursor);
    }
    return (group, from, to, weight) -> {
      long part = sums.fold(from, to);
      if (part != Type.NULL) {
        states.set(group, sum(states.get(group), Values.longValue(part), weight));
      }
    };
  }

  @Override
  void load(int group) {
    AnyValue state = states.get(group);
    if (kind == Measure.Kind.SUM && state == Values.NO_VALUE) {
      state = Values.longValue(0);
    } else if (kind == Measure.Kind.AVG && state instanceof NumberValue sum) {
      state = Values.doubleValue(Averaging.mean(sum.doubleValue(), counts.getLong(group)));
    }
    result.ownCell().object = state;
  }

  @Override
  void clear() {
    states.clear();
    counts.clear();
    meter.release(bytes);
    bytes = 0;
  }

  /** Integers that overflow go on as floats, as in Cypher. */
  private AnyValue sum(AnyValue state, AnyValue value, long weight) {
    if (value instanceof NumberValue number && !(state instanceof DurationValue)) {
      boolean isWhole =
          number instanceof IntegralValue
              && Math.multiplyHigh(number.longValue(), weight)
                  == (number.longValue() * weight) >> 63;
      return ValueMath.overflowSafeAdd(
          state instanceof NumberValue sum ? sum : Values.longValue(0),
          isWhole
              ? Values.longValue(number.longValue() * weight)
              : Values.doubleValue(number.doubleValue() * (double) weight));
    } else if (value instanceof DurationValue span
        && kind == Measure.Kind.SUM
        && !(state instanceof NumberValue)) {
      DurationValue sum = state instanceof DurationValue known ? known : DurationValue.ZERO;
      for (long time = 0; time < weight; time++) {
        meter.tick(16);
        sum = sum.add(span);
      }
      return sum;
    }
    throw new Doubt(
        kind + "() can only handle numerical values here, but got " + value.getTypeName());
  }

  private void charge(long more) {
    meter.reserve(more);
    bytes += more;
  }
}
