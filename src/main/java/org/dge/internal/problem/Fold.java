package org.dge.internal.problem;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value that is carried along a repeated part, and can end a path early. */
public interface Fold {
  int repeat();

  /** Elements of each repetition, and fixed ones. */
  List<Element> reads();

  /**
   * True if it decides its constraint, for which it must see every repetition from left to right.
   * Otherwise it only prunes, along any stretch in either direction.
   */
  boolean isExact();

  Object start(Binding binding);

  /** The value after the binding's repetition, or null if no match can go on from here. */
  @Nullable Object step(Object carried, Binding binding);

  /** For one that is not exact: the value that lets a path go further. */
  default Object milder(Object one, Object other) {
    return one;
  }

  /** The heap that a carried value takes. */
  default long bytes(Object carried) {
    return 24;
  }
}
