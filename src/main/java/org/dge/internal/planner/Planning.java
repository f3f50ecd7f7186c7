package org.dge.internal.planner;

import org.dge.internal.control.Shortcut;

/** The shortcuts that are decided before a search begins. */
public enum Planning implements Shortcut {
  LIST_RULES(
      "Restates a condition on a list as one on its members. Sound when each rule keeps the meaning"
          + " exactly."),
  WORDINGS(
      "Restates a condition on a view of a list, or on a fold, as tests of members. Sound when each"
          + " index lies within its list, and each step ends in one live state or in one that can"
          + " never pass."),
  SPREADS(
      "Finds the ends of paths by a search over nodes. Sound when one path is enough, it may be one"
          + " hop long, and each hop reads only itself or a trend."),
  UNROLLING("Writes out a short path for each length. Sound when the pattern has no conditions."),
  ALGEBRA(
      "Counts a small shape by signed sums. Sound when nodes differ, each constraint is on a node"
          + " or a linked pair, and no sum overflows."),

  SEEDS(
      "Searches from the elements of `touching`, once for each place. Sound when the earlier places"
          + " are forbidden, and a mapping that comes again is dropped."),
  SHARED_FILTER(
      "Filters a pattern once for all the places that can touch. Sound when each place only adds"
          + " constraints, which its search still tests."),
  PROBES(
      "Reads only what a walk from given elements comes to. Sound when a last walk lacks nothing,"
          + " no condition follows a path of its own, and nothing is concluded from what has not"
          + " been read."),
  KEPT_PLANS(
      "Takes a walk's steps from an earlier call. Sound when the outline is equal, since a plan"
          + " depends on nothing else."),

  RANGES(
      "Turns a comparison into a range of keys. Sound when the range is never tighter than the"
          + " comparison."),
  IMPLIED_BOUNDS(
      "Chains comparisons into ranges that nobody wrote. Sound when no link holds for NaN, and the"
          + " range's reads join the step's."),
  SEEKS(
      "Looks a range up in sorted entries. Sound when strays are in every range, and a sheet is of"
          + " the page as it is."),
  RANGES_FOR_TESTS(
      "Skips a test whose ranges say all that it does. Sound for whole numbers and dates with no"
          + " strays."),
  FOLDS(
      "Carries a reduction along a path. Sound from left to right, or anywhere for a total that"
          + " only moves one way."),
  MERGING(
      "Keeps one of several choices among parallel relationships. Sound when no later step reads"
          + " where they differ."),
  WEIGHTS(
      "Counts merged choices by their number. Sound when nothing reads the relationships of a whole"
          + " match."),
  ONE_BY_ONE(
      "Takes parallel first hops one at a time, so that each has its own goal. Sound when a mapping"
          + " that comes again is dropped."),
  LAST_STEP_COUNTS(
      "Counts the last step's states without visiting them. Sound when neither the sink nor a"
          + " whole-match test looks at them.");

  private final String soundWhen;

  Planning(String soundWhen) {
    this.soundWhen = soundWhen;
  }

  @Override
  public String soundWhen() {
    return soundWhen;
  }

  @Override
  public boolean isPlain() {
    return this == LIST_RULES;
  }
}
