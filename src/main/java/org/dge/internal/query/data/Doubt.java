package org.dge.internal.query.data;

/**
 * dge has met a value that it cannot be sure of, or one that Cypher fails on. It tries again with
 * more care, or Cypher gets the query.
 */
public final class Doubt extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean endsRun;

  public Doubt(String reason) {
    this(reason, false);
  }

  private Doubt(String reason, boolean endsRun) {
    super(reason, null, false, false);
    this.endsRun = endsRun;
  }

  /** The same, once it has left some steps half done, so that nothing may go on. */
  public Doubt endingRun() {
    return new Doubt(reason(), true);
  }

  public boolean endsRun() {
    return endsRun;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
