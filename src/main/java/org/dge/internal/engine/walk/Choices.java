package org.dge.internal.engine.walk;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;

/**
 * The ways to give a walker's complete node mapping its relationships, found by taking its steps
 * again.
 */
final class Choices {
  private final Graph graph;
  private final WalkStack stack;
  private final Expander expander;
  private final Binding binding;
  private final IntArrayList cursors = new IntArrayList();
  private int last;

  Choices(Graph graph, WalkStack stack, Expander expander, Binding binding) {
    this.graph = graph;
    this.stack = stack;
    this.expander = expander;
    this.binding = binding;
  }

  /** Loads the first choice into the frames up to {@code depth}. */
  boolean first(int depth) {
    last = depth;
    cursors.size(depth + 1);
    stack.forgetActive(depth);
    return solve(0, true);
  }

  boolean next() {
    return solve(last, false);
  }

  private boolean solve(int depth, boolean fresh) {
    while (depth >= 0 && depth <= last) {
      fresh = advance(depth, fresh);
      depth += fresh ? 1 : -1;
      binding.meter.tick(16);
    }
    return fresh;
  }

  private boolean advance(int depth, boolean fresh) {
    Frame frame = stack.frame(depth);
    Step step = frame.step;
    if (step.kind != Step.Kind.CROSS) {
      return fresh && expander.prepare(step, depth) && take(frame, depth, -1);
    }
    if (!expander.prepare(step, depth)) {
      return false;
    }
    int from = step.from == Step.NONE ? stack.frame(depth - 1).node : binding.nodes[step.from];
    Page page = graph.page(frame.node);
    int end = page.end(frame.node);
    for (int entry =
            fresh ? page.seek(page.start(frame.node), end, from) : cursors.getInt(depth) + 1;
        entry < end && page.neighbour(entry) == from;
        entry++) {
      binding.meter.tick(4);
      if (Expander.servesBackwards(step, page.kind(entry), frame.node, from)
          && take(frame, depth, page.relationship(entry))) {
        cursors.set(depth, entry);
        return true;
      }
    }
    return false;
  }

  private boolean take(Frame frame, int depth, int relationship) {
    boolean admitted = expander.admits(frame.step, depth, frame.node, relationship, 0);
    frame.relationship = relationship;
    frame.carried = expander.carried();
    return admitted;
  }
}
