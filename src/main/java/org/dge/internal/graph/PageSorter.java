package org.dge.internal.graph;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.dge.internal.control.Meter;

/** Orders a page's entries by owner, then by neighbour, and fills in its offsets. */
final class PageSorter {
  private static final int UNCHECKED_SORT = 1 << 16;

  private final Meter meter;
  private final Page unsorted = new Page(0);
  private long[] keys = {};

  PageSorter(Meter meter) {
    this.meter = meter;
  }

  /** Returns whether some pair has parallel relationships. */
  boolean sort(Page page, char[] owners) {
    if (keys.length < owners.length) {
      meter.reserve((long) (owners.length - keys.length) * (Long.BYTES + Page.ENTRY_BYTES));
      keys = new long[owners.length];
      unsorted.allocateEntries(owners.length);
    }
    unsorted.copyEntries(page, 0, 0, owners.length);
    for (char owner : owners) {
      page.offsets[owner + 1]++;
    }
    for (int node = 0; node < page.ids.length; node++) {
      page.offsets[node + 1] += page.offsets[node];
    }
    int[] next = page.offsets.clone();
    for (int entry = 0; entry < owners.length; entry++) {
      keys[next[owners[entry]]++] = (long) page.neighbours[entry] << 32 | entry;
      meter.tick(1);
    }
    boolean parallel = false;
    for (int node = 0; node < page.ids.length; node++) {
      int start = page.start(node);
      sortKeys(start, page.end(node));
      for (int entry = start; entry < page.end(node); entry++) {
        int from = (int) keys[entry];
        int neighbour = (int) (keys[entry] >>> 32);
        page.setEntry(entry, neighbour, unsorted.kinds[from], unsorted.relationships[from]);
        parallel |= entry > start && page.neighbours[entry - 1] == neighbour;
        meter.tick(4);
      }
    }
    return parallel;
  }

  private void sortKeys(int from, int to) {
    if (to - from <= UNCHECKED_SORT) {
      Arrays.sort(keys, from, to);
    } else {
      // A hub's sort is long enough that it must be open to cancellation.
      LongArrays.quickSort(
          keys,
          from,
          to,
          (a, b) -> {
            meter.tick(1);
            return Long.compare(a, b);
          });
    }
  }
}
