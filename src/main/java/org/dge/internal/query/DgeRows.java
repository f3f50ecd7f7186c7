package org.dge.internal.query;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.dge.internal.control.Meter;
import org.dge.internal.query.plan.Program;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** The rows of a part that dge runs. They wait in a batch that is bounded, and charged. */
final class DgeRows implements RowSource {
  static final int BATCH_ROWS = 512;
  private static final long BATCH_BYTES = 1 << 20;
  private static final int BYTES_PER_ROW = 48;

  /** A reader that wants few rows does not wait longer than this for a full batch. */
  private static final long LONGEST_WAIT_NANOS = 50_000_000;

  private final Program program;
  private final Meter meter;
  private final @Nullable Coroutine coroutine;
  private final List<AnyValue[]> rows = new ArrayList<>();
  private final LongArrayList times = new LongArrayList();
  private int place;
  private long given;
  private long bytes;
  private long firstRowAt;
  private boolean ended;

  DgeRows(Function<Program.Output, Program> planner, Meter meter) {
    this.meter = meter;
    this.program = planner.apply(this::take);
    this.coroutine = program.isBounded() ? null : new Coroutine(program::run);
  }

  @Override
  public AnyValue @Nullable [] next() {
    while (place == rows.size() && !ended) {
      fill();
    }
    if (place == rows.size()) {
      return null;
    }
    meter.tick(16);
    AnyValue[] row = rows.get(place);
    if (++given == times.getLong(place)) {
      given = 0;
      place++;
    }
    return row;
  }

  /** Hands over the rows that have waited long, if this thread is the one that makes them. */
  void pauseIfOverdue() {
    if (coroutine != null
        && coroutine.equals(Coroutine.current())
        && !rows.isEmpty()
        && System.nanoTime() - firstRowAt > LONGEST_WAIT_NANOS) {
      coroutine.pause();
    }
  }

  @Override
  public boolean isReady() {
    return place < rows.size();
  }

  @Override
  public void close() {
    ended = true;
    if (coroutine != null) {
      coroutine.close();
    }
  }

  private void fill() {
    rows.clear();
    times.clear();
    place = 0;
    meter.release(bytes);
    bytes = 0;
    ended = true;
    if (coroutine == null) {
      program.run();
    } else {
      ended = coroutine.resume();
    }
  }

  private boolean take(AnyValue[] row, long count) {
    long size = BYTES_PER_ROW;
    for (AnyValue value : row) {
      size += value.estimatedHeapUsage();
    }
    meter.reserve(size);
    bytes += size;
    firstRowAt = rows.isEmpty() ? System.nanoTime() : firstRowAt;
    rows.add(row);
    times.add(count);
    if (coroutine != null && (rows.size() == BATCH_ROWS || bytes > BATCH_BYTES)) {
      coroutine.pause();
    }
    return true;
  }
}
