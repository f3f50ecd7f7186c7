package org.dge.internal.engine.walk.prune;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.dge.internal.column.Sheet;
import org.dge.internal.engine.walk.Frame;
import org.dge.internal.engine.walk.Hop;
import org.dge.internal.engine.walk.Pruner;
import org.dge.internal.engine.walk.Stage;
import org.dge.internal.engine.walk.WalkStack;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.graph.WholeGraph;
import org.jspecify.annotations.Nullable;

/**
 * Reads the entries that the next steps will need, for all of a new frame's nodes. A walk mostly
 * waits for memory, and a plain loop lets the processor wait for many places at once.
 */
final class Lookahead implements Pruner.OfFrames {
  private static final int MOST_NODES = 64;

  private final WalkStack walk;
  private final Graph graph;
  private final Stage stage;
  private final int[] nodes = new int[MOST_NODES];

  /** What is only read to warm the cache goes here, or the compiler would drop it. */
  @SuppressWarnings("UnusedVariable")
  private long sink;

  Lookahead(Stage stage, WalkStack walk, WholeGraph whole) {
    this.graph = whole.graph();
    this.walk = walk;
    this.stage = stage;
  }

  static boolean suits(Pruning.Site site) {
    Step step = site.step();
    return step.kind() == Step.Kind.CROSS
        && step.estimate().survivors() > 1.5
        && leadsOn(step, site.plan().steps()) != null;
  }

  /** The next step, if it reads the entries of this one's node. */
  static @Nullable Step leadsOn(Step step, List<Step> steps) {
    Step next = step.next() == Step.NONE ? null : steps.get(step.next());
    Place from = next == null ? null : next.move().from();
    if (next == null
        || from == null
        || !(from.equals(new Place(step.index(), 0)) || from.offset() == -1)) {
      return null;
    }
    return next.kind() == Step.Kind.ENTER
        ? steps.get(next.next())
        : next.turn() == null && next.move().target() != null ? null : next;
  }

  @Override
  public void filled(Frame frame) {
    int count = Math.min(MOST_NODES, frame.end - frame.first);
    if (count < 2) {
      return;
    }
    System.arraycopy(walk.states.nodes, frame.first, nodes, 0, count);
    List<Step> steps = walk.loaded.plan.steps();
    Step next = requireNonNull(leadsOn(stage.step, steps));
    Hop hop = walk.ready(walk.stages[next.index()]).hop;
    touch(hop, count, next.filter().aim() != null && !next.estimate().leadsToOneNode());
    // Where a payment is a node, the hop to its one receiver lies before the next seek.
    Step beyond =
        next.estimate().leadsToOneNode() && !next.filter().seeks() ? leadsOn(next, steps) : null;
    if (beyond != null) {
      for (int i = 0; i < count; i++) {
        nodes[i] = firstNeighbour(nodes[i], hop.kinds);
      }
      touch(walk.ready(walk.stages[beyond.index()]).hop, count, false);
    }
  }

  /** On the way to a goal, most entries are turned away by their neighbour alone. */
  private void touch(Hop hop, int count, boolean aims) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      int node = nodes[i];
      Page page = graph.page(node);
      Sheet sheet = hop.sheet(node, page);
      int start = sheet == null ? page.start(node) : sheet.start(node);
      int end = sheet == null ? page.end(node) : sheet.end(node);
      if (start < end) {
        sum +=
            sheet == null
                ? page.neighbour(start)
                    + (aims ? page.neighbour(end - 1) : page.kind(start) + page.relationship(start))
                : (long) (sheet.key(start) + sheet.key(end - 1));
      }
    }
    sink += sum;
  }

  private int firstNeighbour(int node, boolean[] kinds) {
    Page page = graph.page(node);
    int start = page.start(node);
    return page.end(node) - start < 2
        ? node
        : page.neighbour(kinds[page.kind(start)] ? start : start + 1);
  }
}
