package org.dge.internal.query.step;

import java.util.Set;
import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Arithmetic;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.range.Window;
import org.jspecify.annotations.Nullable;

/** Multiplies a row's weight by a number, such as the matches of a branch that nothing reads. */
public final class Factor extends Step {
  private final LongSupplier factor;
  private final @Nullable Memo memo;
  private final Set<Cell> reads;
  private final Meter meter;

  /** A factor of null counts as zero. */
  public Factor(LongSupplier factor, @Nullable Memo memo, Set<Cell> reads, Meter meter) {
    this.factor = factor;
    this.memo = memo;
    this.reads = reads;
    this.meter = meter;
  }

  @Override
  public boolean push(long weight) {
    long times = memo == null ? factor.getAsLong() : memo.get();
    return times == 0 || times == Type.NULL || next.push(Arithmetic.multiply(weight, times));
  }

  @Override
  public Cursor.@Nullable Taker taker(Cursor cursor) {
    if (!(next instanceof Tally tally) || tally.stopsAtFirst) {
      return null;
    }
    Memo known = memo;
    if (known == null || !known.key.equals(cursor.node) || cursor.bindsAny(known.context)) {
      if (!cursor.bindsAll(reads)) {
        return null;
      }
      Window window =
          new Window(cursor, known == null ? factor : known::get, Window.Fold.SUM, meter);
      return (from, to, weight) -> {
        long sum = window.fold(from, to);
        return sum == Type.NULL || tally.push(Arithmetic.multiply(weight, sum));
      };
    }

    return (from, to, weight) -> {
      known.checkContext();
      meter.tick(to - from);
      long sum = 0;
      for (int entry = from; entry < to; entry++) {
        sum = Arithmetic.add(sum, known.get(cursor.target(entry), cursor, entry));
      }
      return tally.push(Arithmetic.multiply(weight, sum));
    };
  }
}
