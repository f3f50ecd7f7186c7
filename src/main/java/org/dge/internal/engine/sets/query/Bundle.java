package org.dge.internal.engine.sets.query;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;

/** All the edges between two vertices, or all the loops of one, and the conditions among them. */
public final class Bundle {
  final int index;
  final int low;
  final int high;
  final IntArrayList edges = new IntArrayList(1);

  /** Conditions on more than a single edge that read nothing outside this bundle. */
  final List<Condition> conditions = new ArrayList<>(0);

  boolean conditional;
  boolean needsReadAhead;

  Bundle(int index, int low, int high) {
    this.index = index;
    this.low = low;
    this.high = high;
  }

  public boolean isEmpty() {
    return edges.isEmpty();
  }
}
