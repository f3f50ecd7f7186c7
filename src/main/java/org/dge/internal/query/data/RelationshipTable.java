package org.dge.internal.query.data;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;

/** Each relationship's ends and type by its number, and its number by its id. */
public final class RelationshipTable {
  private static final int BYTES_PER_HASHED = 32;

  public final int[] starts;
  public final int[] ends;

  /** The store's tokens. */
  public final int[] types;

  private final Long2IntOpenHashMap numbers;

  RelationshipTable(Graph graph, Meter meter) {
    starts = meter.ints(graph.relationshipRange());
    ends = meter.ints(graph.relationshipRange());
    types = meter.ints(graph.relationshipRange());
    meter.reserve((long) BYTES_PER_HASHED * graph.relationshipRange());
    numbers = new Long2IntOpenHashMap(graph.relationshipRange());
    numbers.defaultReturnValue(-1);
    for (int node = 0; node < graph.nodeRange(); node++) {
      Page page = graph.page(node);
      for (int entry = page.start(node); entry < page.end(node); entry++) {
        if (Kinds.isOutgoing(page.kind(entry))) {
          int relationship = page.relationship(entry);
          starts[relationship] = node;
          ends[relationship] = page.neighbour(entry);
          types[relationship] = graph.typeToken(Kinds.type(page.kind(entry)));
          numbers.put(graph.relationshipId(relationship), relationship);
        }
        meter.tick(4);
      }
    }
  }

  /** The number of the relationship with this id in the store, or -1. */
  public int find(long id) {
    return numbers.get(id);
  }
}
