package org.dge.internal.query.range;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Type;

/**
 * Counts the different values in any range of one list, in logarithmic time. Those are the entries
 * whose value last came before the range.
 */
public final class DistinctValues {
  public static final Indexes.Price PRICE = new Indexes.Price(12, 6);

  private static final int BYTES_WHILE_BUILT = 48;

  private final int first;
  private final Wavelet earlier;

  /** Equal values must have equal bits. Null is not counted. */
  public DistinctValues(Cursor cursor, LongSupplier value, Meter meter) {
    this.first = cursor.first();
    long[] values = cursor.readAll(value, meter);
    meter.reserve((long) values.length * BYTES_WHILE_BUILT);
    Long2IntOpenHashMap lastPlaces = new Long2IntOpenHashMap();
    int[] before = new int[values.length];
    for (int place = 0; place < values.length; place++) {
      meter.tick(4);
      before[place] =
          values[place] == Type.NULL ? values.length : lastPlaces.put(values[place], place + 1);
    }
    this.earlier = new Wavelet(before, values.length + 1, meter);
    meter.release((long) values.length * (BYTES_WHILE_BUILT + Long.BYTES));
  }

  public long count(int from, int to) {
    return earlier.countBelow(from - first, to - first, from - first + 1);
  }
}
