package org.dge.internal.control;

/** A way to do less work for the same matches. Each has a switch in {@link Tuning}. */
public interface Shortcut {
  String name();

  /** A sentence that says what it does, and when that loses no match. */
  String soundWhen();

  /**
   * Whether {@code optimize: false} keeps it, since no search of a large graph would end without.
   */
  default boolean isPlain() {
    return false;
  }
}
