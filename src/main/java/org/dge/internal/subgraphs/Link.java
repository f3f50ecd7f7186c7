package org.dge.internal.subgraphs;

import java.util.List;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Problem;

/** An edge as seen from one of its ends, with the constraints on its relationship alone. */
final class Link {
  final int edge;
  final int from;
  final int to;
  final boolean[] kinds;

  private final Constraint[] tests;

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
