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

  /** Copies the value of each entry of the cursor's list into the array, from a place on. */
  void readAll(long[] into, int start) {
    for (int from = cursor.first(); from < cursor.end(); from += size) {
      read(from, cursor.end());
      System.arraycopy(values, 0, into, start + from - cursor.first(), size);
    }
  }

  /** Reads as much of the range's beginning as fits. */
  public void read(int from, int to) {
    size = Math.min(MOST, to - from);
    meter.tick(size);
    cursor.read(value, from, from + size, values);
  }
}
