package org.dge.internal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.dge.internal.control.Meter;
import org.jspecify.annotations.Nullable;

/** Turns one pass over relationships, in any order, into a {@link Graph}. */
public final class GraphBuilder {
  /** Both entries of a relationship, and a quarter more for its id, unfilled chunks and sorting. */
  private static final int PEAK_BYTES = 2 * Bucket.ENTRY_BYTES * 5 / 4;

  private final Meter meter;
  private final NodeBlocks nodes;
  private final List<Bucket> buckets = new ArrayList<>();
  private final RelationshipIds.Builder relationships;
  private final TypeNumbers types = new TypeNumbers();
  private int kindCount;
  private boolean loops;
  private int @Nullable [] order;

  public GraphBuilder(Meter meter) {
    this.meter = meter;
    this.nodes = new NodeBlocks(meter);
    this.relationships = new RelationshipIds.Builder(meter);
  }

  /** About the most heap that a build holds at once. It frees entries as it makes pages. */
  public static long estimatePeakBytes(long nodes, long relationships) {
    return Graph.estimateBytes(nodes, 0) + relationships * PEAK_BYTES;
  }

  /** Needed only for a node that may have no relationship. */
  public void addNode(long id) {
    bucketOf(nodes.add(id));
  }

  /** Relationships are numbered as they come. */
  public void addRelationship(long id, long startId, long endId, int type) {
    int number = relationships.add(id);
    char kind = Kinds.outgoing(types.intern(type));
    kindCount = Math.max(kindCount, kind + 2);
    long start = nodes.add(startId);
    long end = nodes.add(endId);
    bucketOf(start).add(start, end, kind, number);
    loops |= start == end;
    if (start != end) {
      bucketOf(end).add(end, start, Kinds.reversed(kind), number);
    }
  }

  /** Nothing may be added afterwards. */
  public int nodeCount() {
    numbered();
    return nodes.size();
  }

  /** Asks for the nodes' labels in the order of their ids. */
  public Graph build(LabelSource source) {
    meter.reserve(Graph.estimateBytes(nodeCount(), 0));
    LabelSets labelSets = new LabelSets();
    Page[] pages = readNodes(source, labelSets);
    RelationshipIds ids = relationships.build();
    boolean parallel =
        new PageFiller(pages, nodes, buckets, meter)
            .fill(numbered(), meter.threadsFor(16L * ids.count()));
    Signatures.write(pages, labelSets, meter);
    return new Graph(
        pages,
        new Graph.Dictionaries(new NodeIds(nodes.size()), ids, labelSets, types),
        members(pages, labelSets.count()),
        new Graph.Traits(ids.count(), kindCount, parallel, loops, true),
        null);
  }

  private Bucket bucketOf(long alias) {
    int block = (int) (alias >>> NodeBlocks.PLACE_BITS);
    if (block == buckets.size()) {
      buckets.add(new Bucket(meter));
    }
    return buckets.get(block);
  }

  private int[] numbered() {
    if (order == null) {
      order = nodes.number();
    }
    return order;
  }

  private Page[] readNodes(LabelSource source, LabelSets labelSets) {
    Page[] pages = new Page[(nodes.size() + Page.MASK) >>> Page.SHIFT];
    int[] next = {0};
    LongConsumer reader =
        id -> {
          int node = next[0]++;
          if ((node & Page.MASK) == 0) {
            pages[node >>> Page.SHIFT] = new Page(Math.min(Page.SIZE, nodes.size() - node));
          }
          Page page = pages[node >>> Page.SHIFT];
          page.ids[node & Page.MASK] = id;
          page.labelSets[node & Page.MASK] = labelSets.intern(source.labelsOf(id));
          meter.tick(8);
        };
    for (int block : numbered()) {
      nodes.forEachId(block, reader);
    }
    return pages;
  }

  private static Members[] members(Page[] pages, int setCount) {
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
    return Arrays.stream(members).map(Members::new).toArray(Members[]::new);
  }
}
