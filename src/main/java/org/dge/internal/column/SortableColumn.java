package org.dge.internal.column;

import org.jspecify.annotations.Nullable;

/** A column, and the way to its sorted orders on one call's graph. For the caller's thread. */
public interface SortableColumn {
  Column column();

  /** Null if making the order would cost more than the {@code savedSteps} that it is good for. */
  @Nullable Order order(Order.Subject subject, double savedSteps);
}
