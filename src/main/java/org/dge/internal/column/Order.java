package org.dge.internal.column;

import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;

/**
 * Each node's entries of some kinds, sorted by a column's keys: those of the relationships, or of
 * the neighbours (after Mhedhbi et al., "A+ Indexes", ICDE 2021).
 *
 * <p>An item is a rounded key above the entry's place in its page, so a range of items holds every
 * entry whose key is in range, and maybe more. Strays come first. Entries with no value are absent.
 */
public final class Order {
  /** Above the items of all strays, and at or below all others. */
  public static final long AFTER_STRAYS = (long) (Integer.MIN_VALUE + 1) << Integer.SIZE;

  private static final int SHEET_OVERHEAD = 96;
  private static final int SHORT_SORT = 1 << 16;
  private static final int SAMPLES = 63;
  private static final int[] NO_OFFSETS = new int[Page.SIZE + 1];

  /** What an order is of. */
  public record Subject(boolean byNeighbour, BitSet kinds) {
    public static Subject of(boolean byNeighbour, boolean[] kinds) {
      BitSet set = new BitSet();
      for (int kind = 0; kind < kinds.length; kind++) {
        set.set(kind, kinds[kind]);
      }
      return new Subject(byNeighbour, set);
    }
  }

  private final Subject subject;
  private final double origin;
  private final long[][] items;
  private final int[][] offsets;

  // Weak, so that an order which nobody asks for keeps no old graph alive.
  private final List<WeakReference<Page>> sources = new ArrayList<>();
  private final WeakReference<Graph> graph;
  private long bytes;

  private Order(Subject subject, double origin, Graph graph) {
    int pages = (graph.nodeRange() + Page.MASK) >>> Page.SHIFT;
    this.subject = subject;
    this.origin = origin;
    this.graph = new WeakReference<>(graph);
    this.items = new long[pages][];
    this.offsets = new int[pages][];
  }

  public static Order build(Subject subject, Graph graph, Column column, Meter meter) {
    // Keys are rounded as distances from a typical one, which keeps close moments apart.
    double[] sample =
        IntStream.range(0, column.size() == 0 ? 0 : SAMPLES)
            .mapToDouble(i -> column.key((int) ((long) i * column.size() / SAMPLES)))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    Order order = new Order(subject, sample.length == 0 ? 0 : sample[sample.length / 2], graph);
    for (int index = 0; index < order.items.length; index++) {
      order.sortPage(index, graph.page(index << Page.SHIFT), column, meter);
      order.finishPage(index, graph);
    }
    return order;
  }

  /**
   * This order for another state of the graph, in which the keys around {@code changed} nodes may
   * differ.
   */
  @SuppressWarnings("ReferenceEquality")
  public Order on(Graph other, Column column, IntSet changed, Meter meter) {
    if (graph.get() == other && changed.isEmpty()) {
      return this;
    }
    Order order = new Order(subject, origin, other);
    for (int index = 0; index < order.items.length; index++) {
      Page page = other.page(index << Page.SHIFT);
      Page source = index < items.length ? sources.get(index).get() : null;
      if (source != null && source.sharesEntriesWith(page)) {
        order.items[index] = items[index];
        order.offsets[index] = offsets[index];
      } else {
        order.sortPage(index, page, column, meter);
      }
    }
    changed.forEach(node -> order.sortAgain(node, this, other.page(node), column, meter));
    for (int index = 0; index < order.items.length; index++) {
      order.finishPage(index, other);
    }
    meter.tick(8 * order.items.length);
    return order;
  }

  public long[] items(int node) {
    return items[node >>> Page.SHIFT];
  }

  public int start(int node) {
    return offsets[node >>> Page.SHIFT][node & Page.MASK];
  }

  public int end(int node) {
    return offsets[node >>> Page.SHIFT][(node & Page.MASK) + 1];
  }

  /** Reads the items that a seek most likely will, and returns a number that depends on them. */
  public long touch(int node) {
    int start = start(node);
    int end = end(node);
    long[] own = items(node);
    int quarter = (end - start) >>> 2;
    return start == end
        ? 0
        : own[start] + own[start + quarter] + own[start + 2 * quarter] + own[end - 1 - quarter];
  }

  public static int entry(long item) {
    return (int) item;
  }

  /** At or below the items of all keys from this one on. */
  public long lowestItem(double key) {
    int bits = Float.floatToRawIntBits((float) (key - origin) + 0.0f);
    return (long) (bits ^ ((bits >> 31) >>> 1)) << Integer.SIZE;
  }

  /** At or above the items of all keys up to this one. */
  public long highestItem(double key) {
    return lowestItem(key) | Integer.MAX_VALUE;
  }

  /**
   * The first place in {@code [from, to)} whose item is not below a {@link #lowestItem}, or {@code
   * to}.
   */
  public static int seek(long[] items, int from, int to, long item) {
    for (int length = to - from; length > 0; length >>>= 1) {
      int half = length >>> 1;
      // No branch, which would be mispredicted half the time. The shifts keep the difference from
      // overflowing.
      from +=
          (length - half)
              & (int) (((items[from + half] >> Integer.SIZE) - (item >> Integer.SIZE)) >> 63);
    }
    return from;
  }

  public long bytes() {
    return bytes;
  }

  private void sortPage(int index, Page page, Column column, Meter meter) {
    int first = index << Page.SHIFT;
    long[] sorted = meter.longs(page.entryCount());
    int[] starts = meter.ints(Page.SIZE + 1);
    for (int place = 0; place < page.nodeCount(); place++) {
      starts[place + 1] = sortNode(first + place, page, column, sorted, starts[place], meter);
    }
    int count = starts[page.nodeCount()];
    items[index] = Arrays.copyOf(sorted, count);
    offsets[index] = count == 0 ? NO_OFFSETS : starts;
    meter.release((long) (sorted.length - count) * Long.BYTES);
  }

  private void sortAgain(int node, Order base, Page page, Column column, Meter meter) {
    int index = node >>> Page.SHIFT;
    long[] sorted = meter.longs(page.end(node) - page.start(node));
    int count = sortNode(node, page, column, sorted, 0, meter);
    if (count != end(node) - start(node)) {
      sortPage(index, page, column, meter);
    } else {
      if (index < base.items.length && items[index] == base.items[index]) {
        meter.reserve((long) items[index].length * Long.BYTES);
        items[index] = items[index].clone();
      }
      System.arraycopy(sorted, 0, items[index], start(node), count);
    }
    meter.release((long) sorted.length * Long.BYTES);
  }

  /** Writes the node's items from {@code from} on, and returns where they end. */
  private int sortNode(int node, Page page, Column column, long[] sorted, int from, Meter meter) {
    int to = from;
    for (int entry = page.start(node), end = page.end(node); entry < end; entry++) {
      if (subject.kinds.get(page.kind(entry))) {
        double key =
            column.key(subject.byNeighbour ? page.neighbour(entry) : page.relationship(entry));
        if (!Double.isNaN(key)) {
          sorted[to++] =
              (key == Double.NEGATIVE_INFINITY ? Long.MIN_VALUE : lowestItem(key)) | entry;
        }
      }
      meter.tick(4);
    }
    if (to - from < SHORT_SORT) {
      Arrays.sort(sorted, from, to);
    } else {
      LongArrays.quickSort(
          sorted,
          from,
          to,
          (a, b) -> {
            meter.tick(2);
            return Long.compare(a, b);
          });
    }
    return to;
  }

  private void finishPage(int index, Graph of) {
    sources.add(new WeakReference<>(of.page(index << Page.SHIFT)));
    bytes +=
        SHEET_OVERHEAD
            + (long) items[index].length * Long.BYTES
            + (offsets[index] == NO_OFFSETS ? 0 : (long) Page.SIZE * Integer.BYTES);
  }
}
