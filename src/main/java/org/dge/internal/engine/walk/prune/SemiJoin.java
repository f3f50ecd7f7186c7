package org.dge.internal.engine.walk.prune;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.dge.internal.engine.walk.Frame;
import org.dge.internal.engine.walk.Pruner;
import org.dge.internal.engine.walk.Stage;
import org.dge.internal.engine.walk.States;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.engine.walk.WalkStack;
import org.dge.internal.engine.walk.step.Sorting;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.graph.WholeGraph;
import org.jspecify.annotations.Nullable;

/**
 * Drops a candidate whose key leaves a later hop beside it nothing to take. The walk then goes to a
 * node, and waits for its entries, only for the others.
 */
final class SemiJoin implements Pruner.OfCandidates {

  /** The pass costs about as much as going on from one in so many relationships. */
  private static final int RELATIONSHIPS_PER_CANDIDATE = 6;

  /** Where so many are expected, it waits only for this part of them, in case of a limit. */
  private static final int PART_AWAITED = 16;

  /** Each takes a pass, and the spokes of a star all say the same. */
  private static final int MOST_JOINS = 3;

  private final WalkStack walk;
  private final WholeGraph whole;
  private final Stage stage;
  private final List<Join> joins;
  private long candidatesLeft;
  private long @Nullable [] marks;

  SemiJoin(Stage stage, WalkStack walk, WholeGraph whole) {
    this.whole = whole;
    this.walk = walk;
    this.stage = stage;
    this.joins = chosen(stage.step, walk.loaded.plan.steps());
    Step.Estimate estimate = stage.step.estimate();
    long pays = whole.graph().traits().relationships() / RELATIONSHIPS_PER_CANDIDATE;
    boolean isExpected =
        estimate.arrivals() * estimate.scanned() * estimate.sortedShare() > (double) pays;
    this.candidatesLeft =
        walk.loaded.tuning.threshold(
            Pruning.SEMI_JOINS, isExpected ? pays / PART_AWAITED : 2 * pays);
  }

  static boolean suits(Pruning.Site site) {
    return Join.after(site.step(), site.plan().steps()).stream()
        .anyMatch(join -> join.isSelective() || site.forced());
  }

  static Stream<Sorting> sortings(Step step, WalkPlan plan) {
    return chosen(step, plan.steps()).stream().flatMap(join -> Stream.of(join.own(), join.later()));
  }

  /** The selective ones if there are any, as far as their marks are of the same elements. */
  private static List<Join> chosen(Step step, List<Step> steps) {
    List<Join> all = Join.after(step, steps);
    Join first = all.stream().filter(Join::isSelective).findFirst().orElse(all.get(0));
    return all.stream()
        .filter(
            join ->
                join.isSelective() == first.isSelective() && join.isOnNode() == first.isOnNode())
        .limit(MOST_JOINS)
        .toList();
  }

  @Override
  public void sift(Frame frame, int from, int first) {
    States states = walk.states;
    if (marks == null && (candidatesLeft -= states.top - first) < 0) {
      marks = walk.loaded.shared(joins, long[].class, this::markAll);
    }
    long[] partnered = marks;
    boolean mayEnd = stage.endsRepetition && frame.repetitions >= frame.least;
    if (partnered == null || (mayEnd && stage.target == null)) {
      return;
    }
    int end = mayEnd ? walk.frame(requireNonNull(stage.target)).node : -1;
    int[] owners = joins.get(0).isOnNode() ? states.nodes : states.relationships;
    int kept = first;
    for (int candidate = first, top = states.top; candidate < top; candidate++) {
      int passes =
          ((int) (partnered[owners[candidate] >>> 6] >>> owners[candidate]) & 1)
              | (states.nodes[candidate] == end ? 1 : 0);
      states.moveCandidate(candidate, kept);
      kept += passes;
    }
    states.top = kept;
  }

  private long[] markAll() {
    long[] all = new JoinPass(joins.get(0), walk, whole).mark();
    for (Join join : joins.subList(1, joins.size())) {
      long[] more = new JoinPass(join, walk, whole).mark();
      Arrays.setAll(all, word -> all[word] & more[word]);
    }
    return all;
  }
}
