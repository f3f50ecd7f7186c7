package org.dge.internal.query.step;

import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.jspecify.annotations.Nullable;

/** Follows one relationship from a bound node, to any node or to another that is bound. */
public final class Expand extends Step {
  private static final int SEARCH_STEPS = 8;

  private final Cell source;
  private final Cursor cursor;
  private final int[] offsets;
  private final @Nullable Between between;
  private final @Nullable Cell target;
  private final @Nullable Seek seek;
  private final Cell[] rivals;
  private final Meter meter;
  private final boolean takesRanges;
  private Cursor.@Nullable Taker taker;
  private @Nullable Sort ranking;

  /**
   * With a {@code target}, the cursor's entries must be sorted by target. {@code rivals} are
   * relationships that it must not take.
   */
  public Expand(
      Cell source,
      Cursor cursor,
      @Nullable Cell target,
      @Nullable Seek seek,
      List<Cell> rivals,
      boolean takesRanges,
      Meter meter) {
    this.source = source;
    this.cursor = cursor;
    this.offsets = cursor.adjacency.offsets;
    this.target = target;
    this.between = target == null ? null : new Between(cursor.adjacency, meter);
    this.seek = seek;
    this.rivals = rivals.toArray(Cell[]::new);
    this.takesRanges = takesRanges;
    this.meter = meter;
  }

  @Override
  public boolean push(long weight) {
    int node = (int) source.bits;
    int from = offsets[node];
    int to = offsets[node + 1];
    meter.tick(SEARCH_STEPS);
    if (between != null && target != null && from < to) {
      between.find(node, (int) target.bits);
      from = between.from;
      to = between.to;
    }
    if (seek != null && from < to) {
      seek.narrow(from, to);
      from = seek.from;
      to = seek.to;
    }
    if (from >= to) {
      return true;
    }
    Cursor.Taker ranges = taker == null ? findTaker() : taker;
    cursor.source = node;
    return rivals.length == 0
        ? ranges.take(from, to, weight)
        : takeAroundRivals(ranges, from, to, weight);
  }

  /** Closing a ring is an intersection of two lists, which starts from the shorter. */
  @Override
  public Cursor.@Nullable Taker taker(Cursor earlier) {
    Between own = between;
    if (own == null || !earlier.node.equals(target) || earlier.node.equals(source)) {
      return null;
    }
    int[] theirs = earlier.adjacency.targets;
    return (from, to, weight) -> {
      int node = (int) source.bits;
      if (earlier.adjacency.byTarget
          && (long) cursor.adjacency.degree(node) * SEARCH_STEPS < to - from) {
        return fromOwnSide(earlier, from, to, weight);
      }
      boolean marked = own.expect(node, to - from);
      meter.tick(to - from);
      for (int entry = from; entry < to; entry++) {
        if (!marked || own.has(theirs[entry])) {
          earlier.bind(entry);
          if (!push(weight)) {
            return false;
          }
        }
      }
      return true;
    };
  }

  private boolean fromOwnSide(Cursor earlier, int from, int to, long weight) {
    int node = (int) source.bits;
    int[] theirs = earlier.adjacency.targets;
    for (int own = offsets[node]; own < offsets[node + 1] && from < to; own++) {
      int wanted = cursor.adjacency.targets[own];
      meter.tick(SEARCH_STEPS);
      for (from = earlier.adjacency.seekTarget(from, to, wanted);
          from < to && theirs[from] == wanted;
          from++) {
        earlier.bind(from);
        if (!push(weight)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Its ranges must be sorted by the sort's first key. */
  public void takeBestFirst(Sort sort) {
    ranking = sort;
  }

  private Cursor.Taker findTaker() {
    Cursor.Taker found =
        ranking != null ? ranking.bestFirst(cursor, next) : takesRanges ? next.taker(cursor) : null;
    taker = found == null ? this::oneByOne : found;
    return taker;
  }

  private boolean oneByOne(int from, int to, long weight) {
    meter.tick(2 * Math.min(to - from, 1 << 20));
    for (int entry = from; entry < to; entry++) {
      cursor.bind(entry);
      if (!next.push(weight)) {
        return false;
      }
    }
    return true;
  }

  private boolean takeAroundRivals(Cursor.Taker ranges, int from, int to, long weight) {
    int[] relationships = cursor.adjacency.relationships;
    meter.tick((to - from) >> 2);
    while (from < to) {
      // A short stretch at a time, since the first entry may be the only one that is wanted.
      int end = (int) Math.min(to, from + 256L);
      int clear = end;
      for (Cell rival : rivals) {
        int taken = (int) rival.bits;
        int entry = from;
        while (entry < clear && relationships[entry] != taken) {
          entry++;
        }
        clear = entry;
      }
      if (from < clear && !ranges.take(from, clear, weight)) {
        return false;
      }
      from = clear < end ? clear + 1 : end;
    }
    return true;
  }
}
