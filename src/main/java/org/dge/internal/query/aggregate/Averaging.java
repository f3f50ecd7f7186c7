package org.dge.internal.query.aggregate;

import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.range.Cursor;

/** The mean of numbers, as their sum over their count. */
final class Averaging extends Accumulator {
  private final Folding sum;
  private final Folding count;
  private final Code result;

  Averaging(Argument argument, Compiler compiler) {
    super(argument, compiler);
    this.sum = Folding.floatSum(argument, compiler);
    this.count = Folding.count(argument, compiler);
    this.result = Code.stored(Type.FLOAT, Code.Facts.UNKNOWN, compiler.data.graph);
  }

  /** Cypher keeps a running mean, so what it makes of infinities depends on their order. */
  static double mean(double sum, long count) {
    if (!Double.isFinite(sum)) {
      throw new Doubt("Only Cypher knows its mean of values that are not finite.");
    }
    return sum / (double) count + 0.0;
  }

  @Override
  public Code result() {
    return result;
  }

  @Override
  void open(int group) {
    sum.open(group);
    count.open(group);
  }

  @Override
  void add(int group, long weight) {
    sum.add(group, weight);
    count.add(group, weight);
  }

  @Override
  void load(int group) {
    result.ownCell().bits =
        count.state(group) == 0
            ? Type.NULL
            : Double.doubleToLongBits(
                mean(Double.longBitsToDouble(sum.state(group)), count.state(group)));
  }

  @Override
  Ranges ranges(Cursor cursor) {
    return sum.ranges(cursor).and(count.ranges(cursor));
  }
}
