package org.dge.internal.query.step;

import org.dge.internal.control.Meter;

/** A stable sort by digits, which a call's limits can stop. */
final class RadixSort {
  private static final int DIGIT = 11;
  private static final int MASK = (1 << DIGIT) - 1;

  private RadixSort() {}

  /** Sorts the keys, and moves the first values with them. */
  static void sort(long[] keys, int[] values, Meter meter) {
    int size = keys.length;
    long differing = 0;
    for (long key : keys) {
      differing |= key ^ keys[0];
    }
    long[] from = keys;
    int[] fromValues = values;
    long[] to = meter.longs(size);
    int[] toValues = meter.ints(size);
    for (int shift = 0; shift < Long.SIZE; shift += DIGIT) {
      if ((differing >>> shift & MASK) != 0) {
        distribute(from, fromValues, to, toValues, shift, meter);
        long[] free = from;
        int[] freeValues = fromValues;
        from = to;
        fromValues = toValues;
        to = free;
        toValues = freeValues;
      }
    }
    System.arraycopy(from, 0, keys, 0, size);
    System.arraycopy(fromValues, 0, values, 0, size);
    meter.release((long) size * (Long.BYTES + Integer.BYTES));
  }

  private static void distribute(
      long[] from, int[] fromValues, long[] to, int[] toValues, int shift, Meter meter) {
    int[] starts = new int[MASK + 2];
    for (long key : from) {
      starts[digit(key, shift) + 1]++;
    }
    for (int digit = 0; digit < MASK; digit++) {
      starts[digit + 1] += starts[digit];
    }
    for (int place = 0; place < from.length; place++) {
      int at = starts[digit(from[place], shift)]++;
      to[at] = from[place];
      toValues[at] = fromValues[place];
      meter.tick(1);
    }
  }

  private static int digit(long key, int shift) {
    return (int) ((key ^ Long.MIN_VALUE) >>> shift) & MASK;
  }
}
