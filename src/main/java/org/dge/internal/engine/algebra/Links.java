package org.dge.internal.engine.algebra;

import org.dge.internal.control.Meter;

/**
 * A simple undirected graph whose nodes rise in degree, or nearly. Each link is an entry at both
 * ends, and a node's entries ascend.
 */
final class Links {
  final int size;
  final int[] offsets;
  final int[] neighbours;

  /** For each node, its first entry to a higher one. */
  final int[] higher;

  /** For each entry, the same link's entry at its other end. */
  final int[] reverse;

  Links(int[] offsets, int[] neighbours, Meter meter) {
    this.size = offsets.length - 1;
    this.offsets = offsets;
    this.neighbours = neighbours;
    this.higher = meter.ints(size);
    this.reverse = meter.ints(neighbours.length);
    System.arraycopy(offsets, 0, higher, 0, size);
    for (int node = 0; node < size; node++) {
      for (int entry = higher[node]; entry < offsets[node + 1]; entry++) {
        reverse[entry] = higher[neighbours[entry]]++;
        reverse[reverse[entry]] = entry;
      }
      meter.tick(1 + degree(node));
    }
  }

  int degree(int node) {
    return offsets[node + 1] - offsets[node];
  }

  int entries() {
    return neighbours.length;
  }
}
