package org.dge.internal.query.aggregate;

import static org.dge.internal.query.code.Type.NULL;
import static org.dge.internal.query.range.Piecewise.Reading.BITS;
import static org.dge.internal.query.range.Piecewise.Reading.PRESENCE;
import static org.dge.internal.query.range.Piecewise.Reading.REAL;

import java.util.Arrays;
import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.range.Piecewise;
import org.dge.internal.query.range.RangeFold;
import org.dge.internal.query.range.Window;
import org.neo4j.values.storable.Values;

/** A count, sum, least or greatest value, whose state is 64 bits. */
final class Folding extends Accumulator {
  private final Piecewise.Reading reading;
  private final LongSupplier value;
  private final Window.Fold fold;
  private final long start;
  private final boolean weighs;
  private final Code result;
  private final Cell cell;
  private long[] states = {};

  private Folding(
      Piecewise.Reading reading,
      Window.Fold fold,
      long start,
      boolean weighs,
      Code result,
      Argument argument,
      Compiler compiler) {
    super(argument, compiler);
    this.reading = reading;
    this.value = reading.of(argument.code());
    this.fold = fold;
    this.start = start;
    this.weighs = weighs;
    this.result = result;
    this.cell = result.ownCell();
  }

  static Folding count(Argument argument, Compiler compiler) {
    return new Folding(PRESENCE, Window.Fold.SUM, 0, true, integer(compiler), argument, compiler);
  }

  static Folding partialSums(Argument argument, Compiler compiler) {
    return new Folding(BITS, Window.Fold.SUM, 0, false, integer(compiler), argument, compiler);
  }

  /** A sum of no floats is the integer zero, so its type is known only if there is always one. */
  static Folding sum(Argument argument, Compiler compiler) {
    Code code = argument.code();
    if (code.type() == Type.INTEGER) {
      return new Folding(BITS, Window.Fold.SUM, 0, true, integer(compiler), argument, compiler);
    }
    return floatSum(argument, compiler);
  }

  /** The sum of numbers, each taken as a float. */
  static Folding floatSum(Argument argument, Compiler compiler) {
    Code code = argument.code();
    Code result =
        Code.stored(
            code.facts().nullable() ? Type.ANY : Type.FLOAT,
            Code.Facts.UNKNOWN.nullable(false),
            compiler.data.graph);
    return new Folding(REAL, Window.Fold.FLOAT_SUM, NULL, true, result, argument, compiler);
  }

  static Folding extreme(boolean greatest, Argument argument, Compiler compiler) {
    Code code = argument.code();
    Window.Fold fold =
        code.type() == Type.FLOAT
            ? greatest ? Window.Fold.FLOAT_MAX : Window.Fold.FLOAT_MIN
            : greatest ? Window.Fold.MAX : Window.Fold.MIN;
    Code result = Code.stored(code.type(), code.facts().nullable(true), compiler.data.graph);
    return new Folding(BITS, fold, NULL, false, result, argument, compiler);
  }

  private static Code integer(Compiler compiler) {
    return Code.stored(Type.INTEGER, Code.Facts.UNKNOWN.nullable(false), compiler.data.graph);
  }

  @Override
  public Code result() {
    return result;
  }

  @Override
  void open(int group) {
    if (group == states.length) {
      meter.reserve((group + 4L) * Long.BYTES);
      states = Arrays.copyOf(states, Meter.arrayLength(2L * group + 4));
    }
    states[group] = start;
  }

  @Override
  void add(int group, long weight) {
    absorb(group, value.getAsLong(), weight);
  }

  void absorb(int group, long bits, long weight) {
    states[group] = fold.of(states[group], weighs ? fold.times(bits, weight) : bits);
  }

  long state(int group) {
    return states[group];
  }

  @Override
  void load(int group) {
    long bits = states[group];
    // Cypher's sum starts from zero, and so is never minus zero.
    cell.bits = fold == Window.Fold.FLOAT_SUM && bits == Long.MIN_VALUE ? 0 : bits;
    if (result.type() == Type.ANY) {
      cell.object =
          bits == NULL
              ? Values.longValue(0)
              : Values.doubleValue(Double.longBitsToDouble(cell.bits));
    }
  }

  @Override
  Ranges ranges(Cursor cursor) {
    RangeFold ranges =
        cursor.bindsAny(argument.cells())
            ? Piecewise.of(argument.formula(), fold, reading, cursor, meter)
            : null;
    return ranges == null
        ? super.ranges(cursor)
        : (group, from, to, weight) -> absorb(group, ranges.fold(from, to), weight);
  }
}
