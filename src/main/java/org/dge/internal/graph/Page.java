package org.dge.internal.graph;

import java.util.Arrays;

/**
 * The CSR arrays of up to {@link #SIZE} consecutive nodes. A published page never changes: an edit
 * copies the pages that it touches and shares the rest.
 *
 * <p>A node's entries run from {@link #start} to {@link #end}, sorted by neighbour, so the
 * relationships of one pair form a run. A loop has one entry, with an outgoing kind.
 */
public final class Page {
  public static final int SHIFT = 10;
  public static final int SIZE = 1 << SHIFT;
  public static final int MASK = SIZE - 1;
  static final int NODE_BYTES = 2 * Long.BYTES + 2 * Integer.BYTES;
  static final int ENTRY_BYTES = Integer.BYTES + Character.BYTES + Integer.BYTES;

  long[] ids;
  int[] labelSets;
  long[] signatures;
  int[] offsets;
  int[] neighbours = {};
  char[] kinds = {};
  int[] relationships = {};

  private Object version = new Object();

  Page(int nodes) {
    ids = new long[nodes];
    labelSets = new int[nodes];
    signatures = new long[nodes];
    offsets = new int[nodes + 1];
  }

  /** A copy with room for {@code nodes}, which shares this page's entries. */
  Page copy(int nodes) {
    Page copy = new Page(0);
    copy.ids = Arrays.copyOf(ids, nodes);
    copy.labelSets = Arrays.copyOf(labelSets, nodes);
    copy.signatures = Arrays.copyOf(signatures, nodes);
    copy.offsets = Arrays.copyOf(offsets, nodes + 1);
    Arrays.fill(copy.offsets, Math.min(offsets.length, nodes + 1), nodes + 1, neighbours.length);
    copy.neighbours = neighbours;
    copy.kinds = kinds;
    copy.relationships = relationships;
    copy.version = nodes == ids.length ? version : copy.version;
    return copy;
  }

  void allocateEntries(int count) {
    version = new Object();
    neighbours = new int[count];
    kinds = new char[count];
    relationships = new int[count];
  }

  public int nodeCount() {
    return ids.length;
  }

  public int entryCount() {
    return offsets[ids.length];
  }

  /**
   * The same object for the pages, of earlier and later graphs, that have the same nodes and
   * entries.
   */
  public Object version() {
    return version;
  }

  int ownerOf(int entry) {
    int node = 0;
    while (end(node) <= entry) {
      node++;
    }
    return node;
  }

  void swap(int a, int b) {
    int neighbour = neighbours[a];
    char kind = kinds[a];
    int relationship = relationships[a];
    setEntry(a, neighbours[b], kinds[b], relationships[b]);
    setEntry(b, neighbour, kind, relationship);
  }

  void setEntry(int entry, int neighbour, char kind, int relationship) {
    neighbours[entry] = neighbour;
    kinds[entry] = kind;
    relationships[entry] = relationship;
  }

  void copyEntries(Page source, int from, int to, int count) {
    System.arraycopy(source.neighbours, from, neighbours, to, count);
    System.arraycopy(source.kinds, from, kinds, to, count);
    System.arraycopy(source.relationships, from, relationships, to, count);
  }

  long bytes() {
    return 160L + (long) ids.length * NODE_BYTES + (long) neighbours.length * ENTRY_BYTES;
  }

  public int start(int node) {
    return offsets[node & MASK];
  }

  public int end(int node) {
    return offsets[(node & MASK) + 1];
  }

  public int neighbour(int entry) {
    return neighbours[entry];
  }

  public char kind(int entry) {
    return kinds[entry];
  }

  /** The relationship's number in the graph. */
  public int relationship(int entry) {
    return relationships[entry];
  }

  /** The first entry in {@code [from, end)} whose neighbour is not below the given one, or end. */
  public int seek(int from, int end, int neighbour) {
    while (from < end) {
      int middle = (from + end) >>> 1;
      if (neighbours[middle] < neighbour) {
        from = middle + 1;
      } else {
        end = middle;
      }
    }
    return from;
  }

  /** The first entry from {@code from} on that does not lead to {@code neighbour}. */
  public int skip(int from, int end, int neighbour) {
    while (from < end && neighbours[from] == neighbour) {
      from++;
    }
    return from;
  }
}
