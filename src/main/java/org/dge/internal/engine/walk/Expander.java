package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import org.dge.internal.column.Order;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.dge.internal.sets.SparseBitSet;
import org.jspecify.annotations.Nullable;

/** Takes a step: fills a new frame with all that extends the states of the frame before. */
final class Expander {
  private static final int STARTS_AT_ONCE = 256;

  private final WalkPlan plan;
  private final Graph graph;
  private final WalkStack stack;
  private final Binding binding;
  private final Meter meter;
  private final SparseBitSet taken;
  private final Distances[] distances;
  private final double[] bounds;
  private final boolean grouping;
  private final Lookahead lookahead;

  /** The only nodes and pairs to try, or null for all. */
  private Layings.@Nullable Guide guide;

  // The expansion in progress.
  private int depth;
  private int parent;
  private @Nullable Distances goal;
  private long hopsLeft;
  private @Nullable Object carried;

  Expander(WalkPlan plan, WalkStack stack, SparseBitSet taken, boolean grouping, Binding binding) {
    this.plan = plan;
    this.graph = plan.pattern().graph();
    this.stack = stack;
    this.taken = taken;
    this.grouping = grouping;
    this.binding = binding;
    this.meter = binding.meter;
    this.lookahead = new Lookahead(graph, stack, binding);
    this.distances =
        plan.goals().stream()
            .map(one -> new Distances(graph, one, plan.starts(), meter))
            .toArray(Distances[]::new);
    this.bounds =
        new double[2 * plan.steps().stream().mapToInt(step -> step.filters.length).max().orElse(0)];
  }

  void follow(Layings.Guide only) {
    guide = only;
  }

  /**
   * Returns whether the new frame has any state. With {@code prunes}, it may use what only this
   * thread knows.
   */
  boolean expand(Step step, int at, boolean prunes) {
    Frame frame = stack.open(step, at);
    depth = at;
    frame.scanned = 0;
    if (step.kind == Step.Kind.START) {
      return refill(at);
    }
    Frame before = stack.frame(at - 1);
    int from = step.from == Step.NONE ? before.node : binding.nodes[step.from];
    frame.repetitions =
        step.kind == Step.Kind.ENTER
            ? 0
            : before.repetitions + (step.hop == 0 && step.kind == Step.Kind.CROSS ? 1 : 0);
    goal = prunes && step.goal != Step.NONE && guide == null ? distances[step.goal] : null;
    if (goal != null) {
      goal.aim(binding, from, step.crossesGoalKinds);
      hopsLeft =
          step.hopsToGoal
              + (step.repeat == null
                  ? 0
                  : (long) (step.repeat.max() - frame.repetitions) * step.repeat.hops().size());
    }
    for (parent = before.group; parent < before.groupEnd; parent++) {
      stack.activate(at - 1, parent);
      if (!prepare(step, at)) {
        continue;
      }
      if (step.kind == Step.Kind.CROSS) {
        cross(frame, before, from);
      } else {
        offer(frame, from, -1, 0);
      }
    }
    if (step.precedesClosing && prunes && guide == null && frame.end > frame.first) {
      Step next = requireNonNull(step.next);
      lookahead.siftByClosing(frame, next, distances[next.goal]);
    }
    if (frame.end > frame.first) {
      lookahead.sift(frame, at);
    }
    int count = frame.end - frame.first;
    if (goal != null && count > 0) {
      goal.note(count, hopsLeft, step.uniform);
    }
    if (grouping && count > 2 && (step.order != null || before.groupEnd - before.group > 1)) {
      stack.sortByNode(frame);
    }
    meter.tick(16);
    return count > 0;
  }

  /** Replaces a start's states by those of its next nodes. Returns false if there are no more. */
  boolean refill(int at) {
    Step step = stack.frame(at).step;
    Frame frame = stack.open(step, at);
    Frame before = at == 0 ? null : stack.frame(at - 1);
    long size = guide == null ? plan.starts().size(step.vertex) : guide.size();
    depth = at;
    while (frame.end == frame.first && frame.scanned < size) {
      long from = frame.scanned;
      frame.scanned = Math.min(size, from + STARTS_AT_ONCE);
      for (parent = before == null ? -1 : before.group;
          parent < (before == null ? 0 : before.groupEnd);
          parent++) {
        stack.activate(at - 1, parent);
        if (prepare(step, at)) {
          offerStarts(frame, from);
        }
      }
      lookahead.sift(frame, at);
      stack.dropAbove(frame);
      meter.tick(4 * STARTS_AT_ONCE);
    }
    if (before != null && before.groupEnd - before.group > 1) {
      stack.sortByNode(frame);
    }
    return frame.end > frame.first;
  }

  /** Loads what the step reads, and returns whether anything could pass it. */
  boolean prepare(Step step, int at) {
    stack.load(step, at, binding);
    for (Check check : step.before) {
      if (!passes(check)) {
        return false;
      }
    }
    for (int i = 0; i < step.filters.length; i++) {
      if (!step.filters[i].bound(binding, bounds, 2 * i)) {
        return false;
      }
    }
    return true;
  }

  /**
   * After {@link #prepare}: whether the step may take these. {@link #carried} then has its value.
   */
  boolean admits(Step step, int at, int node, int relationship, int firstFilter) {
    for (int i = firstFilter; i < step.filters.length; i++) {
      if (!step.filters[i].admits(node, relationship, bounds, 2 * i)) {
        return false;
      }
    }
    for (Step.Place rival : step.rivals) {
      if (stack.frame(rival, at).relationship == relationship) {
        return false;
      }
    }
    for (int slot : step.nodeSlots) {
      binding.nodes[slot] = node;
    }
    for (int slot : step.relationshipSlots) {
      binding.relationships[slot] = relationship;
    }
    for (Check check : step.after) {
      if (!passes(check)) {
        return false;
      }
    }
    return step.fold == null || carry(step, step.fold, at);
  }

  @Nullable Object carried() {
    return carried;
  }

  /** Whether an entry of {@code owner} that leads to {@code from} serves a step from there. */
  static boolean servesBackwards(Step step, char kind, int owner, int from) {
    return step.kinds[Kinds.reversed(kind)] || (owner == from && step.kinds[kind]);
  }

  private boolean passes(Check check) {
    return check.holds(binding) || (guide != null && check.isShard());
  }

  private boolean carry(Step step, Fold fold, int at) {
    carried =
        step.kind == Step.Kind.ENTER
            ? fold.start(binding)
            : requireNonNull(stack.frame(at - 1).carried);
    carried = step.endsRepetition() ? fold.step(carried, binding) : carried;
    return carried != null;
  }

  private void offerStarts(Frame frame, long from) {
    for (long place = from; place < frame.scanned; place++) {
      int node =
          guide == null ? plan.starts().node(frame.step.vertex, place) : guide.node((int) place);
      if (!taken.contains(node)) {
        offer(frame, node, -1, 0);
      }
    }
  }

  private void cross(Frame frame, Frame before, int from) {
    Step step = frame.step;
    WalkPattern.Repeat repeat = step.repeat;
    if (step.target != Step.NONE && (repeat == null || step.endsRepetition())) {
      boolean longEnough = repeat == null || frame.repetitions >= repeat.min();
      if ((longEnough || step.uniform) && (goal == null || goal.admits(from, 1))) {
        before.arrived |=
            offerRun(frame, from, binding.nodes[step.target], longEnough) && step.uniform;
      }
      if (repeat == null || frame.repetitions == repeat.max()) {
        return;
      }
    }
    if (guide != null) {
      guide
          .neighbours(from)
          .forEach(
              node -> {
                if (!taken.contains(node)) {
                  offerRun(frame, from, node, true);
                }
              });
    } else if (step.order != null) {
      seek(frame, step.order, from);
    } else {
      scan(frame, from);
    }
  }

  /**
   * Looks in the far node's entries, since a target stays the same for long. Returns whether any
   * fits.
   */
  private boolean offerRun(Frame frame, int from, int to, boolean wanted) {
    Page page = graph.page(to);
    int end = page.end(to);
    boolean any = false;
    for (int entry = page.seek(page.start(to), end, from);
        entry < end && page.neighbour(entry) == from;
        entry++) {
      if (servesBackwards(frame.step, page.kind(entry), to, from)) {
        any = true;
        if (wanted) {
          offer(frame, to, page.relationship(entry), 0);
        }
      }
      meter.tick(4);
    }
    return any;
  }

  private void scan(Frame frame, int from) {
    boolean[] kinds = frame.step.kinds;
    Page page = graph.page(from);
    if (goal == null || !goal.isKnown()) {
      lookahead.warm(frame.step, page, page.start(from), page.end(from));
    }
    for (int entry = page.start(from), end = page.end(from); entry < end; entry++) {
      if (kinds[page.kind(entry)]) {
        offerNew(frame, page, entry, 0);
      }
      meter.tick(2);
    }
  }

  private void seek(Frame frame, Order order, int from) {
    long[] items = order.items(from);
    int place = order.start(from);
    int end = order.end(from);
    for (; place < end && items[place] < Order.AFTER_STRAYS; place++) {
      offerNew(frame, graph.page(from), Order.entry(items[place]), 1);
      meter.tick(4);
    }
    long highest = order.highestItem(bounds[1]);
    for (place = Order.seek(items, place, end, order.lowestItem(bounds[0]));
        place < end && items[place] <= highest;
        place++) {
      offerNew(frame, graph.page(from), Order.entry(items[place]), 1);
      meter.tick(4);
    }
  }

  private void offerNew(Frame frame, Page page, int entry, int firstFilter) {
    int node = page.neighbour(entry);
    if ((!frame.step.needsParallel || page.mayHaveParallel(entry))
        && (goal == null || goal.admits(node, hopsLeft))
        && !taken.contains(node)) {
      offer(frame, node, page.relationship(entry), firstFilter);
    }
  }

  private void offer(Frame frame, int node, int relationship, int firstFilter) {
    if (admits(frame.step, depth, node, relationship, firstFilter)) {
      stack.push(frame, node, relationship, parent, carried);
    }
  }
}
