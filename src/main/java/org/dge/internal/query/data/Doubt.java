package org.dge.internal.query.data;

/**
 * dge has met a value that it cannot be sure of, or one that Cypher fails on. It tries again with
 * more care, or Cypher gets the query.
 */
public final class Doubt extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Doubt(String reason) {
    super(reason, null, false, false);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
