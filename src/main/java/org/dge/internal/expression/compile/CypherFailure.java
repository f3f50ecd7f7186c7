package org.dge.internal.expression.compile;

import org.dge.internal.control.DgeException;

/** A sound expression has failed in Cypher, on elements that may be in no match. */
public final class CypherFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What to throw if they are a match's. */
  public final DgeException error;

  CypherFailure(DgeException error) {
    super(null, null, false, false);
    this.error = error;
  }
}
