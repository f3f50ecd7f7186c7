package org.dge.internal.graph;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.dge.internal.control.Meter;

/**
 * Derives a new {@link Graph} from an old one at the cost of the nodes that change.
 *
 * <p>Edits state what is true now and not what happened, so replaying a change that the old graph
 * already saw does no harm: every stale relationship is dropped, and added again if it exists.
 */
public final class GraphEditor {
  /** With more patches, a page takes less room folded. */
  private static final int MOST_PATCHES = Page.SIZE / 2;

  private record Entry(int neighbour, char kind, int relationship) {}

  private final Graph base;
  private final LabelSource source;
  private final LongSet stale;
  private final Meter meter;
  private final LabelSets labelSets;
  private final TypeNumbers types;
  private final RelationshipIds.Builder relationshipIds;
  private final Long2IntOpenHashMap appended = new Long2IntOpenHashMap();
  private final IntOpenHashSet copiedPages = new IntOpenHashSet();
  private final IntOpenHashSet pagesWithOwnNodes = new IntOpenHashSet();
  private final IntOpenHashSet relabelled = new IntOpenHashSet();

  /** The nodes whose entries change, each with those that it gains. */
  private final Int2ObjectOpenHashMap<List<Entry>> rewired = new Int2ObjectOpenHashMap<>();

  private Page[] pages;
  private int nodeRange;
  private long relationships;
  private int kindCount;
  private boolean parallel;
  private boolean loops;
  private boolean idsAscend;

  /** {@code stale} holds the ids of all relationships created or deleted since {@code base}. */
  public GraphEditor(Graph base, LabelSource source, LongSet stale, Meter meter) {
    this.base = base;
    this.source = source;
    this.stale = LongOpenHashSet.toSet(stale.longStream().filter(base.relationshipIds::mayHold));
    this.meter = meter;
    this.labelSets = base.labelSets.copy();
    this.types = base.types.copy();
    this.relationshipIds = new RelationshipIds.Builder(base.relationshipIds, meter);
    this.pages = base.pages.clone();
    this.nodeRange = base.nodeRange();
    this.relationships = base.traits.relationships();
    this.kindCount = base.traits.kindCount();
    this.parallel = base.traits.parallel();
    this.loops = base.traits.loops();
    this.idsAscend = base.traits.idsAscend();
  }

  /** Rereads a node's labels and drops its stale relationships, if the graph has the node. */
  public void revisitNode(long id) {
    int node = base.find(id);
    if (node < 0) {
      return;
    }
    readLabels(node, id);
    Page page = base.page(node);
    for (int entry = page.start(node); !stale.isEmpty() && entry < page.end(node); entry++) {
      if (stale.contains(base.relationshipId(page.relationship(entry)))) {
        gains(node);
        gains(page.neighbour(entry));
      }
      meter.tick(2);
    }
  }

  /** Adds the node unless the graph has it, and returns its number. */
  public int includeNode(long id) {
    int node = base.find(id);
    if (node < 0) {
      node = appended.getOrDefault(id, -1);
    }
    if (node < 0) {
      idsAscend &= nodeRange == 0 || id > idOf(nodeRange - 1);
      node = nodeRange;
      nodeRange = Graph.checkCount(node + 1L, "nodes");
      appended.put(id, node);
      writable(node).ids[node & Page.MASK] = id;
      relabelled.add(node);
    }
    readLabels(node, id);
    return node;
  }

  /** Gives the type its kinds, even if no relationship has it. Returns the outgoing one. */
  public char includeType(int type) {
    char kind = Kinds.outgoing(types.intern(type));
    kindCount = Math.max(kindCount, kind + 2);
    return kind;
  }

  /** Adds one of the stale relationships, as it is now. */
  public void addRelationship(long id, long startId, long endId, int type) {
    int start = includeNode(startId);
    int end = includeNode(endId);
    int number = relationshipIds.add(id);
    char kind = includeType(type);
    gains(start).add(new Entry(end, kind, number));
    loops |= start == end;
    if (start != end) {
      gains(end).add(new Entry(start, Kinds.reversed(kind), number));
    }
    relationships++;
  }

  public Graph build() {
    int tail = nodeRange & Page.MASK;
    if (tail != 0 && pages[pages.length - 1].nodeCount() != tail) {
      pages[pages.length - 1].ownNodes(tail);
    }
    rewired.forEach(this::patch);
    rewired.forEach((node, gained) -> gained.forEach(entry -> sign(node, entry.neighbour)));
    relabelled.forEach(this::signNeighbours);
    copiedPages.forEach(
        index ->
            pages[index] =
                pages[index].patched > MOST_PATCHES ? pages[index].folded(meter) : pages[index]);
    return new Graph(
        pages,
        new Graph.Dictionaries(
            base.nodeIds.with(appended, idsAscend), relationshipIds.build(), labelSets, types),
        members(),
        new Graph.Traits(relationships, kindCount, parallel, loops, idsAscend),
        base);
  }

  private void readLabels(int node, long id) {
    int set = labelSets.intern(source.labelsOf(id));
    if (set != labelSetOf(node)) {
      writable(node).labelSets[node & Page.MASK] = set;
      relabelled.add(node);
    }
    meter.tick(16);
  }

  private List<Entry> gains(int node) {
    meter.reserve(64);
    return rewired.computeIfAbsent(node, unused -> new ArrayList<>());
  }

  private long idOf(int node) {
    return pages[node >>> Page.SHIFT].ids[node & Page.MASK];
  }

  private int labelSetOf(int node) {
    return pages[node >>> Page.SHIFT].labelSets[node & Page.MASK];
  }

  /** The node's page as a copy that no other graph has. */
  private Page copied(int node) {
    int index = node >>> Page.SHIFT;
    if (index == pages.length) {
      pages = Arrays.copyOf(pages, index + 1);
      pages[index] = new Page(0);
    }
    if (copiedPages.add(index)) {
      meter.reserve((long) Page.SIZE * Long.BYTES);
      pages[index] = pages[index].copy();
    }
    return pages[index];
  }

  /** The same with its own nodes, at full size if nodes are being appended to it. */
  private Page writable(int node) {
    Page page = copied(node);
    boolean full = (node & Page.MASK) >= page.nodeCount();
    if (pagesWithOwnNodes.add(node >>> Page.SHIFT) || full) {
      meter.reserve((long) Page.SIZE * Page.NODE_BYTES);
      page.ownNodes(full ? Page.SIZE : page.nodeCount());
    }
    return page;
  }

  private void patch(int node, List<Entry> gained) {
    Page old = pages[node >>> Page.SHIFT].of(node);
    int entries = old.end(node) - old.start(node) + gained.size();
    for (int entry = old.start(node); !stale.isEmpty() && entry < old.end(node); entry++) {
      if (isDropped(old, entry)) {
        entries--;
        relationships -= Kinds.isOutgoing(old.kinds[entry]) ? 1 : 0;
      }
      meter.tick(4);
    }
    Page patch = Page.patch(entries);
    meter.reserve(patch.bytes());
    merge(old, gained, patch, node);
    copied(node).setPatch(node, patch);
  }

  /** Asks for both ends, so that no relationship is ever left with one entry of its two. */
  private boolean isDropped(Page old, int entry) {
    return stale.contains(base.relationshipId(old.relationships[entry]))
        && rewired.containsKey(old.neighbours[entry]);
  }

  private void merge(Page old, List<Entry> gained, Page patch, int node) {
    gained.sort(Comparator.comparingInt(Entry::neighbour));
    int from = old.start(node);
    int filled = 0;
    for (Entry added : gained) {
      int until = old.seek(from, old.end(node), added.neighbour + 1);
      filled = keep(old, from, until, patch, filled);
      parallel |= filled > 0 && patch.neighbours[filled - 1] == added.neighbour;
      patch.setEntry(filled++, added.neighbour, added.kind, added.relationship);
      from = until;
    }
    keep(old, from, old.end(node), patch, filled);
  }

  /** Copies the entries that are not dropped, and returns how many the patch then has. */
  private int keep(Page old, int from, int until, Page patch, int filled) {
    meter.tick(16 + until - from);
    if (stale.isEmpty()) {
      patch.copyEntries(old, from, filled, until - from);
      return filled + until - from;
    }
    for (int entry = from; entry < until; entry++) {
      if (!isDropped(old, entry)) {
        patch.setEntry(filled++, old.neighbours[entry], old.kinds[entry], old.relationships[entry]);
      }
    }
    return filled;
  }

  private void signNeighbours(int node) {
    Page page = pages[node >>> Page.SHIFT].of(node);
    for (int entry = page.start(node); entry < page.end(node); entry++) {
      sign(page.neighbours[entry], node);
      meter.tick(4);
    }
  }

  private void sign(int node, int neighbour) {
    long bits = labelSets.signature(labelSetOf(neighbour));
    if ((bits & ~pages[node >>> Page.SHIFT].signatures[node & Page.MASK]) != 0) {
      writable(node).signatures[node & Page.MASK] |= bits;
    }
  }

  private Members[] members() {
    Members[] members = Arrays.copyOf(base.members, labelSets.count());
    Arrays.fill(members, base.members.length, members.length, Members.NONE);
    Int2ObjectOpenHashMap<IntSet> left = new Int2ObjectOpenHashMap<>();
    Int2ObjectOpenHashMap<IntArrayList> joined = new Int2ObjectOpenHashMap<>();
    relabelled.forEach(
        node -> {
          if (node < base.nodeRange()) {
            left.computeIfAbsent(base.labelSet(node), unused -> new IntOpenHashSet()).add(node);
          }
          joined.computeIfAbsent(labelSetOf(node), unused -> new IntArrayList()).add(node);
        });
    left.forEach((set, nodes) -> members[set] = members[set].without(nodes, meter));
    joined.forEach((set, nodes) -> members[set] = members[set].with(nodes, meter));
    return members;
  }
}
