package org.dge.internal.graph;

import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.sets.SparseBitSet;

/** Turns one pass over relationships, in any order, into a {@link Graph}. */
public final class GraphBuilder {
  /** Both entries of a relationship, and an eighth more for blocks not yet full and for sorting. */
  private static final int PEAK_BYTES = 2 * Entries.BYTES * 9 / 8;

  private final Meter meter;
  private final SparseBitSet nodes;
  private final Entries entries;
  private long relationships;
  private int kindCount;

  public GraphBuilder(Meter meter) {
    this.meter = meter;
    this.nodes = new SparseBitSet(0, meter);
    this.entries = new Entries(meter);
  }

  /** About the most heap that a build holds at once. It frees entries as it makes pages. */
  public static long estimatePeakBytes(long nodes, long relationships) {
    return Graph.estimateBytes(nodes, 0) + relationships * PEAK_BYTES;
  }

  /** Needed only for a node that may have no relationship. */
  public void addNode(long id) {
    nodes.add(id);
  }

  public void addRelationship(long id, long start, long end, int type) {
    relationships++;
    char kind = Kinds.outgoing(type);
    kindCount = Math.max(kindCount, kind + 2);
    entries.add(start, end, kind, id);
    if (start != end) {
      entries.add(end, start, Kinds.reversed(kind), id);
    }
    nodes.add(start);
    nodes.add(end);
  }

  public int nodeCount() {
    return nodes.size();
  }

  /** Asks for the nodes' labels in the order of their ids. */
  public Graph build(LabelSource source) {
    meter.reserve(Graph.estimateBytes(nodes.size(), 0));
    LabelSets labelSets = new LabelSets();
    Page[] pages = readNodes(source, labelSets);
    boolean parallel = fill(pages);
    Signatures.write(pages, labelSets, meter);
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

  /** Returns whether some pair has parallel relationships. */
  private boolean fill(Page[] pages) {
    SparseBitSet.Ranks ranks = nodes.ranks();
    PageFiller filler = new PageFiller(pages, ranks, meter);
    try (BucketSorter sorter = new BucketSorter(entries, ranks, meter)) {
      for (int bucket = 0; bucket < entries.bucketCount(); bucket++) {
        int words = entries.words(bucket);
        if (words > 0) {
          filler.add(bucket, sorter.sort(bucket), words);
        }
        meter.tick(1);
      }
    }
    return filler.finish();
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
