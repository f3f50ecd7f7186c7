package org.dge.internal.sets;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.jspecify.annotations.Nullable;

/**
 * A number for each of some nodes, where zero stands for none. It is a small hash table until it
 * has been used so much that an array over all nodes pays.
 */
public final class NodeTable {
  private static final int NODES_PER_USE = 32;

  private static final int FILTER_WORDS = 256;

  /**
   * A bit for the low bits of each node. It stays in the processor's cache, and turns most others
   * away.
   */
  private final long[] filter = new long[FILTER_WORDS];

  private final int range;
  private final Meter meter;
  private int @Nullable [] dense;
  private int[] slots = new int[32];
  private int[] members = new int[8];
  private int size;
  private long uses;

  public NodeTable(int range, Meter meter) {
    this.range = range;
    this.meter = meter;
  }

  /** False only if the node has no number. */
  public boolean mayHave(int node) {
    return (filter[node >>> 6 & FILTER_WORDS - 1] & 1L << node) != 0;
  }

  public int get(int node) {
    if (!mayHave(node)) {
      return 0;
    }
    int[] all = dense;
    return all != null ? all[node] : slots[find(node) + 1];
  }

  /** The value must not be zero. */
  public void put(int node, int value) {
    if (get(node) == 0) {
      if (size == members.length) {
        meter.reserve(5L * size * Integer.BYTES);
        members = Arrays.copyOf(members, Meter.arrayLength(2L * size));
      }
      if (dense == null && (++uses > range / NODES_PER_USE || 4 * size >= slots.length)) {
        rebuild();
      }
      members[size++] = node;
      filter[node >>> 6 & FILTER_WORDS - 1] |= 1L << node;
    }
    set(node, value);
  }

  public int size() {
    return size;
  }

  /** The nodes, in the order that they came. */
  public int member(int place) {
    return members[place];
  }

  public void clear() {
    // Taken out last first, each node is still where it was put.
    while (size > 0) {
      set(members[--size], 0);
      filter[members[size] >>> 6 & FILTER_WORDS - 1] = 0;
    }
  }

  private void set(int node, int value) {
    int[] all = dense;
    if (all != null) {
      all[node] = value;
    } else {
      int slot = find(node);
      slots[slot] = node;
      slots[slot + 1] = value;
    }
  }

  private int find(int node) {
    int mask = slots.length - 2;
    int slot = HashCommon.mix(node) & mask;
    while (slots[slot + 1] != 0 && slots[slot] != node) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private void rebuild() {
    int[] values = new int[size];
    Arrays.setAll(values, place -> get(members[place]));
    dense = uses > range / NODES_PER_USE ? meter.ints(range) : null;
    slots = new int[dense == null ? 2 * slots.length : 0];
    for (int place = 0; place < size; place++) {
      set(members[place], values[place]);
    }
  }
}
