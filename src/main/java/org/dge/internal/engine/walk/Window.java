package org.dge.internal.engine.walk;

import java.util.ArrayList;
import java.util.List;
import org.dge.internal.column.Column;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.engine.walk.step.Range;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Slope;
import org.jspecify.annotations.Nullable;

/** A {@link Range} as one thread has it: the least and the greatest key, for the active states. */
public final class Window {
  final boolean onNode;
  public final Column column;
  public double low;
  public double high;

  private final WalkStack walk;
  private final Limit[] limits;
  private final boolean strays;

  // What the constants leave.
  private final double least;
  private final double most;

  /** What one bound key says of this one, so that it is read once. */
  private static final class Limit {
    final Stage.Spot spot;
    final boolean isNode;
    final Column column;
    @Nullable Slope upper;
    @Nullable Slope lower;

    Limit(Stage.Spot spot, boolean isNode, Column column) {
      this.spot = spot;
      this.isNode = isNode;
      this.column = column;
    }
  }

  public Window(Range range, WalkStack walk) {
    PlanArguments arguments = walk.loaded.arguments;
    this.walk = walk;
    this.onNode = range.onNode();
    this.column = arguments.column(range.column()).column();
    this.strays = column.facts().strays();
    low = -Double.MAX_VALUE;
    high = Double.MAX_VALUE;
    List<Limit> found = new ArrayList<>();
    for (Range.Bound bound : range.bounds()) {
      Slope slope = arguments.slope(bound.chain());
      Place.Read other = bound.other();
      if (slope != null && other == null) {
        narrow(bound.upper() ? slope : null, bound.upper() ? null : slope, 0);
      } else if (slope != null && other != null) {
        add(
            new Limit(
                walk.spot(other.place()),
                other.isNode(),
                arguments.column(bound.column()).column()),
            bound.upper(),
            slope,
            found);
      }
    }
    this.least = low;
    this.most = high;
    this.limits = found.toArray(new Limit[0]);
  }

  /** Sets the two keys. Returns false if no key at all can fit. */
  @SuppressWarnings("ReferenceEquality")
  public boolean open() {
    low = least;
    high = most;
    for (Limit limit : limits) {
      Frame frame = walk.frame(limit.spot);
      double key =
          frame.stage.keyColumn == limit.column
              ? frame.key
              : limit.column.key(limit.isNode ? frame.node : frame.relationship);
      if (key > Double.NEGATIVE_INFINITY) {
        narrow(limit.upper, limit.lower, key);
      } else if (Double.isNaN(key)) {
        return false;
      }
    }
    return low <= high || strays;
  }

  /** A stray is in every range, and a missing value in none. */
  boolean admits(double key) {
    return (key >= low && key <= high) || key == Double.NEGATIVE_INFINITY;
  }

  /** Keeps the candidates from {@code first} on that are in range, with their keys if asked. */
  void sift(States states, int first, boolean keepsKeys) {
    int[] owners = onNode ? states.nodes : states.relationships;
    int kept = first;
    for (int candidate = first, end = states.top; candidate < end; candidate++) {
      double key = column.key(owners[candidate]);
      states.moveCandidate(candidate, kept);
      if (keepsKeys) {
        states.keys[kept] = key;
      }
      kept += admits(key) ? 1 : 0;
    }
    states.top = kept;
  }

  /** A limit that is NaN is passed over. */
  private void narrow(@Nullable Slope upper, @Nullable Slope lower, double key) {
    double below = upper == null ? high : upper.upper(key);
    double above = lower == null ? low : lower.lower(key);
    high = below < high ? below : high;
    low = above > low ? above : low;
  }

  private static void add(Limit fresh, boolean upper, Slope slope, List<Limit> limits) {
    Limit limit = fresh;
    for (Limit known : limits) {
      if (known.spot.equals(fresh.spot)
          && known.column.equals(fresh.column)
          && (upper ? known.upper : known.lower) == null) {
        limit = known;
      }
    }
    if (limit == fresh) {
      limits.add(fresh);
    }
    limit.upper = upper ? slope : limit.upper;
    limit.lower = upper ? limit.lower : slope;
  }
}
