package org.dge.internal.graph;

/**
 * An immutable snapshot of a labelled, directed multigraph in paged CSR form. Nodes are numbered
 * from zero; labels and types keep the store's token ids.
 */
public final class Graph {
  final Page[] pages;
  final NodeIds nodeIds;
  final LabelSets labelSets;
  final int[][] members;
  final Traits traits;
  private final int nodeRange;
  private final long bytes;

  /**
   * Facts about the whole graph.
   *
   * @param kindCount above every kind that occurs
   * @param parallel false only if no two relationships join the same pair
   * @param idsAscend whether node numbers rise with store ids
   */
  public record Traits(long relationships, int kindCount, boolean parallel, boolean idsAscend) {}

  Graph(Page[] pages, NodeIds nodeIds, LabelSets labelSets, int[][] members, Traits traits) {
    this.pages = pages;
    this.nodeIds = nodeIds;
    this.labelSets = labelSets;
    this.members = members;
    this.traits = traits;
    int nodes = 0;
    long total = nodeIds.bytes() + 100L * labelSets.count();
    for (Page page : pages) {
      nodes += page.ids.length;
      total += page.bytes();
    }
    this.nodeRange = nodes;
    this.bytes = total + (long) nodes * Integer.BYTES;
  }

  public static long estimateBytes(long nodes, long relationships) {
    return nodes * (Page.NODE_BYTES + Integer.BYTES) + relationships * 2 * Page.ENTRY_BYTES;
  }

  /** One more than the highest node number. Deleted nodes keep their numbers. */
  public int nodeRange() {
    return nodeRange;
  }

  public int nodeCount() {
    return nodeRange - members[LabelSets.GONE].length;
  }

  /** How many nodes edits have added or deleted since the full build. */
  public int editedNodes() {
    return nodeIds.appendedCount() + members[LabelSets.GONE].length;
  }

  public Traits traits() {
    return traits;
  }

  public long bytes() {
    return bytes;
  }

  public Page page(int node) {
    return pages[node >>> Page.SHIFT];
  }

  /** The node's id in the store. */
  public long id(int node) {
    return page(node).ids[node & Page.MASK];
  }

  /** The node with this store id, or -1. */
  public int find(long id) {
    return nodeIds.find(pages, id);
  }

  /** The number of relationships, which is at least the number of neighbours. */
  public int degree(int node) {
    Page page = page(node);
    return page.end(node) - page.start(node);
  }

  public int labelSet(int node) {
    return page(node).labelSets[node & Page.MASK];
  }

  /** Has the {@link LabelSets#signatureBit} of every neighbour's every label, and maybe more. */
  public long signature(int node) {
    return page(node).signatures[node & Page.MASK];
  }

  public LabelSets labelSets() {
    return labelSets;
  }

  /** The nodes with exactly this set of labels, in no set order. Do not modify. */
  public int[] members(int labelSet) {
    return members[labelSet];
  }
}
