package org.dge.internal.query.range;

import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;

/** A value of each of some neighbouring entries, so that a tight loop can go through them. */
public final class Batch {
  static final int MOST = 256;

  public final long[] values = new long[MOST];
  public int size;
  private final Cursor cursor;
  private final LongSupplier value;
  private final Meter meter;

  public Batch(Cursor cursor, LongSupplier value, Meter meter) {
    this.cursor = cursor;
    this.value = value;
    this.meter = meter;
  }

  /** Reads as much of the range's beginning as fits. */
  public void read(int from, int to) {
    size = Math.min(MOST, to - from);
    meter.tick(size);
    cursor.read(value, from, from + size, values);
  }
}
