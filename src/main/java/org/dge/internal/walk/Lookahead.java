package org.dge.internal.walk;

import static java.util.Objects.requireNonNull;

import org.dge.internal.column.Order;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.query.Binding;

/**
 * Looks at what the next step would find from each state of a new frame, for one thread. Most
 * states end there, and cost no frame this way.
 *
 * <p>A walk mostly waits for memory. So plain loops first read all that will be needed, which lets
 * the processor wait for many places at once.
 */
final class Lookahead {
  private final Graph graph;
  private final WalkStack stack;
  private final Binding binding;
  private final double[] bounds = new double[2];

  /** What those loops read goes here, or the compiler would drop them. */
  @SuppressWarnings("UnusedVariable")
  private long sink;

  Lookahead(Graph graph, WalkStack stack, Binding binding) {
    this.graph = graph;
    this.stack = stack;
    this.binding = binding;
  }

  /** Reads the keys that a step will test among these entries. */
  void warm(Step step, Page page, int from, int to) {
    long sum = 0;
    for (Range range : step.filters) {
      for (int entry = from; entry < to; entry++) {
        if (step.kinds[page.kind(entry)]) {
          sum += range.column.bits(range.onNode ? page.neighbour(entry) : page.relationship(entry));
        }
      }
    }
    sink += sum;
  }

  /** Drops the states from which the next step's sorted range is empty. */
  void sift(Frame frame, int depth) {
    Step step = frame.step;
    Step next = step.next;
    Step ahead = next != null && next.kind == Step.Kind.ENTER ? next.next : next;
    if (ahead != null && ahead.leadsToOneNode() && frame.end - frame.first > 1) {
      warmBeyond(frame, ahead);
    }
    if (next == null
        || next.kind != Step.Kind.CROSS
        || (next.target != Step.NONE && next.repeat == null)) {
      return;
    }
    if (frame.end - frame.first > 1) {
      warm(frame, next);
    }
    Order order = next.order;
    boolean mayEndHere =
        step.exit != null
            && step.target == Step.NONE
            && frame.repetitions >= requireNonNull(step.repeat).min();
    if (order == null || mayEndHere || step.uniform || step.kind == Step.Kind.ENTER) {
      return;
    }
    int target = step.exit == null || step.target == Step.NONE ? -1 : binding.nodes[step.target];
    int kept = frame.first;
    for (int state = frame.first; state < frame.end; state++) {
      frame.node = stack.node(state);
      if (frame.node == target || leadsOn(frame, depth, state, next, order)) {
        stack.move(frame, state, kept++);
      }
    }
    binding.meter.tick(8 * (frame.end - frame.first));
    frame.end = kept;
    frame.active = -1;
  }

  private boolean leadsOn(Frame frame, int depth, int state, Step next, Order order) {
    stack.activate(depth, state);
    if (frame.step.vertex != Step.NONE) {
      binding.nodes[frame.step.vertex] = frame.node;
    }
    stack.load(next, depth + 1, binding);
    if (!next.filters[0].bound(binding, bounds, 0)) {
      return false;
    }
    return order.mayHave(
        next.from == Step.NONE ? frame.node : binding.nodes[next.from], bounds[0], bounds[1]);
  }

  private void warm(Frame frame, Step next) {
    long sum = 0;
    for (Range range : next.filters) {
      for (int state = frame.first;
          state < frame.end && (range.onNode || frame.step.kind == Step.Kind.CROSS);
          state++) {
        sum += range.column.bits(range.onNode ? stack.node(state) : stack.relationship(state));
      }
    }
    Order order = next.order;
    for (int state = frame.first;
        state < frame.end && (next.from == Step.NONE || next.from == frame.step.vertex);
        state++) {
      int node = stack.node(state);
      Page page = graph.page(node);
      sum +=
          order != null
              ? order.touch(node)
              : page.start(node) == page.end(node)
                  ? 0
                  : page.neighbour(page.start(node)) + page.kind(page.start(node));
    }
    sink += sum;
  }

  /** Where a payment is a node, the seek is a step further on. */
  private void warmBeyond(Frame frame, Step step) {
    Order order = step.next == null ? null : step.next.order;
    long sum = 0;
    for (int state = frame.first; order != null && state < frame.end; state++) {
      int node = stack.node(state);
      Page page = graph.page(node);
      for (int entry = page.start(node), end = Math.min(page.end(node), entry + 2);
          entry < end;
          entry++) {
        sum +=
            step.kinds[page.kind(entry)]
                ? page.relationship(entry) + order.touch(page.neighbour(entry))
                : graph.labelSet(node);
      }
    }
    sink += sum;
  }
}
