package org.dge.internal.query.data;

import org.dge.internal.column.Column;
import org.dge.internal.control.Meter;

/**
 * The least and the greatest {@link Dataset#sortable} value in each zone of neighbouring entries,
 * so that a search for rare values passes over most of them.
 */
public final class ZoneMap {
  public static final int ZONE = 32;

  private final long[] least;
  private final long[] most;

  ZoneMap(long[] values, boolean floats, Meter meter) {
    this.least = meter.longs(values.length / ZONE + 1L);
    this.most = meter.longs(least.length);
    for (int zone = 0; zone < least.length; zone++) {
      long low = Long.MAX_VALUE;
      long high = Long.MIN_VALUE;
      int first = zone * ZONE;
      for (int entry = first; entry - first < ZONE && entry < values.length; entry++) {
        if (values[entry] != Column.MISSING) {
          long key = Dataset.sortable(values[entry], floats);
          low = Math.min(low, key);
          high = Math.max(high, key);
        }
      }
      least[zone] = low;
      most[zone] = high;
      meter.tick(ZONE);
    }
  }

  /** False only if no value in the entry's zone lies between these two. */
  public boolean mayHave(int entry, long from, long to) {
    return most[entry / ZONE] >= from && least[entry / ZONE] <= to;
  }
}
