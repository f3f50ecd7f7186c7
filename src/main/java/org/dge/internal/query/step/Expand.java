package org.dge.internal.query.step;

import java.util.List;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.data.Lookahead;
import org.dge.internal.query.range.Between;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.range.Rivals;
import org.dge.internal.query.range.Seek;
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
  private final @Nullable Rivals rivals;
  private final Meter meter;
  private final Lookahead lookahead;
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
    this.rivals = rivals.isEmpty() ? null : new Rivals(cursor, rivals, meter);
    this.takesRanges = takesRanges;
    this.meter = meter;
    this.lookahead = new Lookahead(cursor.adjacency);
  }

  @Override
  public boolean push(long weight) {
    int node = (int) source.bits;
    int from = offsets[node];
    int to = offsets[node + 1];
    meter.tick(SEARCH_STEPS);
    lookahead.noteUse();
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
    cursor.enter(node);
    return rivals == null
        ? ranges.take(from, to, weight)
        : rivals.takeOthers(ranges, from, to, weight);
  }

  /** Closing a ring is an intersection of two lists, which starts from the shorter. */
  @Override
  public Cursor.@Nullable Taker taker(Cursor earlier) {
    Between own = between;
    if (own == null || !earlier.node.equals(target) || earlier.node.equals(source)) {
      return null;
    }
    return (from, to, weight) -> {
      int node = (int) source.bits;
      if (earlier.adjacency.byTarget
          && !earlier.isReordered()
          && (long) cursor.adjacency.degree(node) * SEARCH_STEPS < to - from) {
        return fromOwnSide(earlier, from, to, weight);
      }
      boolean marked = own.expect(node, to - from);
      meter.tick(to - from);
      for (int entry = from; entry < to; entry++) {
        if (!marked || own.has(earlier.target(entry))) {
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

  /** Has its lists read ahead by the step that binds its source. */
  public void lookAhead() {
    source.lookaheads = Stream.concat(source.lookaheads.stream(), Stream.of(lookahead)).toList();
  }

  /** Its ranges must be sorted by the sort's first key. */
  public void takeBestFirst(Sort sort) {
    ranking = sort;
  }

  private Cursor.Taker findTaker() {
    taker =
        ranking != null
            ? ranking.bestFirst(cursor, next)
            : takesRanges ? next.takerOrEach(cursor, meter) : next.each(cursor, meter);
    return taker;
  }
}
