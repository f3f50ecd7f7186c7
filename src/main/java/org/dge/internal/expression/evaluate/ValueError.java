package org.dge.internal.expression.evaluate;

/** An operator met values that it cannot take, as in a division by zero. */
public final class ValueError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  ValueError(String message) {
    super(message, null, false, false);
  }
}
