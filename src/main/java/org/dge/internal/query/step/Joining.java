package org.dge.internal.query.step;

import org.dge.internal.control.Shortcut;

/** The shortcuts of a whole query's joins, paths and groups. */
public enum Joining implements Shortcut {
  FACTORS(
      "A part of a pattern that nothing reads is counted, or just found, and multiplies its row."
          + " Sound if no condition ties it to a part that is still open."),
  MEMOS(
      "What a branch or a subquery gives is remembered. Sound while all that it reads stays the"
          + " same."),
  MERGES(
      "Rows become one, with their weights added. Sound if they agree on all that is still read."),
  INCLUSION_EXCLUSION(
      "The matches in which two elements differ are all, less those in which they are one. So too"
          + " for the sides of an OR, and for a link that must be absent if no two nodes have"
          + " several. Sound for counts and sums of integers."),
  WEIGHTED_SUMS("A sum is a count in which each match weighs its value. Sound for integers."),
  MIXED_SUMS(
      "A sum of integers and floats is that of the integers plus that of the floats. Sound since a"
          + " sum of no floats is the integer zero."),
  WRITTEN_OUT(
      "A short trail of fixed length is its relationships. Sound if nothing reads its list."),
  SEEKS(
      "A condition that rises or falls with one property holds on a range of the entries sorted by"
          + " it. Sound if the column has one type and no NaN."),
  NARROWED_LISTS(
      "A condition is tested once for each element, before the search. Sound if it reads that"
          + " element alone."),
  ZONE_MAPS(
      "Narrowing passes over a run of entries. Sound if their least and greatest value lie on one"
          + " side of the wanted range."),
  LOOKUPS(
      "An element whose property must equal a known value is found by hashing. Sound since equal"
          + " values hash alike, and the condition is still tested."),
  RANGES("A step takes a range of entries at once. Sound since it does what it would do for each."),
  LOOKAHEADS(
      "The lists of the next nodes are read early, and together. Sound since nothing is made of"
          + " what is read."),
  SIEVES(
      "A comparison selects from a whole range, also within an aggregate. Sound if one side reads"
          + " only the entry and the other only the row, and neither can fail."),
  RANGE_INDEXES(
      "A list that is gone through often gets an index, which answers for any of its ranges. Sound"
          + " for values that read only the entry."),
  EARLY_GROUPS(
      "Groups are passed on when a row of an outer loop ends. Sound if their keys fix that row."),
  TRAIL_RULES(
      "A trail is tested as it grows. Sound for a condition on each member, or on neighbours."),
  DISTANCES("A trail is given up. Sound if it is further from its bound end than it may still go."),
  REACH(
      "The search visits nodes and not trails. Sound if only a trail's ends or its least length are"
          + " read, and repeats do not matter."),
  SPLIT_MEASURES(
      "Aggregates that read different parts of a pattern are computed one after the other. Sound"
          + " since each sees the same groups and matches, if lists that keep repeats stay"
          + " together."),
  BEST_FIRST(
      "A range that is sorted by a sort's first key is taken from its better end, until a row would"
          + " not be wanted. Sound if no step between them groups or counts rows."),
  TOP_BY_BOUNDS(
      "The search for the first rows in an order ends early. Sound once the last of them beats the"
          + " sort key's bound over all matches that are still unseen.");

  private final String soundWhen;

  Joining(String soundWhen) {
    this.soundWhen = soundWhen;
  }

  @Override
  public String soundWhen() {
    return soundWhen;
  }
}
