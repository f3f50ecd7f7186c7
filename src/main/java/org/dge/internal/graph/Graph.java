package org.dge.internal.graph;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongCollection;
import it.unimi.dsi.fastutil.longs.LongIterator;
import java.util.Arrays;
import org.dge.internal.control.DgeException;
import org.jspecify.annotations.Nullable;

/**
 * An immutable snapshot of a labelled, directed multigraph in paged CSR form. Nodes and
 * relationships are numbered from zero, and keep their numbers through edits. Labels keep the
 * store's token ids.
 */
public final class Graph {
  private static final int MOST_ELEMENTS = Integer.MAX_VALUE - 2 * Page.SIZE;

  final Page[] pages;
  final RelationshipIds relationshipIds;
  final TypeNumbers types;
  final NodeIds nodeIds;
  final LabelSets labelSets;
  final int[][] members;
  final Traits traits;
  private static final int SAMPLES = 256;

  private volatile long @Nullable [] sample;
  private final int nodeRange;
  private final long bytes;

  /**
   * Facts about the whole graph.
   *
   * @param kindCount above every kind that occurs
   * @param parallel false only if no two relationships join the same pair
   * @param loops false only if no relationship starts where it ends
   * @param idsAscend whether node numbers rise with store ids
   */
  public record Traits(
      long relationships, int kindCount, boolean parallel, boolean loops, boolean idsAscend) {}

  /** What the graph's numbers stand for in the store. */
  record Dictionaries(
      NodeIds nodes, RelationshipIds relationships, LabelSets labelSets, TypeNumbers types) {}

  Graph(Page[] pages, Dictionaries dictionaries, int[][] members, Traits traits) {
    this.pages = pages;
    this.nodeIds = dictionaries.nodes;
    this.relationshipIds = dictionaries.relationships;
    this.labelSets = dictionaries.labelSets;
    this.types = dictionaries.types;
    this.members = members;
    this.traits = traits;
    int nodes = 0;
    long total = nodeIds.bytes() + relationshipIds.bytes() + 100L * labelSets.count();
    for (Page page : pages) {
      nodes += page.ids.length;
      total += page.bytes();
    }
    this.nodeRange = nodes;
    this.bytes = total + (long) nodes * Integer.BYTES;
  }

  public static long estimateBytes(long nodes, long relationships) {
    return nodes * (Page.NODE_BYTES + Integer.BYTES)
        + relationships * (2 * Page.ENTRY_BYTES + Integer.BYTES);
  }

  static int checkCount(long count, String things) {
    if (count > MOST_ELEMENTS) {
      throw tooMany(MOST_ELEMENTS, things);
    }
    return (int) count;
  }

  static DgeException tooMany(int most, String things) {
    return new DgeException(
        "A snapshot holds at most "
            + most
            + " "
            + things
            + ". Name the relationship types that the pattern needs.");
  }

  /** One more than the highest relationship number. A deleted one's number is not used again. */
  public int relationshipRange() {
    return relationshipIds.count();
  }

  public long relationshipId(int relationship) {
    return relationshipIds.id(relationship);
  }

  /** The number of the relationship with this store id between the nodes, or -1. */
  public int findRelationship(long id, int node, int other) {
    Page page = page(node);
    int end = page.end(node);
    for (int entry = page.seek(page.start(node), end, other);
        entry < end && page.neighbour(entry) == other;
        entry++) {
      if (relationshipId(page.relationship(entry)) == id) {
        return page.relationship(entry);
      }
    }
    return -1;
  }

  /** Whether an entry of one of these kinds leads from the node to the other. */
  public boolean links(int node, int other, boolean[] kinds) {
    Page page = page(node);
    int end = page.end(node);
    for (int entry = page.seek(page.start(node), end, other);
        entry < end && page.neighbour(entry) == other;
        entry++) {
      if (kinds[page.kind(entry)]) {
        return true;
      }
    }
    return false;
  }

  /** Some entries, spread evenly over all, each with its node in the high half. Do not modify. */
  public long[] sampleEntries() {
    long[] known = sample;
    if (known == null) {
      known = drawSample();
      sample = known;
    }
    return known;
  }

  private long[] drawSample() {
    long total = Arrays.stream(pages).mapToLong(Page::entryCount).sum();
    long[] drawn = new long[(int) Math.min(SAMPLES, total)];
    long before = 0;
    for (int i = 0, index = 0; i < drawn.length; i++) {
      // Equal strides could fall in step with the graph's own pattern.
      long place =
          i * total / drawn.length + Math.floorMod(HashCommon.murmurHash3(i), total / drawn.length);
      while (place - before >= pages[index].entryCount()) {
        before += pages[index++].entryCount();
      }
      int entry = (int) (place - before);
      drawn[i] = (long) (index << Page.SHIFT | pages[index].ownerOf(entry)) << Integer.SIZE | entry;
    }
    return drawn;
  }

  /** The store's token for one of the graph's type numbers. */
  public int typeToken(int type) {
    return types.token(type);
  }

  /** One more than the highest node number. Deleted nodes keep their numbers. */
  public int nodeRange() {
    return nodeRange;
  }

  public int nodeCount() {
    return nodeRange - members[LabelSets.GONE].length;
  }

  /** Whether edits have left so much behind that a build would be much smaller. */
  public boolean isWorn(int slack, int part) {
    return nodeIds.appendedCount() + members[LabelSets.GONE].length
            > Math.max(slack, nodeCount() / part)
        || relationshipRange() - traits.relationships
            > Math.max(slack, traits.relationships / part);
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

  /** The nodes that have one of these store ids, ascending. */
  public int[] findAll(LongCollection ids) {
    int[] nodes = new int[ids.size()];
    int count = 0;
    for (LongIterator all = ids.iterator(); all.hasNext(); ) {
      nodes[count] = find(all.nextLong());
      count += nodes[count] < 0 ? 0 : 1;
    }
    Arrays.sort(nodes, 0, count);
    int distinct = 0;
    for (int i = 0; i < count; i++) {
      nodes[distinct] = nodes[i];
      distinct += distinct > 0 && nodes[distinct - 1] == nodes[i] ? 0 : 1;
    }
    return Arrays.copyOf(nodes, distinct);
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
