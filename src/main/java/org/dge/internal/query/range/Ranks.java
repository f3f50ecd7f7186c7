package org.dge.internal.query.range;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Dataset;

/**
 * Ranks one list's entries by a value, to find a percentile of any range in logarithmic time, or
 * the entries there whose value lies between two others.
 */
public final class Ranks {
  private final int first;

  /** The different {@link Dataset#sortable} values, ascending. Null ranks after them. */
  private final long[] keys;

  private final boolean floats;
  private final boolean hasNulls;
  final Wavelet wavelet;

  public Ranks(Cursor cursor, Code value, Meter meter) {
    this.first = cursor.first();
    this.floats = value.type() == Type.FLOAT;
    long[] values = cursor.readAll(value.bits(), meter);
    long[] sorted = meter.longs(values.length);
    int count = 0;
    for (long bits : values) {
      sorted[count] = Dataset.sortable(bits, floats);
      count += bits == Type.NULL ? 0 : 1;
    }
    this.hasNulls = count < values.length;
    LongArrays.radixSort(sorted, 0, count);
    int different = 0;
    for (int place = 0; place < count; place++) {
      if (different == 0 || sorted[different - 1] != sorted[place]) {
        sorted[different++] = sorted[place];
      }
    }
    this.keys = meter.longs(different);
    System.arraycopy(sorted, 0, keys, 0, different);
    int[] ranks = meter.ints(values.length);
    for (int place = 0; place < ranks.length; place++) {
      meter.tick(8);
      ranks[place] =
          values[place] == Type.NULL ? different : below(Dataset.sortable(values[place], floats));
    }
    this.wavelet = new Wavelet(ranks, different + 1, meter);
    meter.release((long) values.length * (2 * Long.BYTES + Integer.BYTES));
  }

  /** How many of the range's values are not null. */
  public int count(int from, int to) {
    return hasNulls ? wavelet.countBelow(from - first, to - first, keys.length) : to - from;
  }

  /**
   * The bits of the range's value that has so many before it, which must be fewer than its count.
   */
  public long select(int from, int to, int rank) {
    return Dataset.sortable(keys[wavelet.select(from - first, to - first, rank)], floats);
  }

  /** Gives those of the range's entries that the selection has. */
  boolean split(int from, int to, Selection selection, Wavelet.Pieces pieces) {
    long low = below(selection.least);
    long high = selection.most == Long.MAX_VALUE ? keys.length : below(selection.most + 1);
    if (!selection.isInside) {
      return wavelet.split(from - first, to - first, 0, low, pieces)
          && wavelet.split(from - first, to - first, Math.max(low, high), end(selection), pieces);
    }
    boolean reachesNulls = high == keys.length;
    return wavelet.split(
            from - first, to - first, low, reachesNulls ? end(selection) : high, pieces)
        && (reachesNulls
            || !selection.hasNull
            || wavelet.split(from - first, to - first, keys.length, Long.MAX_VALUE, pieces));
  }

  /** An open end makes fewer pieces. */
  private long end(Selection selection) {
    return hasNulls && !selection.hasNull ? keys.length : Long.MAX_VALUE;
  }

  private int below(long key) {
    int place = Arrays.binarySearch(keys, key);
    return place < 0 ? -place - 1 : place;
  }
}
