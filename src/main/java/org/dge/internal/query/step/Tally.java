package org.dge.internal.query.step;

import org.dge.internal.query.code.Arithmetic;
import org.dge.internal.query.range.Cursor;

/** Ends a pipeline by counting its rows, or by seeing that there is one. */
public final class Tally extends Step {
  final boolean stopsAtFirst;
  long total;

  public Tally(boolean stopsAtFirst) {
    this.stopsAtFirst = stopsAtFirst;
  }

  /** Runs the pipeline that it ends, for the row that the cells hold. */
  public long run(Step head) {
    total = 0;
    head.push(1);
    return total;
  }

  @Override
  public boolean push(long weight) {
    total = stopsAtFirst ? 1 : Arithmetic.add(total, weight);
    return !stopsAtFirst;
  }

  @Override
  public Cursor.Taker taker(Cursor cursor) {
    return (from, to, weight) -> push(Arithmetic.multiply(weight, to - from));
  }
}
