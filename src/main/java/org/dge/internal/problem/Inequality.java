package org.dge.internal.problem;

import java.util.Objects;
import java.util.stream.Stream;
import org.dge.internal.column.SortableColumn;
import org.jspecify.annotations.Nullable;

/**
 * A fact about every match: both keys have a value, and if those are regular they obey the slope. A
 * null key stands for zero. It may be looser than the condition that it comes from, never tighter.
 *
 * @param chains whether it also holds for a stray number or time. {@code NOT a > b} is true of NaN,
 *     so nothing follows through it.
 */
public record Inequality(@Nullable Key low, @Nullable Key high, Slope slope, boolean chains) {
  /** The {@link Column#key} of an element. */
  public record Key(Element element, SortableColumn column) {}

  /** Those of its sides that are not zero. */
  public Stream<Key> keys() {
    return Stream.of(low, high).filter(Objects::nonNull);
  }
}
