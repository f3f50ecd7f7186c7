package org.dge.internal.engine.walk;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.jspecify.annotations.Nullable;

/**
 * The states of all frames, one after another. A candidate has only its node, relationship and key,
 * and becomes a state when it gets a parent.
 */
public final class States {
  private static final int STATE_BYTES = 32;
  private static final int SHORT_SORT = 12;
  private static final int LONG_SORT = 1 << 16;

  public int[] nodes = new int[64];
  public int[] relationships = new int[64];
  public double[] keys = new double[64];
  int[] parents = new int[64];

  /** The choices of relationships that each state stands for. It follows {@link Counts}. */
  long[] weights = new long[64];

  public int top;

  private final Meter meter;
  private @Nullable Object[] carried = {};
  private long carriedBytes;
  private long[] sortKeys = {};

  public States(Meter meter) {
    this.meter = meter;
  }

  /** Makes room above the top. */
  void ensure(int more) {
    if (more > nodes.length - top) {
      int length = Meter.arrayLength(Math.max(2L * nodes.length, (long) top + more));
      meter.reserve((long) (length - nodes.length) * STATE_BYTES);
      nodes = Arrays.copyOf(nodes, length);
      relationships = Arrays.copyOf(relationships, length);
      keys = Arrays.copyOf(keys, length);
      parents = Arrays.copyOf(parents, length);
      weights = Arrays.copyOf(weights, length);
    }
  }

  /** After {@link #ensure}. The key is unknown, and NaN makes a reader of it fail every test. */
  void add(int node, int relationship) {
    keys[top] = Double.NaN;
    nodes[top] = node;
    relationships[top++] = relationship;
  }

  public void moveCandidate(int from, int to) {
    nodes[to] = nodes[from];
    relationships[to] = relationships[from];
    keys[to] = keys[from];
  }

  void move(int from, int to) {
    moveCandidate(from, to);
    parents[to] = parents[from];
    weights[to] = weights[from];
    if (Math.max(from, to) < carried.length) {
      carried[to] = carried[from];
    }
  }

  @Nullable Object carried(int state) {
    return carried[state];
  }

  /** All states up to this one are charged as if their values were as large. */
  void carry(int state, Object value, long bytes) {
    if (carried.length < nodes.length) {
      carried = Arrays.copyOf(carried, nodes.length);
    }
    carried[state] = value;
    long needed = (state + 1L) * bytes;
    if (needed > carriedBytes) {
      meter.reserve(2 * needed - carriedBytes);
      carriedBytes = 2 * needed;
    }
  }

  /** Brings the states with the same node together. The place at the top must be free. */
  void sortByNode(int first, int end) {
    ensure(1);
    if (carried.length > 0 && carried.length < nodes.length) {
      carried = Arrays.copyOf(carried, nodes.length);
    }
    if (end - first > SHORT_SORT) {
      sortMany(first, end - first);
      return;
    }
    for (int state = first + 1; state < end; state++) {
      int node = nodes[state];
      if (nodes[state - 1] > node) {
        move(state, top);
        int at = state;
        for (; at > first && nodes[at - 1] > node; at--) {
          move(at - 1, at);
        }
        move(top, at);
      }
    }
  }

  private void sortMany(int first, int count) {
    if (sortKeys.length < count) {
      sortKeys = meter.longs(2L * count);
    }
    for (int i = 0; i < count; i++) {
      sortKeys[i] = (long) nodes[first + i] << Integer.SIZE | i;
    }
    if (count < LONG_SORT) {
      Arrays.sort(sortKeys, 0, count);
      meter.tick(16 * count);
    } else {
      LongArrays.quickSort(
          sortKeys,
          0,
          count,
          (a, b) -> {
            meter.tick(2);
            return Long.compare(a, b);
          });
    }
    // Each cycle of the permutation turns once, through the place at the top.
    for (int start = 0; start < count; start++) {
      if ((int) sortKeys[start] != start) {
        move(first + start, top);
        int at = start;
        for (int source = (int) sortKeys[at];
            source != start;
            at = source, source = (int) sortKeys[at]) {
          move(first + source, first + at);
          sortKeys[at] = at;
        }
        move(top, first + at);
        sortKeys[at] = at;
      }
    }
  }
}
