package org.dge.internal.engine.walk.prune;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dge.internal.engine.walk.Frame;
import org.dge.internal.engine.walk.Pruner;
import org.dge.internal.engine.walk.Stage;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.engine.walk.WalkStack;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Problem;
import org.dge.internal.sets.NodeTable;

/**
 * The nodes from which a path comes to no end, past the nodes that are taken (after Johnson,
 * "Finding All the Elementary Circuits of a Directed Graph", 1975, and Peng et al., VLDB 2019).
 * They all open again when a node that did lead to an end is let go, so the time between two ends
 * is polynomial.
 *
 * <p>It stands at the steps of a part's later repetitions, which it prunes, and at its exit and the
 * end of its opening, which it listens to.
 */
final class DeadEnds implements Pruner.OfParents, Pruner.OfNodes {
  private final WalkStack walk;
  private final Stage stage;
  private final Step.Turn turn;
  private final Memo memo;

  private static final class Memo {
    /** For each hop, the fewest repetitions with which a node has failed there. */
    final NodeTable[] failed;

    /** With several hops: for each node of the path, its hop plus one. */
    final Int2IntOpenHashMap hopOf = new Int2IntOpenHashMap(0);

    Memo(int hops, WalkStack walk) {
      this.failed = new NodeTable[hops];
      Arrays.setAll(failed, hop -> new NodeTable(walk.nodeRange(), walk.meter));
    }

    void clear() {
      for (NodeTable table : failed) {
        table.clear();
      }
    }
  }

  DeadEnds(Stage stage, WalkStack walk) {
    Step.Turn own = requireNonNull(stage.step.turn());
    this.walk = walk;
    this.stage = stage;
    this.turn = own;
    this.memo =
        walk.shared(
            List.of(Pruning.DEAD_ENDS, own.enter()), Memo.class, () -> new Memo(own.hops(), walk));
  }

  static boolean suits(Pruning.Site site) {
    Step.Turn turn = site.step().turn();
    if (turn == null
        || site.induced()
        || turn.max() < 4
        || !(site.step().recurs() || site.step().kind() == Step.Kind.EXIT)) {
      return false;
    }
    List<Step> steps = site.plan().steps();
    int firstLater = turn.exit() - turn.hops();
    Step exit = steps.get(turn.exit());
    return steps
        .subList(firstLater, exit.move().target() == null ? turn.exit() + 1 : turn.exit())
        .stream()
        .allMatch(
            step ->
                step.filter().carry() == null
                    && step.reads().allMatch(read -> isSteady(read, step, firstLater, site)));
  }

  /** Whether a failure that depends on this read holds until the opening repetition changes. */
  private static boolean isSteady(Place.Read read, Step step, int firstLater, Pruning.Site site) {
    Place place = read.place();
    if (place.anchor() == step.index()) {
      return place.offset() == 0
          || (read.isNode() && place.offset() == -1 && step.kind() == Step.Kind.CROSS);
    }
    // Several states could differ in the relationship, and have failed only between them.
    return read.isNode()
        || (step.filter().rivals().contains(place)
            && step.reads().filter(read::equals).count() == 1)
        || site.plan().choosing() == WalkPlan.Choosing.EACH
        || IntStream.range(place.anchor() + Math.max(0, place.offset()), firstLater)
            .anyMatch(index -> site.plan().keeping().get(index).singly());
  }

  @Override
  public boolean mayLeave(Frame frame, int from) {
    if (turn.hop() == 0 && frame.repetitions == 2) {
      memo.clear();
    }
    return true;
  }

  @Override
  public boolean enters(Frame frame) {
    if (stage.kind == Step.Kind.EXIT) {
      walk.frame(frame.depth - 1).arrived = true;
      return true;
    }
    int failedWith = memo.failed[turn.hop()].get(frame.node);
    if (failedWith != 0 && (failedWith <= frame.repetitions || turn.max() == Problem.UNBOUNDED)) {
      return false;
    }
    // A path that is too short to end here may be long enough another time.
    frame.arrived |=
        stage.endsRepetition
            && (stage.target == null
                ? frame.repetitions < frame.least
                : walk.frame(stage.target).node == frame.node);
    if (turn.hops() > 1) {
      memo.hopOf.put(frame.node, turn.hop() + 1);
    }
    return true;
  }

  @Override
  public void leaves(Frame frame) {
    if (stage.kind == Step.Kind.EXIT) {
      return;
    }
    if (frame.arrived || (turn.hops() > 1 && meetsThePathOutOfStep(frame))) {
      memo.clear();
      walk.frame(frame.depth - 1).arrived = true;
    } else {
      memo.failed[turn.hop()].put(frame.node, frame.repetitions);
    }
    memo.hopOf.remove(frame.node);
  }

  /** A node of the path that blocked it at another hop will not have failed at this one. */
  private boolean meetsThePathOutOfStep(Frame frame) {
    int node = frame.node;
    Stage next = walk.ready(requireNonNull(stage.next));
    int hop = (turn.hop() + 1) % turn.hops();
    Page page = walk.page(frame);
    walk.meter.tick(4 * walk.degree(frame));
    for (int entry = page.start(node); entry < page.end(node); entry++) {
      int other = memo.hopOf.get(page.neighbour(entry));
      if (next.hop.kinds[page.kind(entry)] && other != 0 && other != hop + 1) {
        return true;
      }
    }
    return false;
  }
}
