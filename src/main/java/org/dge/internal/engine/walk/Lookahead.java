package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;

/**
 * Looks at what the next steps would find from each state of a new frame, for one thread. Most
 * states end there, and cost no frame this way.
 */
final class Lookahead {
  private final Graph graph;
  private final WalkStack stack;
  private final Binding binding;
  private final SeekProbe probe;

  /** What is only read to warm the cache goes here, or the compiler would drop it. */
  @SuppressWarnings("UnusedVariable")
  private long sink;

  Lookahead(Graph graph, WalkStack stack, Binding binding) {
    this.graph = graph;
    this.stack = stack;
    this.binding = binding;
    this.probe = new SeekProbe(graph, stack, binding);
  }

  /** Reads what a step will test among these entries, so that the reads overlap. */
  void warm(Step step, Page page, int from, int to) {
    long sum = 0;
    for (Range range : step.filters) {
      for (int entry = from; entry < to; entry++) {
        if (step.kinds[page.kind(entry)]) {
          sum += range.column.bits(range.onNode ? page.neighbour(entry) : page.relationship(entry));
        }
      }
    }
    for (int entry = from;
        entry < to && step.nodeSlots.length > 0 && step.after.length > 0;
        entry++) {
      sum += step.kinds[page.kind(entry)] ? graph.labelSet(page.neighbour(entry)) : 0;
    }
    sink += sum;
  }

  /** Drops the states from which no step leads to a neighbour of the ring's other end. */
  void siftByClosing(Frame frame, Step next, Distances goal) {
    long entries = 0;
    for (int state = frame.first; state < frame.end; state++) {
      int node = stack.node(state);
      Page page = graph.page(node);
      int degree = page.end(node) - page.start(node);
      entries += degree;
      sink +=
          degree == 0 ? 0 : page.neighbour(page.start(node)) + page.neighbour(page.end(node) - 1);
    }
    if (!goal.markNeighbours(binding, entries)) {
      return;
    }
    int kept = frame.first;
    for (int state = frame.first; state < frame.end; state++) {
      if (goal.hasMarkedNeighbour(stack.node(state), next.kinds)) {
        stack.move(frame, state, kept++);
      }
    }
    frame.end = kept;
  }

  /** Drops the states from which the coming seek finds nothing. */
  void sift(Frame frame, int depth) {
    Step step = frame.step;
    SeekProbe.Way way = step.wayToSeek;
    boolean mayEndHere =
        step.exit != null
            && step.target == Step.NONE
            && frame.repetitions >= requireNonNull(step.repeat).min();
    if (way == null || mayEndHere) {
      warmEntries(frame);
    } else if (frame.end - frame.first > 1 || (way.hop() == null && way.enter() == null)) {
      probe.sift(
          frame,
          depth,
          way,
          step.exit == null || step.target == Step.NONE ? -1 : binding.nodes[step.target]);
    }
  }

  private void warmEntries(Frame frame) {
    Step next = frame.step.next;
    if (next == null
        || frame.end - frame.first < 2
        || (next.from != Step.NONE && next.from != frame.step.vertex)
        || (next.target != Step.NONE && next.repeat == null)) {
      return;
    }
    long sum = 0;
    for (int state = frame.first; state < frame.end; state++) {
      int node = stack.node(state);
      Page page = graph.page(node);
      int start = page.start(node);
      sum += start == page.end(node) ? 0 : page.neighbour(start) + page.kind(start);
    }
    sink += sum;
  }
}
