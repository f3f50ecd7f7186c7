package org.dge.internal.condition;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.dge.internal.condition.Compiler.Input;
import org.dge.internal.control.Meter;
import org.dge.internal.filter.Candidates;
import org.dge.internal.graph.Page;
import org.dge.internal.query.Edge;
import org.dge.internal.query.Query;
import org.dge.internal.sets.SparseBitSet;

/** Loads a column for all that its element can still take. */
final class ReadAhead {
  private static final int BATCH = 1 << 13;

  private final Column column;
  private final LongArrayList batch = new LongArrayList();

  private ReadAhead(Column column) {
    this.column = column;
  }

  static void load(Input input, Query query, Candidates candidates, Meter meter) {
    ReadAhead reader = new ReadAhead(input.column());
    int index = input.element().index();
    if (input.element().isNode()) {
      for (int i = 0; i < candidates.size(index); i++) {
        reader.add(query.graph().id(candidates.nodes(index)[i]));
      }
    } else {
      reader.addRelationships(query, query.edges().get(index), candidates, meter);
    }
    input.column().load(reader.batch);
  }

  private void addRelationships(Query query, Edge edge, Candidates candidates, Meter meter) {
    SparseBitSet ends = candidates.members(edge.end());
    for (int i = 0; i < candidates.size(edge.start()); i++) {
      int node = candidates.nodes(edge.start())[i];
      Page page = query.graph().page(node);
      for (int entry = page.start(node); entry < page.end(node); entry++) {
        int neighbour = page.neighbour(entry);
        if (edge.fromStart()[page.kind(entry)]
            && ends.contains(neighbour)
            && (neighbour == node) == (edge.start() == edge.end())) {
          add(query.graph().relationshipId(page.relationship(entry)));
        }
        meter.tick(2);
      }
    }
  }

  private void add(long id) {
    batch.add(id);
    if (batch.size() == BATCH) {
      column.load(batch);
      batch.clear();
    }
  }
}
