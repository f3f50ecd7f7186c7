package org.dge.internal.expression;

/** The engine cannot evaluate an expression, so Cypher must. */
final class Unsupported extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Unsupported() {
    super(null, null, false, false);
  }
}
