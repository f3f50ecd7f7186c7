package org.dge.internal.problem;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntSupplier;
import org.dge.internal.control.Meter;
import org.jspecify.annotations.Nullable;

/**
 * One thread's match, partial or complete, in the graph's numbers. {@link Layout} gives the slots.
 */
public final class Binding {
  public final int[] nodes;
  public final int[] relationships;

  /** For each repeated part of a complete match, its nodes from end to end, as written. */
  public final IntArrayList[] pathNodes;

  public final IntArrayList[] pathRelationships;
  public final Meter meter;

  private @Nullable Object[] scratch = {};

  Binding(int nodeSlots, int relationshipSlots, int repeats, Meter meter) {
    this.nodes = new int[nodeSlots];
    this.relationships = new int[relationshipSlots];
    this.pathNodes = new IntArrayList[repeats];
    this.pathRelationships = new IntArrayList[repeats];
    this.meter = meter;
    for (int repeat = 0; repeat < repeats; repeat++) {
      pathNodes[repeat] = new IntArrayList();
      pathRelationships[repeat] = new IntArrayList();
    }
  }

  public int[] slots(boolean ofNodes) {
    return ofNodes ? nodes : relationships;
  }

  /** What a compiled condition keeps for this thread, under a number of its own. */
  public @Nullable Object scratch(int index) {
    return index < scratch.length ? scratch[index] : null;
  }

  public void setScratch(int index, Object value) {
    if (index >= scratch.length) {
      scratch = Arrays.copyOf(scratch, 2 * index + 1);
    }
    scratch[index] = value;
  }

  /** Appends the match as numbers, for {@link #readFrom}. */
  public void writeTo(IntArrayList row) {
    row.addElements(row.size(), nodes);
    row.addElements(row.size(), relationships);
    for (int repeat = 0; repeat < pathNodes.length; repeat++) {
      row.add(pathRelationships[repeat].size());
      row.addAll(pathNodes[repeat]);
      row.addAll(pathRelationships[repeat]);
    }
  }

  public void readFrom(IntSupplier row) {
    for (int slot = 0; slot < nodes.length; slot++) {
      nodes[slot] = row.getAsInt();
    }
    for (int slot = 0; slot < relationships.length; slot++) {
      relationships[slot] = row.getAsInt();
    }
    for (int repeat = 0; repeat < pathNodes.length; repeat++) {
      int length = row.getAsInt();
      read(row, length + 1, pathNodes[repeat]);
      read(row, length, pathRelationships[repeat]);
    }
  }

  private static void read(IntSupplier row, int count, IntArrayList list) {
    list.clear();
    for (int i = 0; i < count; i++) {
      list.add(row.getAsInt());
    }
  }

  /** A copy for the same thread, charged to nobody. */
  public Binding copy() {
    Binding copy = new Binding(nodes.length, relationships.length, pathNodes.length, meter);
    copyTo(copy);
    return copy;
  }

  public void copyTo(Binding other) {
    System.arraycopy(nodes, 0, other.nodes, 0, nodes.length);
    System.arraycopy(relationships, 0, other.relationships, 0, relationships.length);
    for (int repeat = 0; repeat < pathNodes.length; repeat++) {
      other.pathNodes[repeat].clear();
      other.pathNodes[repeat].addAll(pathNodes[repeat]);
      other.pathRelationships[repeat].clear();
      other.pathRelationships[repeat].addAll(pathRelationships[repeat]);
    }
  }

  /** About how many nodes it has. */
  public int size() {
    int size = nodes.length;
    for (IntArrayList path : pathNodes) {
      size += path.size();
    }
    return size;
  }

  public long bytes() {
    long numbers = 32L + nodes.length + relationships.length;
    for (IntArrayList path : pathNodes) {
      numbers += 32 + 2L * path.size();
    }
    return numbers * Integer.BYTES;
  }
}
