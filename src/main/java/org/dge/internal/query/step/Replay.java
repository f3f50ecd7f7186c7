package org.dge.internal.query.step;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.Set;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Arithmetic;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Held;

/** Runs an inner pipeline once for each value of the cells that it reads, and repeats its rows. */
public final class Replay extends Step {
  /** Beyond these it forgets all, so that it holds no more than about a row for each node. */
  private static final long MOST_BYTES = 32 << 20;

  private static final int ROWS_PER_NODE = 4;

  /** What reads each of the inner pipeline's values in a repeated row. */
  public final List<Code> outputs;

  private final RowStore rows;
  private final LongArrayList weights = new LongArrayList();
  private final Held held;
  private final Memo memo;
  private final long mostRows;
  private final Meter meter;
  private long epoch;

  /** The inner step must end no pipeline yet. Its rows must be few. */
  public Replay(Step inner, List<Code> values, Set<Cell> reads, Compiler compiler) {
    this.meter = compiler.meter;
    this.rows = new RowStore(values, compiler);
    this.outputs = rows.outputs;
    this.held = new Held(meter);
    this.mostRows = (long) ROWS_PER_NODE * compiler.data.graph.nodeRange();
    inner.next = Step.end(this::keep);
    this.memo =
        Memo.over(
            reads,
            () -> {
              long first = weights.size();
              inner.push(1);
              return first << Integer.SIZE | weights.size();
            },
            meter);
  }

  /** The same value, computed once for each value of the cells that it reads. */
  public static Code of(Code value, Set<Cell> reads, Compiler compiler) {
    Code kept = Code.stored(value.type(), value.facts(), compiler.data.graph);
    Replay replay =
        new Replay(
            Step.assign(value.into(kept.ownCell(), value.type())), List.of(kept), reads, compiler);
    replay.next = Step.end(weight -> true);
    Code output = replay.outputs.get(0);
    return Code.any(
        value.facts(),
        () -> {
          replay.push(1);
          return output.value();
        });
  }

  @Override
  public boolean push(long weight) {
    memo.checkContext();
    if (memo.epoch() != epoch || weights.size() > mostRows || rows.objectBytes() > MOST_BYTES) {
      rows.clear(weights.size());
      weights.clear();
      memo.forget();
      epoch = memo.epoch();
    }
    long range = memo.get();
    for (int row = (int) (range >>> Integer.SIZE); row < (int) range; row++) {
      meter.tick(4);
      rows.load(row);
      if (!next.push(Arithmetic.multiply(weight, weights.getLong(row)))) {
        return false;
      }
    }
    return true;
  }

  private boolean keep(long weight) {
    held.atLeast((long) weights.size() * Long.BYTES);
    rows.store(weights.size());
    return weights.add(weight);
  }
}
