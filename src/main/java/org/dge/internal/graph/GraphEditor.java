package org.dge.internal.graph;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.dge.internal.control.Meter;

/**
 * Derives a new {@link Graph} from an old one by copying only the pages that change.
 *
 * <p>Edits state what is true now and not what happened, so replaying a change that the old graph
 * already saw does no harm: every stale relationship is dropped, and added again if it exists.
 */
public final class GraphEditor {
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
    this.stale = stale;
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

  /** Adds one of the stale relationships, as it is now. */
  public void addRelationship(long id, long startId, long endId, int type) {
    int start = includeNode(startId);
    int end = includeNode(endId);
    int number = relationshipIds.add(id);
    char kind = Kinds.outgoing(types.intern(type));
    kindCount = Math.max(kindCount, kind + 2);
    gains(start).add(new Entry(end, kind, number));
    loops |= start == end;
    if (start != end) {
      gains(end).add(new Entry(start, Kinds.reversed(kind), number));
    }
    relationships++;
  }

  public Graph build() {
    int tail = nodeRange & Page.MASK;
    if (tail != 0 && pages[pages.length - 1].ids.length != tail) {
      pages[pages.length - 1] = pages[pages.length - 1].copy(tail);
    }
    IntOpenHashSet rewiredPages = new IntOpenHashSet();
    rewired.keySet().forEach(node -> rewiredPages.add(node >>> Page.SHIFT));
    rewiredPages.forEach(this::rewire);
    rewired.forEach((node, gained) -> gained.forEach(entry -> sign(node, entry.neighbour)));
    relabelled.forEach(this::signNeighbours);
    return new Graph(
        pages,
        new Graph.Dictionaries(
            base.nodeIds.with(appended), relationshipIds.build(), labelSets, types),
        members(),
        new Graph.Traits(relationships, kindCount, parallel, loops, idsAscend));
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

  /** The node's page as a private copy, at full size if nodes are being appended to it. */
  private Page writable(int node) {
    int index = node >>> Page.SHIFT;
    if (index == pages.length) {
      pages = Arrays.copyOf(pages, index + 1);
      pages[index] = new Page(0);
    }
    boolean full = (node & Page.MASK) >= pages[index].ids.length;
    if (copiedPages.add(index) || full) {
      meter.reserve((long) Page.SIZE * Page.NODE_BYTES);
      pages[index] = pages[index].copy(full ? Page.SIZE : pages[index].ids.length);
    }
    return pages[index];
  }

  private void rewire(int index) {
    int first = index << Page.SHIFT;
    Page page = writable(first);
    Page old = page.copy(page.ids.length);
    for (int i = 0; i < page.ids.length; i++) {
      List<Entry> gained = rewired.get(first + i);
      int change = gained == null ? 0 : gained.size() - countDropped(old, first + i);
      page.offsets[i + 1] = page.offsets[i] + old.end(i) - old.start(i) + change;
    }
    int entries = page.offsets[page.ids.length];
    meter.reserve((long) entries * Page.ENTRY_BYTES);
    page.allocateEntries(entries);
    for (int i = 0; i < page.ids.length; i++) {
      List<Entry> gained = rewired.get(first + i);
      if (gained == null) {
        page.copyEntries(old, old.start(i), page.start(i), old.end(i) - old.start(i));
      } else {
        merge(old, gained, page, i);
      }
      meter.tick(1 + page.end(i) - page.start(i));
    }
  }

  private int countDropped(Page old, int node) {
    int dropped = 0;
    for (int entry = old.start(node); entry < old.end(node); entry++) {
      if (isDropped(old, entry)) {
        dropped++;
        relationships -= Kinds.isOutgoing(old.kinds[entry]) ? 1 : 0;
      }
    }
    return dropped;
  }

  /** Asks for both ends, so that no relationship is ever left with one entry of its two. */
  private boolean isDropped(Page old, int entry) {
    return stale.contains(base.relationshipId(old.relationships[entry]))
        && rewired.containsKey(old.neighbours[entry]);
  }

  private void merge(Page old, List<Entry> gained, Page page, int node) {
    gained.sort(Comparator.comparingInt(Entry::neighbour));
    int kept = old.start(node);
    int next = 0;
    for (int entry = page.start(node); entry < page.end(node); entry++) {
      while (kept < old.end(node) && isDropped(old, kept)) {
        kept++;
      }
      if (next < gained.size()
          && (kept == old.end(node) || gained.get(next).neighbour < old.neighbours[kept])) {
        Entry added = gained.get(next++);
        page.setEntry(entry, added.neighbour, added.kind, added.relationship);
      } else {
        page.setEntry(entry, old.neighbours[kept], old.kinds[kept], old.relationships[kept]);
        kept++;
      }
      parallel |= entry > page.start(node) && page.neighbours[entry - 1] == page.neighbours[entry];
    }
  }

  private void signNeighbours(int node) {
    Page page = pages[node >>> Page.SHIFT];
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

  private int[][] members() {
    int[][] members = Arrays.copyOf(base.members, labelSets.count());
    Arrays.fill(members, base.members.length, members.length, new int[0]);
    IntOpenHashSet shrunk = new IntOpenHashSet();
    Int2ObjectOpenHashMap<IntArrayList> joined = new Int2ObjectOpenHashMap<>();
    relabelled.forEach(
        node -> {
          if (node < base.nodeRange()) {
            shrunk.add(base.labelSet(node));
          }
          joined.computeIfAbsent(labelSetOf(node), unused -> new IntArrayList()).add(node);
        });
    shrunk.forEach(set -> members[set] = withoutRelabelled(members[set]));
    joined.forEach(
        (set, nodes) -> {
          int[] all = meter.ints((long) members[set].length + nodes.size());
          System.arraycopy(members[set], 0, all, 0, members[set].length);
          nodes.getElements(0, all, members[set].length, nodes.size());
          members[set] = all;
        });
    return members;
  }

  private int[] withoutRelabelled(int[] nodes) {
    int[] kept = meter.ints(nodes.length);
    int count = 0;
    for (int node : nodes) {
      if (!relabelled.contains(node)) {
        kept[count++] = node;
      }
      meter.tick(1);
    }
    return Arrays.copyOf(kept, count);
  }
}
