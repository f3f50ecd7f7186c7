package org.dge.internal.column;

import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;

/**
 * The sorted entries of a page's nodes, or of one node. An item has its key, its neighbour and its
 * relationship side by side, so that a seek reads nothing else.
 */
public final class Sheet {
  private static final int OVERHEAD = 96;
  private static final int ITEM_BYTES = 2 * Long.BYTES;

  private final Object entriesOfPage;
  private final int mask;
  private final int[] offsets;
  private final double[] keys;
  private final long[] links;

  private Sheet(Page page, int mask, int[] offsets, double[] keys, long[] links) {
    this.entriesOfPage = page.version();
    this.mask = mask;
    this.offsets = offsets;
    this.keys = keys;
    this.links = links;
  }

  public int start(int node) {
    return offsets[node & mask];
  }

  public int end(int node) {
    return offsets[(node & mask) + 1];
  }

  /** As {@link Column#key}. */
  public double key(int item) {
    return keys[item];
  }

  public int neighbour(int item) {
    return (int) (links[item] >>> Integer.SIZE);
  }

  public int relationship(int item) {
    return (int) links[item];
  }

  /** The first item in {@code [from, to)} whose key is not below a finite one, or {@code to}. */
  public int seek(int from, int to, double key) {
    int length = to - from;
    // Three keys at once wait for memory together, and no branch depends on any.
    for (; length > 3; length -= 3 * (length >>> 2)) {
      int quarter = length >>> 2;
      from +=
          quarter
              * (below(from + quarter - 1, key)
                  + below(from + 2 * quarter - 1, key)
                  + below(from + 3 * quarter - 1, key));
    }
    int last = from + length - 1;
    return length == 0
        ? from
        : from
            + Math.min(
                length, below(from, key) + below(Math.min(from + 1, last), key) + below(last, key));
  }

  private int below(int item, double key) {
    return (int) (Double.doubleToRawLongBits(keys[item] - key) >>> 63);
  }

  @SuppressWarnings("ReferenceEquality")
  boolean isOf(Page page) {
    return entriesOfPage == page.version();
  }

  long bytes() {
    return OVERHEAD + (long) offsets.length * Integer.BYTES + (long) keys.length * ITEM_BYTES;
  }

  /** Makes sheets, for one thread. */
  public static final class Sorter {
    private static final int SHORT_SORT = 24;
    private static final int LONG_SORT = 1 << 16;

    private final boolean byNeighbour;
    private final boolean[] kinds;
    private final Column column;
    private final Meter meter;
    private double[] spareKeys = {};
    private long[] spareLinks = {};

    public Sorter(Order.Subject subject, Column column, Meter meter) {
      this.byNeighbour = subject.byNeighbour();
      this.kinds = Kinds.table(subject.kinds(), (subject.kinds().length() + 1) & ~1);
      this.column = column;
      this.meter = meter;
    }

    /** For all of a page's nodes, or for just one. */
    public Sheet sort(Page page, int first, int count) {
      int[] offsets = meter.ints(count + 1L);
      int most = page.end(first + count - 1) - page.start(first);
      long[] links = meter.longs(most);
      int found = 0;
      for (int place = 0; place < count; place++) {
        found = collect(page, first + place, links, found);
        offsets[place + 1] = found;
      }
      meter.reserve((long) found * ITEM_BYTES);
      double[] keys = new double[found];
      // A loop of its own lets the processor wait for many keys at once.
      for (int item = 0; item < found; item++) {
        keys[item] =
            column.key((int) (byNeighbour ? links[item] >>> Integer.SIZE : links[item])) + 0.0;
      }
      int kept = 0;
      for (int place = 0, item = 0; place < count; place++) {
        for (; item < offsets[place + 1]; item++) {
          keys[kept] = keys[item];
          links[kept] = links[item];
          kept += Double.isNaN(keys[kept]) ? 0 : 1;
        }
        offsets[place + 1] = kept;
        sortItems(keys, links, offsets[place], kept);
      }
      meter.release((long) most * Long.BYTES + (long) (found - kept) * ITEM_BYTES);
      return new Sheet(
          page,
          count == 1 ? 0 : Page.MASK,
          offsets,
          kept == found ? keys : Arrays.copyOf(keys, kept),
          Arrays.copyOf(links, kept));
    }

    private int collect(Page page, int node, long[] links, int found) {
      for (int entry = page.start(node), end = page.end(node); entry < end; entry++) {
        int kind = page.kind(entry);
        int neighbour = page.neighbour(entry);
        links[found] = (long) neighbour << Integer.SIZE | page.relationship(entry);
        found += kind < kinds.length && Kinds.fits(kinds, kind, neighbour == node) ? 1 : 0;
      }
      meter.tick(8 + 8 * Math.min(LONG_SORT, page.end(node) - page.start(node)));
      return found;
    }

    private void merge(double[] keys, long[] links, int from, int middle, int to) {
      int length = middle - from;
      if (spareKeys.length < length) {
        meter.reserve((long) (length - spareKeys.length) * ITEM_BYTES);
        spareKeys = new double[length];
        spareLinks = new long[length];
      }
      System.arraycopy(keys, from, spareKeys, 0, length);
      System.arraycopy(links, from, spareLinks, 0, length);
      int left = 0;
      int out = from;
      for (int right = middle; left < length && right < to; out++) {
        boolean takesRight = keys[right] < spareKeys[left];
        keys[out] = takesRight ? keys[right] : spareKeys[left];
        links[out] = takesRight ? links[right++] : spareLinks[left++];
      }
      System.arraycopy(spareKeys, left, keys, out, length - left);
      System.arraycopy(spareLinks, left, links, out, length - left);
      meter.tick(to - from);
    }

    private void sortItems(double[] keys, long[] links, int from, int to) {
      if (to - from > SHORT_SORT) {
        int middle = (from + to) >>> 1;
        sortItems(keys, links, from, middle);
        sortItems(keys, links, middle, to);
        merge(keys, links, from, middle, to);
        return;
      }
      for (int next = from + 1; next < to; next++) {
        double key = keys[next];
        long link = links[next];
        int at = next;
        for (; at > from && keys[at - 1] > key; at--) {
          keys[at] = keys[at - 1];
          links[at] = links[at - 1];
        }
        keys[at] = key;
        links[at] = link;
      }
    }
  }
}
