package org.dge.internal.query.step;

/** A step that keeps rows, until the {@link Pipeline} says that no more of their kind will come. */
public abstract class Blocking extends Step {
  /** Passes on what it has kept, and starts afresh. Returns as {@link #push} does. */
  public abstract boolean flush();
}
