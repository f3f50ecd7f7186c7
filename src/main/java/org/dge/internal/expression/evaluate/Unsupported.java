package org.dge.internal.expression.evaluate;

/** The engine cannot evaluate an expression, so Cypher must. */
public final class Unsupported extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Unsupported() {
    super(null, null, false, false);
  }
}
