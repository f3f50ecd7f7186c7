package org.dge.internal.query.aggregate;

import java.util.Arrays;
import org.dge.internal.control.Meter;

/**
 * Numbers nodes from zero, in the order that they come. A few are hashed into a table that stays in
 * the processor's cache, and more get a slot for each node of the graph.
 */
final class NodeNumbers {
  private static final int SLOT_BITS = 11;
  private static final int MOST_HASHED = 1 << (SLOT_BITS - 2);

  /** An array for so few nodes stays in the cache too. */
  private static final int FEW_NODES = 1 << 15;

  private final int range;
  private final Meter meter;

  /** Each holds a number plus one, or zero. */
  private int[] slots = {};

  private int[] ofNode = {};

  private int[] nodes = {};
  private int size;
  private boolean isHashed;

  NodeNumbers(int range, Meter meter) {
    this.range = range;
    this.meter = meter;
    this.isHashed = true;
  }

  int size() {
    return size;
  }

  int node(int number) {
    return nodes[number];
  }

  /** A new node gets the size before. */
  int of(int node) {
    if (size == nodes.length) {
      grow();
    }
    if (isHashed && size >= (range > FEW_NODES ? MOST_HASHED : 0)) {
      spread();
    }
    int[] table = isHashed ? slots : ofNode;
    int slot = isHashed ? slotOf(node) : node;
    if (table[slot] == 0) {
      nodes[size] = node;
      table[slot] = ++size;
    }
    return table[slot] - 1;
  }

  void clear() {
    // Taken out last first, each node is still where it was put.
    while (size > 0) {
      int node = nodes[--size];
      (isHashed ? slots : ofNode)[isHashed ? slotOf(node) : node] = 0;
    }
    isHashed = true;
  }

  private int slotOf(int node) {
    int slot = (node * 0x9E3779B9) >>> (Integer.SIZE - SLOT_BITS);
    while (slots[slot] != 0 && nodes[slots[slot] - 1] != node) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private void spread() {
    int count = size;
    clear();
    isHashed = false;
    ofNode = ofNode.length == 0 ? meter.ints(range) : ofNode;
    while (size < count) {
      ofNode[nodes[size]] = ++size;
    }
  }

  private void grow() {
    slots = slots.length == 0 && range > FEW_NODES ? meter.ints(1 << SLOT_BITS) : slots;
    meter.reserve((size + 16L) * Integer.BYTES);
    nodes = Arrays.copyOf(nodes, Meter.arrayLength(2L * size + 16));
  }
}
