package org.dge.internal.engine.walk.step;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A vertex that the walk must still reach, and the hops on the way there.
 *
 * @param place the vertex's frame, or null if it is not bound yet and any of its starts will do
 * @param legs in the order of the walk, so the last arrives
 * @param trend 1 if the keys of all legs' ranges never fall along the way, -1 if they never rise,
 *     and otherwise 0
 * @param isOftenCutOff whether the vertex often has no last leg within its range
 */
public record Goal(
    int vertex, @Nullable Place place, List<Leg> legs, int trend, boolean isOftenCutOff) {
  /** A hop, seen from its far end. A range on a node is on the near one. */
  public record Leg(BitSet kinds, @Nullable Range range) {}

  /**
   * How a step heads for a goal.
   *
   * @param hopsBeyond the most hops from the step's node, besides further repetitions of its own
   *     part
   * @param isALeg whether the step's own hop is among the legs
   */
  public record Aim(Goal goal, long hopsBeyond, boolean isALeg) {}

  public Stream<Place.Read> reads() {
    return Stream.concat(
        Stream.ofNullable(place).map(frame -> new Place.Read(frame, true)),
        legs.stream().map(Leg::range).filter(Objects::nonNull).flatMap(Range::reads));
  }
}
