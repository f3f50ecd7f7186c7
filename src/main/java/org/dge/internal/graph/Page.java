package org.dge.internal.graph;

import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.jspecify.annotations.Nullable;

/**
 * The CSR arrays of up to {@link #SIZE} consecutive nodes. A published page never changes: an edit
 * copies the pages that it touches and shares the rest.
 *
 * <p>A node whose entries have changed has a patch, which is a page of its own. So an edit costs
 * what its nodes have, and not what their pages do.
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

  private static final Page NO_NODES = new Page(0);

  long[] ids;
  int[] labelSets;
  long[] signatures;
  int[] offsets;
  int[] neighbours = {};
  char[] kinds = {};
  int[] relationships = {};

  /** Null while no node has one. */
  @Nullable Page @Nullable [] patches;

  int patched;
  private long patchBytes;
  private final int mask;
  private Object version = new Object();

  Page(int nodes) {
    ids = new long[nodes];
    labelSets = new int[nodes];
    signatures = new long[nodes];
    offsets = new int[nodes + 1];
    mask = MASK;
  }

  /** A page that shares all its arrays with another. */
  private Page(Page like, int mask) {
    this.ids = like.ids;
    this.labelSets = like.labelSets;
    this.signatures = like.signatures;
    this.offsets = like.offsets;
    this.neighbours = like.neighbours;
    this.kinds = like.kinds;
    this.relationships = like.relationships;
    this.version = like.version;
    this.mask = mask;
  }

  /** A patch with room for so many entries. */
  static Page patch(int entries) {
    Page patch = new Page(NO_NODES, 0);
    patch.offsets = new int[] {0, entries};
    patch.allocateEntries(entries);
    return patch;
  }

  /** A copy whose patches may be set. */
  Page copy() {
    Page copy = new Page(this, MASK);
    copy.patches = patches == null ? null : patches.clone();
    copy.patched = patched;
    copy.patchBytes = patchBytes;
    return copy;
  }

  /** Gives a copy its own nodes, with room for so many. */
  void ownNodes(int nodes) {
    version = nodes == ids.length ? version : new Object();
    int known = offsets.length;
    ids = Arrays.copyOf(ids, nodes);
    labelSets = Arrays.copyOf(labelSets, nodes);
    signatures = Arrays.copyOf(signatures, nodes);
    offsets = Arrays.copyOf(offsets, nodes + 1);
    Arrays.fill(offsets, Math.min(known, nodes + 1), nodes + 1, neighbours.length);
  }

  void setPatch(int node, Page patch) {
    if (patches == null) {
      patches = new Page[SIZE];
      patchBytes = (long) SIZE * Long.BYTES;
    }
    Page old = patches[node & MASK];
    patched += old == null ? 1 : 0;
    patchBytes += patch.bytes() - (old == null ? 0 : old.bytes());
    patches[node & MASK] = patch;
  }

  /** The page that has the node's entries. */
  Page of(int node) {
    Page patch = patches == null ? null : patches[node & MASK];
    return patch == null ? this : patch;
  }

  /** The same nodes and entries, with no patch. */
  Page folded(Meter meter) {
    Page page = new Page(this, MASK);
    page.offsets = new int[offsets.length];
    for (int node = 0; node < ids.length; node++) {
      page.offsets[node + 1] =
          Meter.arrayLength((long) page.offsets[node] + of(node).end(node) - of(node).start(node));
    }
    meter.reserve((long) page.entryCount() * ENTRY_BYTES);
    page.allocateEntries(page.entryCount());
    for (int node = 0; node < ids.length; node++) {
      page.copyEntries(
          of(node), of(node).start(node), page.start(node), page.end(node) - page.start(node));
      meter.tick(1 + page.end(node) - page.start(node));
    }
    return page;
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
    return 160L
        + patchBytes
        + (long) ids.length * NODE_BYTES
        + (long) neighbours.length * ENTRY_BYTES;
  }

  public int start(int node) {
    return offsets[node & mask];
  }

  public int end(int node) {
    return offsets[(node & mask) + 1];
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
