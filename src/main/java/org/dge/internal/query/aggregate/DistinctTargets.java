package org.dge.internal.query.aggregate;

import org.dge.internal.control.Meter;
import org.dge.internal.query.data.Adjacency;

/**
 * Counts the different nodes in any range of one node's entries, in logarithmic time. Those are the
 * entries whose target last came before the range, and a wavelet matrix counts them (Claude,
 * Navarro and Ordóñez, 2015).
 */
final class DistinctTargets {
  private final int first;

  /**
   * For each bit from the highest, and each place, how many values before it have that bit clear.
   */
  private final int[][] zeros;

  DistinctTargets(Adjacency adjacency, int node, Meter meter) {
    this.first = adjacency.offsets[node];
    int size = adjacency.degree(node);
    this.zeros = new int[Integer.SIZE - Integer.numberOfLeadingZeros(size)][];
    int[] values = new int[size];
    it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap lastPlaces =
        new it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap(size);
    for (int place = 0; place < size; place++) {
      values[place] = lastPlaces.put(adjacency.targets[first + place], place + 1);
    }
    int[] moved = new int[size];
    for (int level = 0; level < zeros.length; level++) {
      int bit = zeros.length - 1 - level;
      int[] clear = meter.ints(size + 1L);
      for (int place = 0; place < size; place++) {
        clear[place + 1] = clear[place] + 1 - (values[place] >> bit & 1);
      }
      for (int place = 0; place < size; place++) {
        moved[(values[place] >> bit & 1) == 0 ? clear[place] : clear[size] + place - clear[place]] =
            values[place];
      }
      System.arraycopy(moved, 0, values, 0, size);
      zeros[level] = clear;
      meter.tick(size);
    }
  }

  long count(int from, int to) {
    from -= first;
    to -= first;
    int limit = from + 1;
    long below = 0;
    for (int level = 0; level < zeros.length; level++) {
      int[] clear = zeros[level];
      if ((limit >> (zeros.length - 1 - level) & 1) == 0) {
        from = clear[from];
        to = clear[to];
      } else {
        below += clear[to] - clear[from];
        from += clear[clear.length - 1] - clear[from];
        to += clear[clear.length - 1] - clear[to];
      }
    }
    return below;
  }
}
