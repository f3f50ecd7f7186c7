package org.dge.internal.query.path;

import org.dge.internal.query.tree.Expr;

/** What a condition on a trail asks of its rounds, so that it can be tested as the trail grows. */
public record Rule(Kind kind, Expr test) {
  /** Which {@link Rounds} the test reads. */
  public enum Kind {
    /** Each round, as the later. */
    EACH,
    /** Each round but the first as the later, with the one before it as the earlier. */
    PAIR,
    /** The first round, as the later. */
    FIRST,
    /** Each round but the first as the later, with the first. */
    SINCE_FIRST,
    /** None. It reads the trail so far, and no longer one passes if that fails. */
    PREFIX;

    /** Whether a walk from the trail's end can test it too. */
    public boolean worksBackwards() {
      return this == EACH || this == PAIR;
    }
  }
}
