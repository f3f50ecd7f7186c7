package org.dge.internal.engine.walk.prune;

import static java.util.Objects.requireNonNull;

import org.dge.internal.engine.walk.Frame;
import org.dge.internal.engine.walk.Pruner;
import org.dge.internal.engine.walk.Stage;
import org.dge.internal.engine.walk.States;
import org.dge.internal.engine.walk.WalkStack;
import org.dge.internal.engine.walk.step.Goal;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.graph.WholeGraph;

/**
 * Judges candidates that lie one hop beyond what the {@link Approach} knows, by a look at their
 * neighbours. The next step would scan the same entries, but only after a frame has been made for
 * each candidate.
 */
final class NextHop implements Pruner.OfCandidates {
  /** Each candidate stands for at least so many partial matches of the next step. */
  private static final int FAN_OUT = 4;

  private final States states;
  private final Approach approach;
  private final long hopsLeft;

  NextHop(Stage stage, WalkStack walk, WholeGraph whole) {
    Goal.Aim aim = requireNonNull(stage.step.filter().aim());
    this.states = walk.states;
    this.hopsLeft = aim.hopsBeyond();
    this.approach =
        walk.shared(aim.goal(), Approach.class, () -> new Approach(aim.goal(), walk, whole));
  }

  /** A step that seeks reads too few of the entries for a scan of all to pay. */
  static boolean suits(Pruning.Site site) {
    Step step = site.step();
    Goal.Aim aim = step.filter().aim();
    Step next = Lookahead.leadsOn(step, site.plan().steps());
    return aim != null
        && aim.hopsBeyond() == 2
        && step.kind() == Step.Kind.CROSS
        && step.turn() == null
        && next != null
        && (site.forced() || !next.filter().seeks());
  }

  @Override
  public void sift(Frame frame, int from, int first) {
    if (states.top == first) {
      return;
    }
    if (!approach.aim()) {
      states.top = first;
      return;
    }
    approach.note(FAN_OUT * (states.top - first), hopsLeft - 1);
    if (approach.judges(hopsLeft - 1) && !approach.judges(hopsLeft)) {
      approach.retainBeside(states, first);
    }
  }
}
