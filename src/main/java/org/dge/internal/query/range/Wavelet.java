package org.dge.internal.query.range;

import org.dge.internal.control.Meter;

/**
 * A wavelet matrix (Claude, Navarro and Ordóñez, 2015) of numbers that are not negative. Each level
 * moves those with one more bit clear to the front, and keeps their order otherwise. So a question
 * about a range takes a step for each bit.
 */
final class Wavelet {
  /**
   * For each bit from the highest, and each place, how many values before it have that bit clear.
   */
  private final int[][] zeros;

  /** Takes a range of places as they are after so many levels. Returns whether more are wanted. */
  interface Pieces {
    boolean take(int levels, int from, int to);
  }

  /** The values must be below the bound. It overwrites them. */
  Wavelet(int[] values, int bound, Meter meter) {
    this.zeros = new int[Integer.SIZE - Integer.numberOfLeadingZeros(bound)][];
    int[] moved = meter.ints(values.length);
    for (int level = 0; level < zeros.length; level++) {
      int bit = zeros.length - 1 - level;
      int[] clear = meter.ints(values.length + 1L);
      for (int place = 0; place < values.length; place++) {
        clear[place + 1] = clear[place] + 1 - (values[place] >> bit & 1);
      }
      zeros[level] = clear;
      move(level, values, moved);
      System.arraycopy(moved, 0, values, 0, values.length);
      meter.tick(values.length);
    }
    meter.release((long) values.length * Integer.BYTES);
  }

  int levels() {
    return zeros.length;
  }

  /** Moves something for each value as that level moves the values. */
  void move(int level, int[] before, int[] after) {
    int[] clear = zeros[level];
    for (int place = 0; place < before.length; place++) {
      after[clear[place + 1] > clear[place] ? clear[place] : ones(clear, place)] = before[place];
    }
  }

  /** The limit must be no more than the bound. */
  int countBelow(int from, int to, int limit) {
    int below = 0;
    for (int level = 0; level < zeros.length && from < to; level++) {
      int[] clear = zeros[level];
      if ((limit >> (zeros.length - 1 - level) & 1) == 0) {
        from = clear[from];
        to = clear[to];
      } else {
        below += clear[to] - clear[from];
        from = ones(clear, from);
        to = ones(clear, to);
      }
    }
    return below;
  }

  /** The value that would stand at this place if the range were sorted. */
  int select(int from, int to, int rank) {
    int value = 0;
    for (int[] clear : zeros) {
      int lower = clear[to] - clear[from];
      boolean isLower = rank < lower;
      value = 2 * value + (isLower ? 0 : 1);
      rank -= isLower ? 0 : lower;
      from = isLower ? clear[from] : ones(clear, from);
      to = isLower ? clear[to] : ones(clear, to);
    }
    return value;
  }

  /**
   * Gives the range's values from {@code low} up to {@code high}, in at most two pieces a level.
   */
  boolean split(int from, int to, long low, long high, Pieces pieces) {
    return low >= high || split(0, from, to, low, high, pieces);
  }

  /** The limits count from the least value that can be in this piece. */
  private boolean split(int level, int from, int to, long low, long high, Pieces pieces) {
    long span = 1L << (zeros.length - level);
    if (from == to || high <= 0 || low >= span) {
      return true;
    } else if (low <= 0 && high >= span) {
      return pieces.take(level, from, to);
    }
    int[] clear = zeros[level];
    return split(level + 1, clear[from], clear[to], low, high, pieces)
        && split(
            level + 1, ones(clear, from), ones(clear, to), low - span / 2, high - span / 2, pieces);
  }

  /** Where the first value from this place on that has the bit set is moved to. */
  private static int ones(int[] clear, int place) {
    return clear[clear.length - 1] + place - clear[place];
  }
}
