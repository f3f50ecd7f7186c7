package org.dge.internal.query.aggregate;

import java.util.Set;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Arithmetic;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.range.Formula;
import org.dge.internal.query.tree.Measure;

/** One aggregate function's state, for each group of a {@link Grouping}. */
public abstract class Accumulator {
  /** Sums over so many rows are taken for unlikely. */
  private static final double MANY_ROWS = 0x1p40;

  /** Adds a range of a cursor's entries to a group. */
  interface Ranges {
    void add(int group, int from, int to, long weight);

    default Ranges and(Ranges other) {
      return (group, from, to, weight) -> {
        add(group, from, to, weight);
        other.add(group, from, to, weight);
      };
    }
  }

  /**
   * What an aggregate reads.
   *
   * @param isOneGroup whether there is only one group at a time
   * @param mayGiveUp whether an overflow may end the run, for another that takes more care
   */
  public record Argument(Formula formula, boolean isOneGroup, boolean mayGiveUp) {
    Code code() {
      return formula.code();
    }

    Set<Cell> cells() {
      return formula.cells();
    }
  }

  final Argument argument;
  final Meter meter;

  Accumulator(Argument argument, Compiler compiler) {
    this.argument = argument;
    this.meter = compiler.meter;
  }

  public static Accumulator of(Measure measure, Argument argument, Compiler compiler) {
    Measure.Kind kind = measure.kind();
    Code code = argument.code();
    Type type = code.type();
    Accumulator plain =
        switch (kind) {
          case COUNT -> Folding.count(argument, compiler);
          case STDEV, STDEVP -> new Deviation(kind, argument, compiler);
          case PERCENTILECONT, PERCENTILEDISC -> new Percentile(measure, argument, compiler);
          case COLLECT -> new Collecting(argument, compiler);
          case MIN, MAX ->
              type.hasBits() && !type.isEntity()
                  ? Folding.extreme(kind == Measure.Kind.MAX, argument, compiler)
                  : new Combining(kind, argument, compiler);
          case AVG ->
              type.isNumber()
                  ? new Averaging(argument, compiler)
                  : new Combining(kind, argument, compiler);
          case SUM ->
              type == Type.FLOAT
                      || (type == Type.INTEGER
                          && (argument.mayGiveUp
                              || code.facts().magnitude() * MANY_ROWS < Arithmetic.SAFE))
                  ? Folding.sum(argument, compiler)
                  : new Combining(kind, argument, compiler);
        };
    return measure.distinct() && kind != Measure.Kind.MIN && kind != Measure.Kind.MAX
        ? new Distinct(plain, kind == Measure.Kind.COUNT, compiler)
        : plain;
  }

  /** Adds up sums that already hold their rows' weights. */
  public static Accumulator ofPartialSums(Argument argument, Compiler compiler) {
    return Folding.partialSums(argument, compiler);
  }

  /** What reads the result once it is loaded. */
  public abstract Code result();

  /** Groups are opened in order, from zero after each {@link #clear}. */
  abstract void open(int group);

  abstract void add(int group, long weight);

  abstract void load(int group);

  void clear() {}

  Ranges ranges(Cursor cursor) {
    if (!cursor.bindsAny(argument.cells())) {
      return (group, from, to, weight) -> add(group, Arithmetic.multiply(weight, to - from));
    }
    return (group, from, to, weight) -> {
      meter.tick(2 * (to - from));
      for (int entry = from; entry < to; entry++) {
        cursor.bind(entry);
        add(group, weight);
      }
    };
  }
}
