package org.dge.internal.engine.walk.prune;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.walk.Expander;
import org.dge.internal.engine.walk.Frame;
import org.dge.internal.engine.walk.Pruner;
import org.dge.internal.engine.walk.Stage;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.engine.walk.WalkStack;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.graph.WholeGraph;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.sets.Bits;
import org.jspecify.annotations.Nullable;

/**
 * Counts the last three hops of the paths to a target without taking them. It keeps for every node
 * its ways to the target in two hops past the taken nodes, and sums those.
 */
final class TailCounter implements Pruner.Counter {
  private static final int HOPS = 3;

  /** Its tables pay once it has been asked for one in so many nodes. */
  private static final int NODES_PER_CALL = 1 << 14;

  /** Added to a taken node's ways, it makes them count as none. */
  private static final int BLOCKED = Integer.MIN_VALUE;

  private final WalkStack walk;
  private final Graph graph;
  private final Stage stage;
  private final Meter meter;
  private final Expander expander;
  private final IntArrayList blocked = new IntArrayList();
  private final IntArrayList buffer = new IntArrayList();

  // Each node's neighbours that the step may cross to, and may cross from, listed on first use.
  private int[] @Nullable [] onwards = {};
  private int[] @Nullable [] backwards = {};

  private int[] waysInTwo = {};
  private long[] besideTarget = {};
  private long callsLeft;
  private int target = -1;
  private int depth;

  TailCounter(Stage stage, WalkStack walk, WholeGraph whole) {
    this.graph = whole.graph();
    this.walk = walk;
    this.stage = stage;
    this.meter = walk.meter;
    this.expander = new Expander(walk, null);
    this.callsLeft =
        walk.loaded.tuning.threshold(Pruning.TAIL_COUNTS, graph.nodeRange() / NODES_PER_CALL);
  }

  static boolean suits(Pruning.Site site) {
    Step step = site.step();
    Step.Turn turn = step.turn();
    if (turn == null || !step.recurs() || turn.hops() > 1 || step.move().target() == null) {
      return false;
    }
    Step exit = site.plan().steps().get(turn.exit());
    return site.wanted().use() == MatchDemand.Use.TOTALS
        && (site.plan().choosing() == WalkPlan.Choosing.ONE || !site.parallel())
        && site.plan().whole().isEmpty()
        && exit.next() == Step.NONE
        && exit.reads().findAny().isEmpty()
        && step.filter().carry() == null
        && step.filter().checks().stream().noneMatch(Step.Check::needsLoading)
        && step.reads().allMatch(read -> isOfOneHop(read, step) || isOnlyTheGoal(read, step));
  }

  private static boolean isOfOneHop(Place.Read read, Step step) {
    return read.place().anchor() == step.index()
        && read.place().offset() >= (read.isNode() ? -1 : 0);
  }

  private static boolean isOnlyTheGoal(Place.Read read, Step step) {
    return read.isNode()
        && read.place().equals(step.move().target())
        && step.filter().aim() != null
        && step.reads().filter(read::equals).count() == 1;
  }

  @Override
  public long count(Frame before) {
    if (before.most - before.repetitions != HOPS || callsLeft-- > 0) {
      return -1;
    }
    if (waysInTwo.length == 0) {
      int range = graph.nodeRange();
      meter.reserve(2L * range * Long.BYTES);
      onwards = new int[range][];
      backwards = new int[range][];
      waysInTwo = meter.ints(range);
      besideTarget = meter.longs(Bits.wordsFor(range));
    }
    depth = before.depth;
    aim(walk.frame(requireNonNull(stage.target)).node);
    blockTaken();
    int least = before.least - before.repetitions;
    int node = before.node;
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

  private void blockTaken() {
    int place = 0;
    for (int at = 0; at <= depth; at++) {
      Frame frame = walk.frame(at);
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
    boolean tests = stage.windows.length + stage.before.length + stage.after.length > 0;
    buffer.clear();
    for (int entry = page.start(node), end = page.end(node), last = node; entry < end; entry++) {
      int other = page.neighbour(entry);
      if (other != last
          && other != node
          && stage.hop.kinds[onward ? page.kind(entry) : Kinds.reversed(page.kind(entry))]
          && (!tests
              || admits(onward ? node : other, page.relationship(entry), onward ? other : node))) {
        buffer.add(other);
        last = other;
      }
      meter.tick(2);
    }
    meter.reserve(16 + (long) buffer.size() * Integer.BYTES);
    return buffer.toIntArray();
  }

  /** Tries the hop in two frames above the stack. */
  private boolean admits(int from, int relationship, int to) {
    Frame origin = walk.open(stage, depth + 1);
    origin.node = from;
    if (stage.keyColumn != null && stage.keyOnNode) {
      origin.key = stage.keyColumn.key(from);
    }
    Frame frame = walk.open(stage, depth + 2);
    frame.node = to;
    frame.relationship = relationship;
    return expander.admits(frame);
  }
}
