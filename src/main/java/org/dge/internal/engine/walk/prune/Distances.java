package org.dge.internal.engine.walk.prune;

import static java.util.Objects.requireNonNull;

import java.util.stream.Stream;
import org.dge.internal.engine.walk.Frame;
import org.dge.internal.engine.walk.Pruner;
import org.dge.internal.engine.walk.Stage;
import org.dge.internal.engine.walk.States;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.engine.walk.WalkStack;
import org.dge.internal.engine.walk.step.Goal;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.engine.walk.step.Sorting;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.graph.WholeGraph;

/** Drops the candidates that are too far from the step's goal, or come too late to reach it. */
final class Distances implements Pruner.OfParents, Pruner.OfCandidates {
  private final States states;
  private final Approach approach;
  private final Goal.Aim aim;
  private final int hopsPerRepetition;
  private final Stage stage;

  /**
   * Whether the goal is bound after the node that the step leaves, whose entries are then the
   * cheaper to read.
   */
  private final boolean aimsLate;

  Distances(Stage stage, WalkStack walk, WholeGraph whole) {
    Step.Turn turn = stage.step.turn();
    Goal.Aim own = requireNonNull(stage.step.filter().aim());
    this.stage = stage;
    this.states = walk.states;
    this.aim = own;
    this.approach =
        walk.shared(own.goal(), Approach.class, () -> new Approach(own.goal(), walk, whole));
    this.hopsPerRepetition = turn == null ? 0 : turn.hops();
    Place goal = own.goal().place();
    this.aimsLate =
        goal != null && goal.anchor() > requireNonNull(stage.step.move().from()).anchor();
  }

  static boolean suits(Pruning.Site site) {
    return site.step().filter().aim() != null;
  }

  static Stream<Sorting> sortings(Step step, WalkPlan plan) {
    return requireNonNull(step.filter().aim()).goal().legs().stream()
        .flatMap(
            leg -> Stream.ofNullable(leg.range()).map(range -> Sorting.of(leg.kinds(), range)));
  }

  @Override
  public boolean mayLeave(Frame frame, int from) {
    boolean may = aimsLate || isOnTheWay(frame, from);
    stage.among = !aimsLate && approach.judges(hopsLeft(frame)) ? approach.reached() : null;
    return may;
  }

  @Override
  public void sift(Frame frame, int from, int first) {
    if (states.top == first || (aimsLate && !isOnTheWay(frame, from))) {
      states.top = first;
      return;
    }
    long hopsLeft = hopsLeft(frame);
    if (approach.judges(hopsLeft)) {
      approach.retainNear(states, first, hopsLeft);
      approach.retainInTime(states, first, stage.gatheredKeys ? stage.keyColumn : null);
    }
    approach.note(states.top - first, hopsLeft);
  }

  private boolean isOnTheWay(Frame frame, int from) {
    return approach.aim() && (!aim.isALeg() || approach.admits(from, hopsLeft(frame) + 1));
  }

  private long hopsLeft(Frame frame) {
    return aim.hopsBeyond() + (long) (frame.most - frame.repetitions) * hopsPerRepetition;
  }
}
