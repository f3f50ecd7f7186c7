package org.dge.internal.cypher.syntax;

/** dge has not understood a clause in full, so it stays with Cypher. The message says why. */
public final class Declined extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Declined(String reason) {
    super(reason, null, false, false);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
