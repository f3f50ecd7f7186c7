package org.dge.internal.expression.compile;

import org.dge.internal.control.Shortcut;

/** The shortcuts in how conditions are evaluated. */
public enum Evaluation implements Shortcut {
  INDEXES(
      "Lists a vertex's nodes by an index. Sound when it is online, and every condition is still"
          + " tested."),
  NEGATIONS(
      "Splits a negated OR, and a loop over a written list, into parts. Sound in three-valued"
          + " logic."),
  LOST_STATES(
      "Tests the condition on a `reduce` after each step. Sound when intervals show that no state"
          + " that fails it leads to one that passes."),
  EARLY_CYPHER(
      "Has Cypher evaluate a condition on one element before the search. Sound when it is not"
          + " random, and no error counts."),
  COLUMNS(
      "Reads a property from a cached column. Sound when the column has caught up with every"
          + " commit."),
  PRIMITIVES(
      "Compares numbers and times without objects. Sound when every doubtful case goes to the"
          + " general evaluator."),
  DERIVED_COLUMNS(
      "Computes a value of one element for all of them. Sound when an error or a list counts as a"
          + " stray.");

  private final String soundWhen;

  Evaluation(String soundWhen) {
    this.soundWhen = soundWhen;
  }

  @Override
  public String soundWhen() {
    return soundWhen;
  }

  @Override
  public boolean isPlain() {
    return this == INDEXES;
  }
}
