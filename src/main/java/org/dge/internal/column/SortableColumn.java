package org.dge.internal.column;

/** A column, and the way to its sorted orders on one call's graph. For the caller's thread. */
public interface SortableColumn {
  Column column();

  /**
   * Sorts the pages that lack a sheet, if that costs less than the {@code savedSteps} that it is
   * good for.
   */
  Order order(Order.Subject subject, double savedSteps);
}
