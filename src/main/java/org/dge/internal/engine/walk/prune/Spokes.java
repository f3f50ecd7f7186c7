package org.dge.internal.engine.walk.prune;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.dge.internal.engine.walk.Frame;
import org.dge.internal.engine.walk.Pruner;
import org.dge.internal.engine.walk.Stage;
import org.dge.internal.engine.walk.States;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.engine.walk.WalkStack;
import org.dge.internal.engine.walk.step.Range;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.problem.PlanArguments;

/**
 * Gives up a hub that has fewer neighbours in a step's range than there are steps which must each
 * take one. Otherwise a star that is one spoke short would try every order of the others.
 */
final class Spokes implements Pruner.OfCandidates {
  /** With fewer, the next step finds out as soon. */
  private static final int FEWEST = 3;

  private final WalkStack walk;
  private final Stage stage;
  private final long needed;

  Spokes(Stage stage, WalkStack walk) {
    this.walk = walk;
    this.stage = stage;
    this.needed =
        fromTheSameHub(stage.step, walk.loaded.plan)
            .filter(other -> liesWithin(other, stage.step, walk.loaded.arguments))
            .count();
  }

  static boolean suits(Pruning.Site site) {
    return isSpoke(site.step())
        && !site.step().move().isSeeded()
        && fromTheSameHub(site.step(), site.plan()).limit(FEWEST).count() == FEWEST;
  }

  /** It must see the candidates as they were gathered, before any other pruner. */
  @Override
  public void sift(Frame frame, int from, int first) {
    States states = walk.states;
    int free = 0;
    for (int state = first; state < states.top && free < needed; state++) {
      int node = states.nodes[state];
      free +=
          (state > first && node == states.nodes[state - 1]) || walk.taken.contains(node) ? 0 : 1;
    }
    if (free < needed && stage.among == null) {
      states.top = first;
    }
  }

  /** The step itself, and the later ones that leave its node by the same kinds. */
  private static Stream<Step> fromTheSameHub(Step step, WalkPlan plan) {
    return plan.steps().subList(step.index(), plan.steps().size()).stream()
        .filter(
            other ->
                isSpoke(other)
                    && Objects.equals(other.move().from(), step.move().from())
                    && other.move().kinds().equals(step.move().kinds()));
  }

  private static boolean isSpoke(Step step) {
    return step.kind() == Step.Kind.CROSS && step.turn() == null && step.move().target() == null;
  }

  /** Whether the other step has every bound that the step seeks by. */
  private static boolean liesWithin(Step other, Step step, PlanArguments arguments) {
    if (!step.filter().seeks()) {
      return true;
    }
    Range sought = step.filter().ranges().get(0);
    List<Range.Bound> known =
        other.filter().ranges().stream()
            .filter(range -> range.onNode() == sought.onNode() && range.column() == sought.column())
            .flatMap(range -> Stream.concat(range.bounds().stream(), range.weaker().stream()))
            .toList();
    return sought.bounds().stream()
        .allMatch(bound -> known.stream().anyMatch(one -> sayTheSame(one, bound, arguments)));
  }

  private static boolean sayTheSame(Range.Bound one, Range.Bound other, PlanArguments arguments) {
    return one.upper() == other.upper()
        && one.column() == other.column()
        && Objects.equals(one.other(), other.other())
        && Objects.equals(arguments.slope(one.chain()), arguments.slope(other.chain()));
  }
}
