package org.dge.internal.query.step;

import org.dge.internal.control.Shortcut;

/** The shortcuts of a whole query's joins, paths and groups. */
public enum Joining implements Shortcut {
  FACTORS(
      "A part of a pattern that nothing reads is counted, or just found, and multiplies its row."
          + " No condition ties it to a part that is still open."),
  MEMOS("A branch or a subquery gives the same number while all that it reads stays the same."),
  MERGES("Rows that agree on all that is still read become one, with their weights added."),
  INCLUSION_EXCLUSION(
      "The matches in which two elements differ are all, less those in which they are one. So too"
          + " for a link that must be absent, if no two nodes have several."),
  WEIGHTED_SUMS("A sum of integers is a count in which each match weighs its value."),
  WRITTEN_OUT("A short trail of fixed length, whose list nothing reads, is its relationships."),
  SEEKS(
      "A condition that rises or falls with one property holds on a range of the entries sorted"
          + " by it. The column has one type and no NaN."),
  NARROWED_LISTS("A condition on one element alone is tested once for each, before the search."),
  LOOKUPS("A node whose property must equal a known value is found by hashing."),
  RANGES("A step that can take a range of entries at once does what it would do for each."),
  EARLY_GROUPS("The groups whose keys fix the row of an outer loop are complete when that row is."),
  TRAIL_RULES("A condition on each member of a trail, or on neighbours, is tested as it grows."),
  DISTANCES("A trail that is further from its bound end than it may still go is given up."),
  REACH(
      "Where only a trail's ends or its least length are read, and repeats do not matter, the"
          + " search visits nodes and not trails."),
  TOP_BY_BOUNDS(
      "The first rows in an order are known once the last beats the sort key's bound over all"
          + " matches that are still unseen.");

  private final String soundWhen;

  Joining(String soundWhen) {
    this.soundWhen = soundWhen;
  }

  @Override
  public String soundWhen() {
    return soundWhen;
  }
}
