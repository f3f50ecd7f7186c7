package org.dge.internal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.sets.SparseBitSet;

/** Turns one pass over relationships, in any order, into a {@link Graph}. */
public final class GraphBuilder {
  // Chunks grow until the garbage collector leaves them in place instead of copying them.
  private static final int FIRST_CHUNK = 1 << 10;
  private static final int LARGEST_CHUNK = 1 << 18;
  private static final int FIELDS = 3;
  private static final int PENDING_BYTES = FIELDS * Long.BYTES + Character.BYTES;

  private final Meter meter;
  private final SparseBitSet nodes;
  private final List<Chunk> chunks = new ArrayList<>();
  private long relationships;
  private int kindCount;

  /** Relationships as read: id, start and end, and the outgoing kind. */
  private static final class Chunk {
    final long[] fields;
    final char[] kinds;
    int size;

    Chunk(int capacity) {
      fields = new long[capacity * FIELDS];
      kinds = new char[capacity];
    }
  }

  public GraphBuilder(Meter meter) {
    this.meter = meter;
    this.nodes = new SparseBitSet(0, meter);
  }

  /** About the most heap that a build of this size holds at once. */
  public static long estimatePeakBytes(long nodes, long relationships) {
    return Graph.estimateBytes(nodes, relationships)
        + relationships * (PENDING_BYTES + 2 * Character.BYTES);
  }

  /** Needed only for a node that may have no relationship. */
  public void addNode(long id) {
    nodes.add(id);
  }

  public void addRelationship(long id, long start, long end, int type) {
    Chunk chunk = chunks.isEmpty() ? null : chunks.get(chunks.size() - 1);
    if (chunk == null || chunk.size == chunk.kinds.length) {
      int capacity = (int) Math.min(LARGEST_CHUNK, FIRST_CHUNK + relationships / 8);
      meter.reserve((long) capacity * PENDING_BYTES);
      chunk = new Chunk(capacity);
      chunks.add(chunk);
    }
    relationships++;
    int at = chunk.size * FIELDS;
    chunk.fields[at] = id;
    chunk.fields[at + 1] = start;
    chunk.fields[at + 2] = end;
    char kind = Kinds.outgoing(type);
    chunk.kinds[chunk.size++] = kind;
    kindCount = Math.max(kindCount, kind + 2);
    nodes.add(start);
    nodes.add(end);
  }

  public Graph build(LabelSource source) {
    meter.reserve(Graph.estimateBytes(nodes.size(), relationships));
    LabelSets labelSets = new LabelSets();
    Page[] pages = readNodes(source, labelSets);
    char[][] owners = distribute(pages, numberEnds(pages.length));
    boolean parallel = false;
    PageSorter sorter = new PageSorter(meter);
    for (int index = 0; index < pages.length; index++) {
      parallel |= sorter.sort(pages[index], owners[index]);
      owners[index] = new char[0];
    }
    sign(pages, labelSets);
    return new Graph(
        pages,
        new NodeIds(nodes.size()),
        labelSets,
        members(pages, labelSets.count()),
        new Graph.Traits(relationships, kindCount, parallel, true));
  }

  private Page[] readNodes(LabelSource source, LabelSets labelSets) {
    Page[] pages = new Page[(nodes.size() + Page.MASK) >>> Page.SHIFT];
    int[] next = {0};
    nodes.forEachAscending(
        id -> {
          int node = next[0]++;
          if ((node & Page.MASK) == 0) {
            pages[node >>> Page.SHIFT] = new Page(Math.min(Page.SIZE, nodes.size() - node));
          }
          Page page = pages[node >>> Page.SHIFT];
          page.ids[node & Page.MASK] = id;
          page.labelSets[node & Page.MASK] = labelSets.intern(source.labelsOf(id));
          meter.tick(8);
        });
    return pages;
  }

  /** Replaces store ids by node numbers, and returns how many entries each page gets. */
  private int[] numberEnds(int pageCount) {
    SparseBitSet.Ranks ranks = nodes.ranks();
    int[] entries = new int[pageCount];
    for (Chunk chunk : chunks) {
      for (int at = 0; at < chunk.size * FIELDS; at += FIELDS) {
        int start = ranks.of(chunk.fields[at + 1]);
        int end = ranks.of(chunk.fields[at + 2]);
        chunk.fields[at + 1] = start;
        chunk.fields[at + 2] = end;
        entries[start >>> Page.SHIFT]++;
        entries[end >>> Page.SHIFT] += start == end ? 0 : 1;
      }
      meter.tick(chunk.size);
    }
    return entries;
  }

  /**
   * Appends each entry to its page, and returns for each the node that owns it. Appending keeps the
   * writes sequential; a page is then small enough to sort in the processor's cache.
   */
  private char[][] distribute(Page[] pages, int[] entries) {
    char[][] owners = new char[pages.length][];
    for (int index = 0; index < pages.length; index++) {
      meter.reserve((long) entries[index] * Character.BYTES);
      pages[index].allocateEntries(entries[index]);
      owners[index] = new char[entries[index]];
      meter.tick(entries[index]);
    }
    int[] filled = new int[pages.length];
    while (!chunks.isEmpty()) {
      Chunk chunk = chunks.remove(chunks.size() - 1);
      for (int i = 0; i < chunk.size; i++) {
        long id = chunk.fields[i * FIELDS];
        int start = (int) chunk.fields[i * FIELDS + 1];
        int end = (int) chunk.fields[i * FIELDS + 2];
        int page = start >>> Page.SHIFT;
        owners[page][filled[page]] = (char) (start & Page.MASK);
        pages[page].setEntry(filled[page]++, end, chunk.kinds[i], id);
        if (start != end) {
          page = end >>> Page.SHIFT;
          owners[page][filled[page]] = (char) (end & Page.MASK);
          pages[page].setEntry(filled[page]++, start, Kinds.reversed(chunk.kinds[i]), id);
        }
      }
      meter.tick(chunk.size);
      meter.release((long) chunk.kinds.length * PENDING_BYTES);
    }
    return owners;
  }

  private void sign(Page[] pages, LabelSets labelSets) {
    long[] signatures = new long[labelSets.count()];
    Arrays.setAll(signatures, labelSets::signature);
    for (Page page : pages) {
      for (int node = 0; node < page.ids.length; node++) {
        long signature = 0;
        for (int entry = page.start(node); entry < page.end(node); entry++) {
          int neighbour = page.neighbours[entry];
          signature |= signatures[pages[neighbour >>> Page.SHIFT].labelSets[neighbour & Page.MASK]];
        }
        page.signatures[node] = signature;
      }
      meter.tick(page.neighbours.length);
    }
  }

  private static int[][] members(Page[] pages, int setCount) {
    int[] sizes = new int[setCount];
    for (Page page : pages) {
      for (int set : page.labelSets) {
        sizes[set]++;
      }
    }
    int[][] members = new int[setCount][];
    Arrays.setAll(members, set -> new int[sizes[set]]);
    Arrays.fill(sizes, 0);
    int node = 0;
    for (Page page : pages) {
      for (int set : page.labelSets) {
        members[set][sizes[set]++] = node++;
      }
    }
    return members;
  }
}
