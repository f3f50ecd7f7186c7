package org.dge.internal.engine.sets.filter;

import java.util.function.IntConsumer;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Domains;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;
import org.dge.internal.sets.SparseBitSet;

/** What the filter has left to each vertex, and the relationships between those nodes. */
public record CandidateDomains(QueryGraph query, Candidates candidates, Meter meter)
    implements Domains {
  @Override
  public long size(Element element) {
    if (element.isNode()) {
      return candidates.size(element.index());
    }
    long[] count = {0};
    forEach(element, relationship -> count[0]++);
    return count[0];
  }

  @Override
  public void forEach(Element element, IntConsumer action) {
    Edge edge = element.isNode() ? null : query.edges().get(element.index());
    int vertex = edge == null ? element.index() : edge.start();
    for (int i = 0; i < candidates.size(vertex); i++) {
      int node = candidates.nodes(vertex)[i];
      if (edge == null) {
        action.accept(node);
      } else {
        forEachFrom(node, edge, action);
      }
      meter.tick(2);
    }
  }

  private void forEachFrom(int node, Edge edge, IntConsumer action) {
    SparseBitSet ends = candidates.members(edge.end());
    Page page = query.graph().page(node);
    for (int entry = page.start(node); entry < page.end(node); entry++) {
      int neighbour = page.neighbour(entry);
      if (edge.fromStart()[page.kind(entry)]
          && ends.contains(neighbour)
          && (neighbour == node) == (edge.start() == edge.end())) {
        action.accept(page.relationship(entry));
      }
      meter.tick(2);
    }
  }
}
