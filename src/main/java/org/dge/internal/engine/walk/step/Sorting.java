package org.dge.internal.engine.walk.step;

import java.util.BitSet;
import org.dge.internal.column.Order;

/** An order that a walk seeks in, with its column's number in the {@link Givens}. */
public record Sorting(int column, Order.Subject subject) {
  public static Sorting of(BitSet kinds, Range range) {
    return new Sorting(range.column(), new Order.Subject(range.onNode(), kinds));
  }
}
