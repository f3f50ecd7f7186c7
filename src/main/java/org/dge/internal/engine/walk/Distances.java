package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

/** Drops the candidates that are too far from the step's goal, or come too late to reach it. */
final class Distances implements Pruner.OfParents, Pruner.OfCandidates {
  private final States states;
  private final Approach approach;
  private final Goal.Aim aim;
  private final int hopsPerRepetition;
  private final Stage stage;

  Distances(Stage stage, Walk walk) {
    Step.Turn turn = stage.step.turn();
    Goal.Aim own = requireNonNull(stage.step.filter().aim());
    this.stage = stage;
    this.states = walk.states;
    this.aim = own;
    this.approach = walk.shared(own.goal(), Approach.class, () -> new Approach(own.goal(), walk));
    this.hopsPerRepetition = turn == null ? 0 : turn.hops();
  }

  static boolean suits(Pruning.Site site) {
    return site.step().filter().aim() != null;
  }

  @Override
  public boolean mayLeave(Frame frame, int from) {
    return approach.aim() && (!aim.isALeg() || approach.admits(from, hopsLeft(frame) + 1));
  }

  @Override
  public void sift(Frame frame, int from, int first) {
    long hopsLeft = hopsLeft(frame);
    if (approach.judges(hopsLeft)) {
      approach.retainNear(states, first, hopsLeft);
      approach.retainInTime(states, first, stage.step.filter().seeks() ? stage.keyColumn : null);
    }
    approach.note(states.top - first, hopsLeft);
  }

  private long hopsLeft(Frame frame) {
    return aim.hopsBeyond() + (long) (frame.most - frame.repetitions) * hopsPerRepetition;
  }
}
