package org.dge.internal.query.rewrite;

import org.dge.internal.control.Shortcut;

/** The rules of the {@link Rewriter}. */
public enum Rewriting implements Shortcut {
  NORMAL_FORMS(
      "Lists, paths and subqueries have one form for each meaning. Sound since each step keeps the"
          + " value, null included."),
  INLINED_VALUES(
      "A named value that is read once is computed there, and one that is never read is not"
          + " computed. Sound since no expression is volatile."),
  PUSHED_FILTERS(
      "A filter joins the conditions of the pattern before it. Sound if nothing between them groups"
          + " or cuts rows, and one that could fail does not pass another that could guard it."),
  FUSED_PATTERNS(
      "Two patterns in a row are one, and each keeps its own different relationships. Sound if"
          + " neither is optional."),
  SPLICED_CALLS(
      "A subquery is replaced by its clauses. Sound if it neither groups nor cuts rows, nor is"
          + " optional."),
  COUNTED_LISTS(
      "Values are counted and not collected. Sound if nothing but the size of their list is read."),
  COUNTED_ROWS(
      "Counting an element of a pattern is counting the rows in which that pattern was found. Sound"
          + " since the element is null in no other.");

  private final String soundWhen;

  Rewriting(String soundWhen) {
    this.soundWhen = soundWhen;
  }

  @Override
  public String soundWhen() {
    return soundWhen;
  }
}
