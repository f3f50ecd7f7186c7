package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import org.dge.internal.column.Column;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.graph.Kinds;
import org.dge.internal.problem.Fold;
import org.dge.internal.problem.Guide;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Starts;
import org.jspecify.annotations.Nullable;

/** Takes a step: fills a frame with what extends the states of the frame before. */
public final class Expander {
  private static final int STARTS_AT_ONCE = 64;

  /** Beyond so many states in all, a frame takes the rest of its parents in another batch. */
  private static final int MOST_STATES = 1 << 16;

  private final WalkStack walk;
  private final States states;
  private final Merger merger;
  private final @Nullable Shares shares;

  private final int mostStates;

  public Expander(WalkStack walk, @Nullable Shares shares) {
    this.walk = walk;
    this.states = walk.states;
    this.merger = new Merger(walk);
    this.shares = shares;

    this.mostStates = walk.loaded.tuning.forced() ? 4 : MOST_STATES;
  }

  /** Opens a frame for the step, which {@link #fill} then gives its states. */
  Frame open(Stage stage, int depth) {
    Frame frame = walk.open(walk.ready(stage), depth);
    frame.startsTried = 0;
    frame.fruitfulTo = 0;
    if (depth > 0) {
      Frame before = walk.frame(depth - 1);
      Step.Turn turn = stage.step.turn();
      frame.nextParent = before.group;
      if (turn != null) {
        boolean enters = stage.kind == Step.Kind.ENTER;
        frame.repetitions = enters ? 0 : before.repetitions + (turn.hop() == 0 ? 1 : 0);
        frame.least = enters ? turn.min() : before.least;
        frame.most = enters ? turn.max() : before.most;
        Step.Rest rest = enters ? turn.rest() : null;
        if (rest != null) {
          int used = walk.frame(walk.stages[rest.exit()].depth).repetitions;
          frame.least = Math.max(1, rest.min() - used);
          frame.most = rest.max() == Problem.UNBOUNDED ? rest.max() : rest.max() - used;
        }
      }
    }
    return frame;
  }

  /** Replaces the frame's states by its next batch. Returns false if there is none. */
  boolean fill(Frame frame) {
    Stage stage = frame.stage;
    stage.depth = frame.depth;
    frame.first = frame.depth == 0 ? 0 : walk.frame(frame.depth - 1).end;
    states.top = frame.first;
    if (stage.kind == Step.Kind.START) {
      fillStarts(frame);
    } else {
      fillFromParents(frame, walk.frame(frame.depth - 1));
    }
    frame.end = states.top;
    frame.nextGroup = frame.first;
    frame.active = -1;
    if (frame.end == frame.first) {
      return false;
    }
    for (Pruner.OfFrames pruner : stage.ofFrames) {
      pruner.filled(frame);
    }
    return true;
  }

  /** Whether the frame, which holds a node and a relationship, passes all that its step asks. */
  public boolean admits(Frame frame) {
    Stage stage = frame.stage;
    stage.depth = frame.depth;
    if (stage.keyColumn != null) {
      frame.key = stage.keyColumn.key(stage.keyOnNode ? frame.node : frame.relationship);
    }
    for (Window window : stage.windows) {
      if (!window.open()
          || !window.admits(window.column.key(window.onNode ? frame.node : frame.relationship))) {
        return false;
      }
    }
    return passes(stage.before)
        && !hasRival(stage, frame.relationship)
        && passes(stage.after)
        && (stage.fold == null || carry(frame, stage.fold));
  }

  private void fillFromParents(Frame frame, Frame before) {
    int fertile = 0;
    int limit = mostStates;
    frame.firstParent = frame.nextParent;
    while (frame.nextParent < before.groupEnd) {
      int parent = frame.nextParent++;
      int first = states.top;
      walk.activate(before.depth, parent);
      extend(frame, parent);
      if (states.top > first) {
        fertile++;
        if (before.stage.singly) {
          break;
        }
        if (states.top > limit && frame.nextParent < before.groupEnd) {
          // Many parents mostly give the same states, and those that do not can wait.
          merger.merge(frame, fertile > 1);
          limit = Math.max(limit, states.top + (states.top - frame.first));
          if (fertile > 1 && states.top - frame.first > mostStates / 2 + 2 * degreeOf(frame)) {
            return;
          }
        }
      }
    }
    if (states.top - frame.first > 1) {
      merger.merge(frame, fertile > 1);
    }
  }

  private int degreeOf(Frame frame) {
    return walk.degree(walk.frame(requireNonNull(frame.stage.from)));
  }

  private void fillStarts(Frame frame) {
    Frame before = frame.depth == 0 ? null : walk.frame(frame.depth - 1);
    int parents = before == null ? 1 : before.groupEnd - before.group;
    int vertex = frame.stage.step.move().vertex();
    Starts starts = walk.loaded.starts;
    Guide guide = walk.guide;
    long size = guide == null ? starts.size(vertex) : guide.size();
    int atOnce = Math.max(1, STARTS_AT_ONCE / parents);
    while (states.top == frame.first && frame.startsTried < size) {
      long from =
          before == null && shares != null && shares.depth == 0
              ? shares.takeStarts(atOnce)
              : frame.startsTried;
      frame.startsTried = Math.min(size, from + atOnce);
      for (int i = 0; i < parents; i++) {
        int parent = before == null ? -1 : before.group + i;
        int first = states.top;
        walk.activate(frame.depth - 1, parent);
        states.ensure(atOnce);
        for (long place = from; place < frame.startsTried; place++) {
          int node = guide == null ? starts.node(vertex, place) : guide.node((int) place);
          if (guide == null || starts.mayStart(vertex, node)) {
            states.add(node, -1);
          }
        }
        if (passes(frame.stage.before)) {
          for (Pruner.OfCandidates pruner : frame.stage.ofCandidates) {
            pruner.sift(frame, -1, first);
          }
          finish(frame, first, parent, 0);
        } else {
          states.top = first;
        }
      }
      walk.meter.tick(4 * STARTS_AT_ONCE);
    }
    if (parents > 1) {
      merger.merge(frame, true);
    }
  }

  private void extend(Frame frame, int parent) {
    Stage stage = frame.stage;
    int from = walk.frame(requireNonNull(stage.from)).node;
    for (Pruner.OfParents pruner : stage.ofParents) {
      if (!pruner.mayLeave(frame, from)) {
        return;
      }
    }
    if (!passes(stage.before) || (walk.frontier != null && !isKnown(frame, from, walk.frontier))) {
      return;
    }
    int first = states.top;
    int windowsApplied = gather(frame, from);
    stage.gatheredKeys = windowsApplied > 0;
    if (states.top > first) {
      for (Pruner.OfCandidates pruner : stage.ofCandidates) {
        pruner.sift(frame, from, first);
      }
      finish(frame, first, parent, windowsApplied);
    }
  }

  private boolean isKnown(Frame frame, int from, Frontier frontier) {
    Stage stage = frame.stage;
    if (stage.kind != Step.Kind.CROSS
        || (stage.seeds != null && stage.seeds.pairsAt(from) != null)) {
      return true;
    }
    BitSet kinds = stage.step.move().kinds();
    return closes(frame)
        ? frontier.has(from, kinds)
            || frontier.ask(walk.frame(requireNonNull(stage.target)).node, Kinds.reversed(kinds))
        : frontier.ask(from, kinds);
  }

  /** Whether the hop must end at its target. */
  private static boolean closes(Frame frame) {
    Stage stage = frame.stage;
    return stage.target != null
        && (stage.step.turn() == null || (stage.endsRepetition && frame.repetitions == frame.most));
  }

  /** Adds the candidates, and returns how many of the windows they have passed. */
  private int gather(Frame frame, int from) {
    Stage stage = frame.stage;
    Guide guide =
        stage.seeds == null || walk.guide != null ? walk.guide : stage.seeds.pairsAt(from);
    if (stage.kind != Step.Kind.CROSS) {
      states.ensure(1);
      states.add(from, -1);
    } else if (closes(frame)) {
      stage.hop.gatherTo(from, walk.frame(requireNonNull(stage.target)).node, states);
    } else if (guide != null) {
      guide.forEachNeighbour(from, node -> stage.hop.gatherTo(from, node, states));
    } else if (stage.step.filter().seeks()) {
      if (stage.windows[0].open()) {
        stage.hop.gather(from, stage.windows[0], states);
      }
      return 1;
    } else if (stage.among != null) {
      // In a ring the first node is in the table, and beside many. But it is taken.
      stage.hop.gatherAmong(
          from, stage.among, stage.target == null ? walk.frame(0).node : -1, states);
    } else {
      stage.hop.gatherAll(from, states);
    }
    return 0;
  }

  /** Makes states of the candidates that pass. */
  private void finish(Frame frame, int first, int parent, int windowsApplied) {
    Stage stage = frame.stage;
    for (int i = windowsApplied; i < stage.windows.length && states.top > first; i++) {
      if (stage.windows[i].open()) {
        stage.windows[i].sift(states, first, i == 0);
      } else {
        states.top = first;
      }
    }
    keepFree(frame, first, parent);
    for (int i = 0; i < stage.after.length && states.top > first; i++) {
      stage.after[i].sift(walk, first);
    }
    if (stage.fold != null) {
      keepCarried(frame, first, stage.fold);
    }
    int kept = states.top;
    Column keys = stage.keyColumn;
    for (int state = first; keys != null && stage.windows.length == 0 && state < kept; state++) {
      states.keys[state] = keys.key(states.relationships[state]);
    }
  }

  /** Keeps the candidates that nothing on the stack has taken, and gives them their parent. */
  private void keepFree(Frame frame, int first, int parent) {
    Stage stage = frame.stage;
    boolean takes = stage.kind == Step.Kind.START || stage.kind == Step.Kind.CROSS;
    int target =
        stage.target != null && (stage.endsRepetition || stage.step.turn() == null)
            ? walk.frame(stage.target).node
            : -1;
    long weight = parent < 0 ? 1 : states.weights[parent];
    Frontier frontier = walk.frontier;
    int kept = first;
    for (int candidate = first, end = states.top; candidate < end; candidate++) {
      int node = states.nodes[candidate];
      int relationship = states.relationships[candidate];
      if ((takes && walk.taken.contains(node) && node != target)
          || (frontier != null && !frontier.mayEnter(node))
          || hasRival(stage, relationship)) {
        continue;
      }
      states.moveCandidate(candidate, kept);
      states.parents[kept] = parent;
      states.weights[kept++] = weight;
    }
    states.top = kept;
  }

  private void keepCarried(Frame frame, int first, Fold fold) {
    int kept = first;
    for (int candidate = first, end = states.top; candidate < end; candidate++) {
      frame.node = states.nodes[candidate];
      frame.relationship = states.relationships[candidate];
      walk.meter.tick(8);
      if (carry(frame, fold)) {
        Object carried = requireNonNull(frame.carried);
        states.carry(kept, carried, fold.bytes(carried));
        states.moveCandidate(candidate, kept++);
      }
    }
    states.top = kept;
  }

  private boolean hasRival(Stage stage, int relationship) {
    for (Stage.Spot rival : stage.rivals) {
      if (walk.frame(rival).relationship == relationship) {
        return true;
      }
    }
    return false;
  }

  private boolean passes(Stage.Test[] tests) {
    for (Stage.Test test : tests) {
      if (!test.passes(walk)) {
        return false;
      }
    }
    return true;
  }

  private boolean carry(Frame frame, Fold fold) {
    Stage stage = frame.stage;
    requireNonNull(stage.foldInputs).load(walk);
    Object carried =
        stage.kind == Step.Kind.ENTER
            ? fold.start(walk.binding)
            : requireNonNull(walk.frame(frame.depth - 1).carried);
    frame.carried = stage.endsRepetition ? fold.step(carried, walk.binding) : carried;
    return frame.carried != null;
  }
}
