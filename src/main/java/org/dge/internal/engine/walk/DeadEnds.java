package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.sets.SparseBitSet;

/**
 * The nodes from which no path comes to the target, past the nodes that are taken (after Johnson,
 * "Finding All the Elementary Circuits of a Directed Graph", 1975). They all open again when a node
 * that did lead there is let go, so at most one pass over the graph lies between two arrivals.
 */
final class DeadEnds {
  private final SparseBitSet dead;
  private final IntArrayList listed = new IntArrayList();

  DeadEnds(Graph graph, Meter meter) {
    this.dead = new SparseBitSet(graph.nodeRange(), meter);
  }

  /**
   * With a bound on the hops, or a condition that looks back, a dead end may be open another time.
   */
  static boolean applyTo(Step step) {
    return step.uniform && requireNonNull(step.repeat).max() == WalkPattern.UNBOUNDED;
  }

  boolean contains(int node) {
    return dead.contains(node);
  }

  void add(int node) {
    if (dead.add(node)) {
      listed.add(node);
    }
  }

  void clear() {
    while (!listed.isEmpty()) {
      dead.remove(listed.popInt());
    }
  }
}
