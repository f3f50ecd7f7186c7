package org.dge.internal.engine.walk.prune;

import static java.util.Objects.requireNonNull;

import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dge.internal.engine.walk.Pruner;
import org.dge.internal.engine.walk.Stage;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.engine.walk.WalkStack;
import org.dge.internal.engine.walk.step.Sorting;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.graph.WholeGraph;
import org.dge.internal.problem.MatchDemand;

/**
 * The shortcuts that a walk takes while it runs. To add one, write its {@link Pruner} and list it
 * here, with the test of whether it is sound at a step. One that looks beyond the nodes on the
 * stack takes a {@link WholeGraph}, and so is never planned on a part.
 */
public enum Pruning implements Pruner.Kind {
  SPOKES(
      "Drops a hub with fewer neighbours in range than steps that must each take one. Sound when"
          + " nodes differ, those steps have the same bounds, and it sees the candidates first.",
      Spokes::suits,
      Spokes::new),
  SEMI_JOINS(
      "Drops a candidate whose key leaves a later hop beside it nothing to take. Sound when every"
          + " match takes that hop, and its ranges are bounded by the candidate's keys alone.",
      SemiJoin::suits,
      SemiJoin::new,
      SemiJoin::sortings),
  COMPONENTS(
      "Keeps a way to a bound node within their strongly connected component. Sound when the"
          + " component is of all kinds on the way.",
      StrongComponents::suits,
      StrongComponents::new),
  DISTANCES(
      "Drops a node from which the goal cannot be reached in the hops and the range of keys that"
          + " are left. Sound when each leg's range holds for every match.",
      Distances::suits,
      Distances::new,
      Distances::sortings),
  NEXT_HOP(
      "Drops a node two hops from the goal if none of its neighbours is one hop from it. Sound when"
          + " each leg's range holds for every match.",
      NextHop::suits,
      NextHop::new,
      Distances::sortings),
  DEAD_ENDS(
      "Remembers the nodes from which a path found no end. Sound when nodes differ, and a"
          + " repetition reads only itself and what stays the same meanwhile.",
      DeadEnds::suits,
      DeadEnds::new),
  TAIL_COUNTS(
      "Counts the last three hops of a path to a bound node. Sound when each hop reads only itself,"
          + " and nothing else looks at them.",
      TailCounter::suits,
      TailCounter::new),
  EARLY_INDUCED(
      "Drops a node that touches an earlier one which can get no further link. Sound under"
          + " `induced`, when nodes differ.",
      EarlyInduced::suits,
      EarlyInduced::new),
  LOOKAHEAD(
      "Reads the entries of many nodes at once, before their turn. It drops nothing, so it is"
          + " always sound.",
      Lookahead::suits,
      Lookahead::new);

  /**
   * All that the soundness of a pruning may depend on.
   *
   * @param plan with no prunings yet
   * @param induced whether the problem has that constraint
   * @param whole whether the graph is
   */
  public record Site(
      Step step,
      WalkPlan plan,
      MatchDemand wanted,
      boolean induced,
      boolean parallel,
      boolean whole,
      boolean forced) {}

  /** Makes a pruner that needs all of the graph. */
  private interface OnWholeGraph {
    Pruner make(Stage stage, WalkStack walk, WholeGraph whole);
  }

  private final String soundWhen;

  @SuppressWarnings("ImmutableEnumChecker") // A static method.
  private final Predicate<Site> suits;

  @SuppressWarnings("ImmutableEnumChecker") // A constructor.
  private final BiFunction<Stage, WalkStack, Pruner> pruner;

  @SuppressWarnings("ImmutableEnumChecker") // A static method.
  private final BiFunction<Step, WalkPlan, Stream<Sorting>> sortings;

  Pruning(String soundWhen, Predicate<Site> suits, BiFunction<Stage, WalkStack, Pruner> pruner) {
    this.soundWhen = soundWhen;
    this.suits = suits;
    this.pruner = pruner;
    this.sortings = (step, plan) -> Stream.empty();
  }

  Pruning(String soundWhen, Predicate<Site> suits, OnWholeGraph pruner) {
    this(soundWhen, suits, pruner, (step, plan) -> Stream.empty());
  }

  Pruning(
      String soundWhen,
      Predicate<Site> suits,
      OnWholeGraph pruner,
      BiFunction<Step, WalkPlan, Stream<Sorting>> sortings) {
    this.soundWhen = soundWhen;
    this.suits = site -> site.whole() && suits.test(site);
    this.pruner =
        (stage, walk) ->
            pruner.make(
                stage, walk, requireNonNull(walk.loaded.arguments.problem().graph().whole()));
    this.sortings = sortings;
  }

  @Override
  public String soundWhen() {
    return soundWhen;
  }

  public boolean suits(Site site) {
    return suits.test(site);
  }

  @Override
  public Pruner pruner(Stage stage, WalkStack walk) {
    return pruner.apply(stage, walk);
  }

  @Override
  public Stream<Sorting> sortings(Step step, WalkPlan plan) {
    return sortings.apply(step, plan);
  }
}
