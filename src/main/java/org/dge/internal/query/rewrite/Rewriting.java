package org.dge.internal.query.rewrite;

import org.dge.internal.control.Shortcut;

/** The rules of the {@link Rewriter}. */
public enum Rewriting implements Shortcut {
  NORMAL_FORMS(
      "Lists, paths and subqueries have one form for each meaning. Each step keeps the value, null"
          + " included."),
  INLINED_VALUES(
      "A named value that is read once is computed there, and one that is never read is not"
          + " computed. No expression is volatile."),
  PUSHED_FILTERS(
      "A filter joins the conditions of the pattern before it, if nothing between them groups or"
          + " cuts rows. One that could fail does not pass another that could guard it."),
  FUSED_PATTERNS(
      "Two patterns in a row are one, if neither is optional. Each keeps its own different"
          + " relationships."),
  SPLICED_CALLS("A subquery that neither groups nor cuts rows, nor is optional, is its clauses."),
  COUNTED_ROWS(
      "Counting an element of a pattern is counting the rows in which that pattern was found.");

  private final String soundWhen;

  Rewriting(String soundWhen) {
    this.soundWhen = soundWhen;
  }

  @Override
  public String soundWhen() {
    return soundWhen;
  }
}
