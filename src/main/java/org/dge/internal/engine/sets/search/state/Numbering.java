package org.dge.internal.engine.sets.search.state;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.engine.sets.filter.Rings;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.sets.SparseBitSet;
import org.dge.internal.sets.UnionFind;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the candidates densely, which keeps BSR blocks full. The numbers are called slots.
 *
 * <p>Vertices that could compete for a node form a family and share one range of slots, so a node
 * has at most one slot. Within a family, slots rise with nodes.
 */
public final class Numbering {
  /** In {@link #nodeOf}, a slot between two families. */
  public static final int PADDING = -1;

  private final QueryGraph query;
  private final Candidates candidates;
  private final @Nullable Rings rings;
  final int[] familyOf;
  final List<Family> families = new ArrayList<>();
  final int[] nodeOf;

  /** The candidates of some vertices, which have the slots from {@code base} on. */
  record Family(SparseBitSet nodes, SparseBitSet.Ranks ranks, int base) {
    int slotOf(int node) {
      return base + ranks.of(node);
    }
  }

  public Numbering(QueryGraph query, Candidates candidates, @Nullable Rings rings, Meter meter) {
    this.rings = rings;
    this.query = query;
    this.candidates = candidates;
    this.familyOf = new int[query.size()];
    UnionFind rivals = joinRivals(query);
    long slots = 0;
    for (int vertex = 0; vertex < query.size(); vertex++) {
      int lowest = rivals.find(vertex);
      if (lowest == vertex) {
        familyOf[vertex] = families.size();
        SparseBitSet nodes = gather(vertex, rivals, meter);
        // A family straddles a block only if it must, so a small one is a single word.
        if ((slots & 63) + nodes.size() > 64) {
          slots = (slots + 63) & ~63L;
        }
        families.add(new Family(nodes, nodes.ranks(), Meter.arrayLength(slots)));
        slots += nodes.size();
      } else {
        familyOf[vertex] = familyOf[lowest];
      }
    }
    this.nodeOf = meter.ints(slots);
    Arrays.fill(nodeOf, PADDING);
    for (Family family : families) {
      family.nodes.copyTo(nodeOf, family.base);
    }
  }

  public QueryGraph query() {
    return query;
  }

  public Candidates candidates() {
    return candidates;
  }

  public @Nullable Rings rings() {
    return rings;
  }

  /** The slot of one of the vertex's candidates. */
  public int slotOf(int vertex, int node) {
    return family(vertex).slotOf(node);
  }

  Family family(int vertex) {
    return families.get(familyOf[vertex]);
  }

  int slotCount() {
    return nodeOf.length;
  }

  private static UnionFind joinRivals(QueryGraph query) {
    UnionFind rivals = new UnionFind(query.size());
    Int2IntOpenHashMap firstToAccept = new Int2IntOpenHashMap(query.size());
    firstToAccept.defaultReturnValue(-1);
    for (int vertex = 0; vertex < query.size(); vertex++) {
      for (int labelSet : query.vertices().get(vertex).labelSets()) {
        int first = firstToAccept.putIfAbsent(labelSet, vertex);
        if (first >= 0) {
          rivals.join(first, vertex);
        }
      }
    }
    return rivals;
  }

  private SparseBitSet gather(int lowest, UnionFind rivals, Meter meter) {
    SparseBitSet nodes = candidates.members(lowest);
    boolean copied = false;
    for (int vertex = lowest + 1; vertex < query.size(); vertex++) {
      if (rivals.find(vertex) == lowest) {
        if (!copied) {
          copied = true;
          nodes = new SparseBitSet(query.graph().nodeRange(), meter);
          nodes.addAll(candidates.members(lowest));
        }
        nodes.addAll(candidates.members(vertex));
      }
    }
    return nodes;
  }
}
