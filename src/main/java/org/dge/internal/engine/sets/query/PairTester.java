package org.dge.internal.engine.sets.query;

import org.dge.internal.control.Meter;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.dge.internal.sets.SparseBitSet;

/** Tells whether two nodes satisfy an {@link Arc}, or one node its loops. For one thread. */
public final class PairTester {
  private final QueryGraph query;
  private final Binding binding;
  private final EdgeSolver solver;
  private final Meter meter;

  public PairTester(QueryGraph query, Meter meter) {
    this.query = query;
    this.meter = meter;
    this.binding = query.newBinding(meter);
    this.solver = new EdgeSolver(query, binding, meter);
  }

  /**
   * The first entry of {@code node} in {@code [entry, end)} that leads to one of {@code targets}
   * and satisfies the arc, or {@code end}. Parallel relationships may each be found.
   */
  public int next(Arc arc, Page page, int node, int entry, int end, SparseBitSet targets) {
    while (entry < end) {
      int neighbour = page.neighbour(entry);
      if (!targets.contains(neighbour)
          || neighbour == node
          || (arc.kinds != null && !arc.kinds[page.kind(entry)])) {
        entry++;
      } else if (arc.plain || satisfies(arc, page, node, entry)) {
        break;
      } else {
        entry = page.skip(entry, end, neighbour);
      }
    }
    return entry;
  }

  /** Whether the pair satisfies the arc, given its first entry of a kind that the arc admits. */
  public boolean satisfies(Arc arc, Page page, int node, int entry) {
    if (arc.plain) {
      return true;
    }
    int neighbour = page.neighbour(entry);
    int start = entry;
    while (start > page.start(node) && page.neighbour(start - 1) == neighbour) {
      start--;
    }
    binding.nodes[arc.from] = node;
    binding.nodes[arc.to] = neighbour;
    return satisfies(
        arc.bundle, arc.from, page, start, page.skip(entry, page.end(node), neighbour));
  }

  public boolean satisfiesLoops(Bundle loops, int node) {
    Page page = query.graph().page(node);
    int start = page.seek(page.start(node), page.end(node), node);
    binding.nodes[loops.low] = node;
    return satisfies(loops, loops.low, page, start, page.skip(start, page.end(node), node));
  }

  private boolean satisfies(Bundle bundle, int seenFrom, Page page, int start, int end) {
    meter.tick(8 + end - start);
    if (end - start < bundle.edges.size() || hasLeftover(bundle, seenFrom, page, start, end)) {
      return false;
    }
    if (bundle.edges.size() == 1 && bundle.conditions.isEmpty()) {
      for (int entry = start; entry < end; entry++) {
        if (solver.serves(bundle.edges.getInt(0), page, entry, seenFrom)) {
          return true;
        }
      }
      return false;
    }
    solver.clear();
    solver.require(bundle);
    solver.completeTheRest();
    return solver.first();
  }

  /** Whether the match is induced and some relationship of the pair fits none of the edges. */
  private boolean hasLeftover(Bundle bundle, int seenFrom, Page page, int start, int end) {
    boolean[] counted = query.inducedKinds();
    for (int entry = start; counted != null && entry < end; entry++) {
      char kind = page.kind(entry);
      boolean explained = !counted[kind];
      for (int i = 0; !explained && i < bundle.edges.size(); i++) {
        explained = query.edges().get(bundle.edges.getInt(i)).kindsFrom(seenFrom)[kind];
        meter.tick(1);
      }
      if (!explained) {
        return true;
      }
    }
    return false;
  }
}
