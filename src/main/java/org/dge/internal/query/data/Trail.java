package org.dge.internal.query.data;

/** What a repeated part of a pattern matched, from its start to its end. Do not modify. */
@SuppressWarnings("ArrayRecordComponent")
public record Trail(int[] nodes, int[] relationships) {
  public boolean has(int relationship) {
    for (int own : relationships) {
      if (own == relationship) {
        return true;
      }
    }
    return false;
  }

  /** Whether it comes to the node between its ends. */
  public boolean passes(int node) {
    for (int place = 1; place < nodes.length - 1; place++) {
      if (nodes[place] == node) {
        return true;
      }
    }
    return false;
  }
}
