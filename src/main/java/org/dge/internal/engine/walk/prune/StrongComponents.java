package org.dge.internal.engine.walk.prune;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.walk.Frame;
import org.dge.internal.engine.walk.Pruner;
import org.dge.internal.engine.walk.Stage;
import org.dge.internal.engine.walk.States;
import org.dge.internal.engine.walk.WalkStack;
import org.dge.internal.engine.walk.step.Goal;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.graph.WholeGraph;
import org.jspecify.annotations.Nullable;

/** A way between two nodes of one strongly connected component stays in it. */
final class StrongComponents implements Pruner.OfCandidates {
  /**
   * From this many hops on, a path can stray far in a part of the graph that it cannot return from.
   */
  private static final int LONG_WAY = 8;

  /** The components cost about as much as one partial match for so many relationships. */
  private static final int RELATIONSHIPS_PER_STATE = 8;

  private final WalkStack walk;
  private final Graph graph;
  private final Stage.Spot goal;
  private final BitSet kinds = new BitSet();
  private final Numbering numbering;

  /** What the steps with the same kinds share. */
  private static final class Numbering {
    long statesLeft;
    int @Nullable [] components;

    Numbering(long states) {
      this.statesLeft = states;
    }
  }

  StrongComponents(Stage stage, WalkStack walk, WholeGraph whole) {
    this.graph = whole.graph();
    Goal aimed = requireNonNull(stage.step.filter().aim()).goal();
    this.walk = walk;
    this.goal = walk.spot(requireNonNull(aimed.place()));
    kinds.or(stage.step.move().kinds());
    aimed.legs().forEach(leg -> kinds.or(Kinds.reversed(leg.kinds())));
    long patience =
        walk.loaded.tuning.threshold(
            Pruning.COMPONENTS, graph.traits().relationships() / RELATIONSHIPS_PER_STATE);
    // Ranges end most ways long before they could stray.
    boolean isRanged =
        walk.loaded.plan.steps().stream()
            .anyMatch(step -> step.kind() == Step.Kind.CROSS && !step.filter().ranges().isEmpty());
    long states = isRanged ? 64 * patience : patience;
    this.numbering = walk.shared(kinds, Numbering.class, () -> new Numbering(states));
  }

  static boolean suits(Pruning.Site site) {
    Goal.Aim aim = site.step().filter().aim();
    Step.Turn turn = site.step().turn();
    return aim != null
        && aim.goal().place() != null
        && aim.hopsBeyond() + (turn == null ? 0 : (long) turn.max() * turn.hops()) > LONG_WAY;
  }

  @Override
  public void sift(Frame frame, int from, int first) {
    States states = walk.states;
    int[] components = numbering.components;
    if (components == null) {
      numbering.statesLeft -= states.top - first;
      if (numbering.statesLeft < 0) {
        numbering.components =
            number(graph, Kinds.table(kinds, graph.traits().kindCount()), walk.meter);
      }
    } else if (components[from] == components[walk.frame(goal).node]) {
      int kept = first;
      for (int candidate = first; candidate < states.top; candidate++) {
        if (components[states.nodes[candidate]] == components[from]) {
          states.moveCandidate(candidate, kept++);
        }
      }
      states.top = kept;
    }
  }

  /** Tarjan's algorithm, with its own stack. */
  private static int[] number(Graph graph, boolean[] kinds, Meter meter) {
    int size = graph.nodeRange();
    // Zero before a node's visit, then its lowest link, and at last its component, from the top
    // down.
    int[] low = meter.ints(size);
    int[] open = meter.ints(size);
    int[] path = meter.ints(size);
    int[] cursor = meter.ints(size);
    int[] visit = meter.ints(size);
    int opened = 0;
    int component = Integer.MAX_VALUE;
    for (int root = 0; root < size; root++) {
      int depth = -1;
      for (int next = low[root] == 0 ? root : -1; next >= 0 || depth >= 0; meter.tick(4)) {
        if (next >= 0) {
          open[opened++] = next;
          low[next] = opened;
          path[++depth] = next;
          visit[depth] = opened;
          cursor[depth] = graph.page(next).start(next);
        }
        int node = path[depth];
        Page page = graph.page(node);
        int entry = cursor[depth];
        int end = page.end(node);
        for (;
            entry < end && (!kinds[page.kind(entry)] || low[page.neighbour(entry)] != 0);
            entry++) {
          low[node] =
              kinds[page.kind(entry)] ? Math.min(low[node], low[page.neighbour(entry)]) : low[node];
        }
        meter.tick(entry - cursor[depth]);
        cursor[depth] = entry;
        next = entry < end ? page.neighbour(entry) : -1;
        if (next < 0 && low[node] == visit[depth--]) {
          for (int first = low[node] - 1; opened > first; ) {
            low[open[--opened]] = component;
          }
          component--;
        }
      }
    }
    meter.release(4L * size * Integer.BYTES);
    return low;
  }
}
