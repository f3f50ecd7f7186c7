package org.dge.internal.subgraphs;

import java.util.List;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Problem;

/** An edge as seen from one of its ends, with the constraints on its relationship alone. */
final class Link {
  private static final int NEAR = 8;

  final int edge;
  final int from;
  final int to;
  final boolean[] kinds;

  private final Constraint[] tests;

  // Where the last look for a pair of nodes ended.
  private int lastFrom = -1;
  private int lastTo;
  private int lastEntry;

  Link(Problem problem, int edge, int from) {
    this.edge = edge;
    this.from = from;
    this.to = problem.edges().get(edge).start() + problem.edges().get(edge).end() - from;
    this.kinds = problem.edges().get(edge).kindsFrom(from);
    this.tests =
        problem.required().stream()
            .filter(one -> one.reads().equals(List.of(Element.relationship(edge))))
            .toArray(Constraint[]::new);
  }

  /** Whether an entry serves. It leaves the entry's relationship in the binding. */
  boolean takes(Page page, int entry, Binding binding) {
    if (!kinds[page.kind(entry)]) {
      return false;
    }
    binding.relationships[edge] = page.relationship(entry);
    return Constraint.allHold(tests, binding);
  }

  /**
   * Chooses the first relationship that serves between its nodes in the binding, and returns the
   * entry.
   */
  int chooseFirst(Page page, Binding binding) {
    int source = binding.nodes[from];
    int target = binding.nodes[to];
    int end = page.end(source);
    // Candidates come in rising order, so the next is mostly close to the last.
    int entry = source == lastFrom && target >= lastTo ? lastEntry : page.start(source);
    int near = Math.min(end, entry + NEAR);
    while (entry < near && page.neighbour(entry) < target) {
      entry++;
    }
    lastFrom = source;
    lastTo = target;
    lastEntry = entry < near ? entry : page.seek(entry, end, target);
    return next(page, lastEntry, end, target, binding);
  }

  /** The first entry of {@code [entry, end)} that serves, in a run to one neighbour, or -1. */
  int next(Page page, int entry, int end, int neighbour, Binding binding) {
    for (; entry < end && page.neighbour(entry) == neighbour; entry++) {
      binding.meter.tick(4);
      if (takes(page, entry, binding)) {
        return entry;
      }
    }
    return -1;
  }
}
