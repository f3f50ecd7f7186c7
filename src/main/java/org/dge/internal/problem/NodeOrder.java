package org.dge.internal.problem;

import java.util.List;
import org.dge.internal.graph.Graph;
import org.jspecify.annotations.Nullable;

/**
 * One vertex takes a lower node than another, which keeps one of each set of symmetric matches.
 *
 * @param byIds the graph if nodes are compared by store id, or null if by number
 */
public record NodeOrder(int lower, int higher, @Nullable Graph byIds) implements Constraint {
  @Override
  public List<Element> reads() {
    return List.of(Element.node(lower), Element.node(higher));
  }

  @Override
  public boolean holds(Binding binding) {
    int low = binding.nodes[lower];
    int high = binding.nodes[higher];
    return byIds == null ? low < high : byIds.id(low) < byIds.id(high);
  }

  @Override
  public double guess() {
    return 0.5;
  }

  @Override
  public String describe() {
    return "an order for `distinct`";
  }
}
