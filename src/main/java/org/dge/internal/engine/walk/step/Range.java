package org.dge.internal.engine.walk.step;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The keys that a relationship or a node may have in one column, given what is bound.
 *
 * @param weaker bounds that follow from the others, so that the step itself never reads them
 */
public record Range(boolean onNode, int column, List<Bound> bounds, List<Bound> weaker) {
  public Range(boolean onNode, int column, List<Bound> bounds) {
    this(onNode, column, bounds, List.of());
  }

  /**
   * One side of it.
   *
   * @param other whose key in {@code column} it depends on, or null for a constant
   * @param chain the inequalities that lead from the lower key to the higher
   */
  public record Bound(boolean upper, Place.@Nullable Read other, int column, List<Integer> chain) {}

  public Stream<Place.Read> reads() {
    return bounds.stream().map(Bound::other).filter(Objects::nonNull);
  }
}
