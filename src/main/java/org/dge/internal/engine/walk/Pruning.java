package org.dge.internal.engine.walk;

import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.dge.internal.control.Shortcut;
import org.dge.internal.problem.Wanted;

/**
 * The shortcuts that a walk takes while it runs. To add one, write its {@link Pruner} and list it
 * here, with the test of whether it is sound at a step.
 */
public enum Pruning implements Shortcut {
  COMPONENTS(
      "Keeps a way to a bound node within their strongly connected component. Sound when the"
          + " component is of all kinds on the way.",
      StrongComponents::suits,
      StrongComponents::new),
  DISTANCES(
      "Drops a node from which the goal cannot be reached in the hops and the range of keys that"
          + " are left. Sound when each leg's range holds for every match.",
      Distances::suits,
      Distances::new),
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
   */
  public record Site(
      Step step,
      WalkPlan plan,
      Wanted wanted,
      boolean nodesDiffer,
      boolean induced,
      boolean parallel) {}

  private final String soundWhen;

  @SuppressWarnings("ImmutableEnumChecker") // A static method.
  private final Predicate<Site> suits;

  @SuppressWarnings("ImmutableEnumChecker") // A constructor.
  final BiFunction<Stage, Walk, Pruner> pruner;

  Pruning(String soundWhen, Predicate<Site> suits, BiFunction<Stage, Walk, Pruner> pruner) {
    this.soundWhen = soundWhen;
    this.suits = suits;
    this.pruner = pruner;
  }

  @Override
  public String soundWhen() {
    return soundWhen;
  }

  public boolean suits(Site site) {
    return suits.test(site);
  }
}
