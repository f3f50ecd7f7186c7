package org.dge.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import org.dge.internal.control.Meter;

/**
 * The nodes that have one set of labels, in runs that shrink by half or more, so that adding a few
 * copies few.
 */
final class Members {
  static final Members NONE = new Members(new int[0][]);

  final int[][] runs;
  final int count;

  Members(int[]... runs) {
    this.runs = runs;
    this.count = Arrays.stream(runs).mapToInt(run -> run.length).sum();
  }

  Members with(IntArrayList added, Meter meter) {
    int kept = runs.length;
    long length = added.size();
    while (kept > 0 && runs[kept - 1].length < 2 * length) {
      length += runs[--kept].length;
    }
    int[] last = meter.ints(length);
    int filled = 0;
    for (int run = kept; run < runs.length; filled += runs[run++].length) {
      System.arraycopy(runs[run], 0, last, filled, runs[run].length);
    }
    added.getElements(0, last, filled, added.size());
    int[][] all = Arrays.copyOf(runs, kept + 1);
    all[kept] = last;
    return new Members(all);
  }

  Members without(IntSet removed, Meter meter) {
    int[][] all = runs.clone();
    // The newest nodes are the likeliest to change again.
    for (int run = all.length - 1, left = removed.size(); run >= 0 && left > 0; run--) {
      meter.reserve((long) runs[run].length * Integer.BYTES);
      all[run] =
          Arrays.stream(runs[run])
              .filter(
                  node -> {
                    meter.tick(2);
                    return !removed.contains(node);
                  })
              .toArray();
      left -= runs[run].length - all[run].length;
    }
    return new Members(all);
  }
}
