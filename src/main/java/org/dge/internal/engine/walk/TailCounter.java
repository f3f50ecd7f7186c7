package org.dge.internal.engine.walk;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.dge.internal.sets.Bits;
import org.jspecify.annotations.Nullable;

/**
 * Counts the last three hops of the paths to a target without taking them, for one thread. It keeps
 * for every node its ways to the target in two hops past the taken nodes, and sums those.
 */
final class TailCounter {
  static final int HOPS = 3;

  /** Added to a taken node's ways, it makes them count as none. */
  private static final int BLOCKED = Integer.MIN_VALUE;

  private final Graph graph;
  private final Step step;
  private final Binding binding;
  private final Meter meter;

  // Each node's neighbours that the step may cross to, and may cross from, listed on first use.
  private final int[] @Nullable [] onwards;
  private final int[] @Nullable [] backwards;

  private final int[] waysInTwo;
  private final long[] besideTarget;
  private final IntArrayList blocked = new IntArrayList();
  private final IntArrayList buffer = new IntArrayList();
  private int target = -1;

  TailCounter(Graph graph, Step step, Binding binding) {
    this.graph = graph;
    this.step = step;
    this.binding = binding;
    this.meter = binding.meter;
    meter.reserve(2L * graph.nodeRange() * Long.BYTES);
    this.onwards = new int[graph.nodeRange()][];
    this.backwards = new int[graph.nodeRange()][];
    this.waysInTwo = meter.ints(graph.nodeRange());
    this.besideTarget = meter.longs(Bits.wordsFor(graph.nodeRange()));
  }

  /**
   * The paths on from the frame's node that have at most {@link #HOPS} hops, and at least {@code
   * least}.
   */
  long count(WalkStack stack, int depth, int least) {
    aim(binding.nodes[step.target]);
    blockTaken(stack, depth);
    int node = stack.frame(depth).node;
    long count = least <= 1 && Bits.has(besideTarget, node) ? 1 : 0;
    count += least <= 2 ? waysInTwo[node] - BLOCKED : 0;
    int[] next = neighbours(node, true);
    for (int i = 0; least <= HOPS && i < next.length; i++) {
      count += Math.max(0, waysInTwo[next[i]]);
    }
    meter.tick(8 + next.length / 2);
    return count;
  }

  private void aim(int node) {
    if (node != target) {
      while (!blocked.isEmpty()) {
        setBlocked(blocked.popInt(), false);
      }
      if (target >= 0) {
        setTarget(-1);
      }
      target = node;
      setTarget(1);
    }
  }

  private void setTarget(int sign) {
    waysInTwo[target] += BLOCKED;
    for (int last : neighbours(target, false)) {
      besideTarget[last >>> 6] ^= 1L << last;
      addWaysThrough(last, sign);
    }
  }

  private void blockTaken(WalkStack stack, int last) {
    int place = 0;
    for (int depth = 0; depth <= last; depth++) {
      Frame frame = stack.frame(depth);
      if (frame.took && frame.node != target) {
        while (blocked.size() > place && blocked.getInt(place) != frame.node) {
          setBlocked(blocked.popInt(), false);
        }
        if (blocked.size() == place++) {
          blocked.add(frame.node);
          setBlocked(frame.node, true);
        }
      }
    }
    while (blocked.size() > place) {
      setBlocked(blocked.popInt(), false);
    }
  }

  private void setBlocked(int node, boolean on) {
    waysInTwo[node] += BLOCKED;
    if (Bits.has(besideTarget, node)) {
      addWaysThrough(node, on ? -1 : 1);
    }
  }

  private void addWaysThrough(int middle, int sign) {
    int[] before = neighbours(middle, false);
    for (int node : before) {
      waysInTwo[node] += sign;
    }
    meter.tick(4 + before.length);
  }

  private int[] neighbours(int node, boolean onward) {
    int[] known = (onward ? onwards : backwards)[node];
    if (known == null) {
      known = list(node, onward);
      (onward ? onwards : backwards)[node] = known;
    }
    return known;
  }

  private int[] list(int node, boolean onward) {
    Page page = graph.page(node);
    buffer.clear();
    for (int entry = page.start(node), end = page.end(node), last = node; entry < end; entry++) {
      int other = page.neighbour(entry);
      if (other != last
          && other != node
          && step.kinds[onward ? page.kind(entry) : Kinds.reversed(page.kind(entry))]
          && (step.checks.isEmpty()
              || admits(onward ? node : other, page.relationship(entry), onward ? other : node))) {
        buffer.add(other);
        last = other;
      }
      meter.tick(2);
    }
    meter.reserve(16 + (long) buffer.size() * Integer.BYTES);
    return buffer.toIntArray();
  }

  private boolean admits(int from, int relationship, int to) {
    for (Step.Load load : step.loads) {
      if (load.isNode() && load.place().equals(new Step.Place(Step.NONE, -1))) {
        binding.nodes[load.slot()] = from;
      }
    }
    for (int slot : step.nodeSlots) {
      binding.nodes[slot] = to;
    }
    for (int slot : step.relationshipSlots) {
      binding.relationships[slot] = relationship;
    }
    return step.checks.stream().allMatch(check -> check.holds(binding));
  }
}
