package org.dge.internal.graph;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongCollection;
import it.unimi.dsi.fastutil.longs.LongIterator;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.jspecify.annotations.Nullable;

/**
 * An immutable snapshot of a labelled, directed multigraph in paged CSR form. Nodes and
 * relationships are numbered from zero, and keep their numbers through edits. Labels keep the
 * store's token ids.
 */
public final class Graph {
  private static final int SAMPLES = 256;

  /** Patches for so many nodes, or for this part of them, slow no search down. */
  private static final int FEW_PATCHES = 64;

  private static final int PATCHED_PART = 256;

  /** The entries of so few nodes stay in the processor's cache. */
  private static final int CACHED_NODES = 1 << 15;

  private static final int STEPS_PER_CACHED_VISIT = 16;
  private static final int MOST_STEPS_PER_VISIT = 128;

  private static final int MOST_ELEMENTS = Integer.MAX_VALUE - 2 * Page.SIZE;

  /** A part of a graph, of which nothing has been read. All its edits are parts too. */
  public static final Graph UNREAD =
      new Graph(
          new Page[0],
          new Dictionaries(
              new NodeIds(0), RelationshipIds.NONE, new LabelSets(), new TypeNumbers()),
          new Members[] {Members.NONE},
          new Traits(0, 0, true, true, true),
          null,
          false);

  final Page[] pages;
  final RelationshipIds relationshipIds;
  final TypeNumbers types;
  final NodeIds nodeIds;
  final LabelSets labelSets;
  final Members[] members;
  final Traits traits;
  private final int nodeRange;
  private final long pageBytes;
  private final int patched;
  private final @Nullable WholeGraph whole;
  private volatile @Nullable Sample sample;

  /**
   * Some entries, spread evenly over all. They only guide estimates, so a graph that differs little
   * keeps those of the one before.
   *
   * @param of the number of relationships when they were drawn
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Sample(int[] neighbours, int[] kinds, int[] relationships, long of) {}

  /**
   * Facts about the whole graph. A part cannot rule out parallel relationships or loops.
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

  /** {@code base} is the graph that it shares pages with, if any. */
  Graph(
      Page[] pages,
      Dictionaries dictionaries,
      Members[] members,
      Traits traits,
      @Nullable Graph base) {
    this(pages, dictionaries, members, traits, base, base == null || base.whole != null);
  }

  private Graph(
      Page[] pages,
      Dictionaries dictionaries,
      Members[] members,
      Traits traits,
      @Nullable Graph base,
      boolean isWhole) {
    this.whole = isWhole ? new WholeGraph(this) : null;
    this.pages = pages;
    this.nodeIds = dictionaries.nodes;
    this.relationshipIds = dictionaries.relationships;
    this.labelSets = dictionaries.labelSets;
    this.types = dictionaries.types;
    this.members = members;
    this.traits = traits;
    this.nodeRange =
        pages.length == 0
            ? 0
            : (pages.length - 1) * Page.SIZE + pages[pages.length - 1].nodeCount();
    long bytes = base == null ? 0 : base.pageBytes;
    int patches = base == null ? 0 : base.patched;
    for (int index = 0; index < pages.length; index++) {
      Page old = base == null || index >= base.pages.length ? null : base.pages[index];
      if (pages[index] != old) {
        bytes += pages[index].bytes() - (old == null ? 0 : old.bytes());
        patches += pages[index].patched - (old == null ? 0 : old.patched);
      }
    }
    this.pageBytes = bytes;
    this.patched = patches;
    Sample known = base == null ? null : base.sample;
    this.sample =
        known != null
                && known.of > 16 * SAMPLES
                && Math.abs(traits.relationships - known.of) < known.of / 16
            ? known
            : null;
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

  /** Do not modify. */
  public Sample sample() {
    Sample known = sample;
    if (known == null) {
      known = drawSample();
      sample = known;
    }
    return known;
  }

  private Sample drawSample() {
    long[] before = new long[pages.length + 1];
    for (int index = 0; index < pages.length; index++) {
      Page page = pages[index];
      before[index + 1] =
          before[index]
              + (page.patches == null
                  ? page.entryCount()
                  : IntStream.range(0, page.nodeCount())
                      .map(node -> page.of(node).end(node) - page.of(node).start(node))
                      .sum());
    }
    long total = before[pages.length];
    int count = (int) Math.min(SAMPLES, total);
    Sample drawn = new Sample(new int[count], new int[count], new int[count], traits.relationships);
    long passed = 0;
    for (int i = 0, node = 0; i < count; i++) {
      // Equal strides could fall in step with the graph's own pattern.
      long place = i * total / count + Math.floorMod(HashCommon.murmurHash3(i), total / count);
      while (place - passed >= degree(node)) {
        boolean skipsPage = place >= before[(node >>> Page.SHIFT) + 1];
        passed = skipsPage ? before[(node >>> Page.SHIFT) + 1] : passed + degree(node);
        node = (skipsPage ? node | Page.MASK : node) + 1;
      }
      Page page = page(node);
      int entry = page.start(node) + (int) (place - passed);
      drawn.neighbours[i] = page.neighbour(entry);
      drawn.kinds[i] = page.kind(entry);
      drawn.relationships[i] = page.relationship(entry);
    }
    return drawn;
  }

  /**
   * Whether so many nodes have patches that a search of the whole graph should fold them in first.
   */
  public boolean isPatchy() {
    return patched > Math.max(FEW_PATCHES, nodeRange / PATCHED_PART);
  }

  /** The same graph with no patch. */
  public Graph folded(Meter meter) {
    Page[] plain = pages.clone();
    Arrays.setAll(
        plain, index -> pages[index].patches == null ? pages[index] : pages[index].folded(meter));
    return new Graph(
        plain, new Dictionaries(nodeIds, relationshipIds, labelSets, types), members, traits, this);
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
    return nodeRange - members[LabelSets.GONE].count;
  }

  /** Whether edits have left so much behind that a build would be much smaller. */
  public boolean isWorn(int slack, int part) {
    return nodeIds.appendedCount() + members[LabelSets.GONE].count
            > Math.max(slack, nodeCount() / part)
        || relationshipRange() - traits.relationships
            > Math.max(slack, traits.relationships / part);
  }

  /** Null if this is only the part of the store that a search has come to so far. */
  public @Nullable WholeGraph whole() {
    return whole;
  }

  public Traits traits() {
    return traits;
  }

  public long bytes() {
    return pageBytes
        + nodeIds.bytes()
        + relationshipIds.bytes()
        + 100L * labelSets.count()
        + (long) nodeRange * Integer.BYTES;
  }

  /** The page that has the node's entries. */
  public Page page(int node) {
    return pages[node >>> Page.SHIFT].of(node);
  }

  /**
   * The page of the node and those beside it. Its entries are outdated for the nodes that have a
   * patch.
   */
  public Page wholePage(int node) {
    return pages[node >>> Page.SHIFT];
  }

  /**
   * Reads the first and last entries of {@code nodes[from, to)}. Work on a large graph mostly waits
   * for memory, and a plain loop lets the processor wait for many nodes at once. The caller must
   * keep the result, or the compiler would drop the reads.
   */
  public long readAhead(int[] nodes, int from, int to) {
    long sum = 0;
    for (int at = from; at < to && nodeRange > CACHED_NODES; at++) {
      Page page = page(nodes[at]);
      int start = page.start(nodes[at]);
      int end = page.end(nodes[at]);
      sum += start < end ? page.neighbour(start) + page.neighbour(end - 1) : 0;
    }
    return sum;
  }

  /** The node's id in the store. */
  public long id(int node) {
    return wholePage(node).ids[node & Page.MASK];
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

  /**
   * What it costs to come to a node, in steps. The larger the graph, the less of it the processor
   * has cached.
   */
  public long stepsPerVisit() {
    return Math.min(MOST_STEPS_PER_VISIT, STEPS_PER_CACHED_VISIT + nodeRange / (CACHED_NODES / 4));
  }

  /** The sum of the degrees of the first nodes. */
  public long entries(int[] nodes, int count) {
    long entries = 0;
    for (int at = 0; at < count; at++) {
      entries += degree(nodes[at]);
    }
    return entries;
  }

  public int labelSet(int node) {
    return wholePage(node).labelSets[node & Page.MASK];
  }

  /** Has the {@link LabelSets#signatureBit} of every neighbour's every label, and maybe more. */
  public long signature(int node) {
    return wholePage(node).signatures[node & Page.MASK];
  }

  public LabelSets labelSets() {
    return labelSets;
  }

  /**
   * The nodes that have one of these sets of labels, in runs and in no set order. Do not modify.
   */
  public int[][] members(int[] sets) {
    return sets.length == 1
        ? members[sets[0]].runs
        : Arrays.stream(sets)
            .mapToObj(set -> members[set].runs)
            .flatMap(Arrays::stream)
            .toArray(int[][]::new);
  }

  public long memberCount(int[] sets) {
    long count = 0;
    for (int set : sets) {
      count += members[set].count;
    }
    return count;
  }
}
