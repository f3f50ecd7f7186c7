package org.dge.internal.engine.walk.prune;

import org.dge.internal.column.Column;
import org.dge.internal.column.Order;
import org.dge.internal.column.Sheet;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.walk.WalkStack;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.graph.WholeGraph;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Slope;
import org.dge.internal.sets.Bits;
import org.jspecify.annotations.Nullable;

/**
 * One pass over all nodes, in the order of memory, that marks the candidates with a partner in a
 * {@link Join}.
 */
final class JoinPass {
  /** A candidate with more partners by the sorted tie passes, whatever the second says. */
  private static final int MOST_TRIED = 32;

  private final Graph graph;
  private final Meter meter;
  private final boolean onNode;
  private final Order ownOrder;
  private final Order laterOrder;
  private final @Nullable Band sorted;
  private final @Nullable Band also;
  private final long[] marks;

  // The second tie's keys at one node.
  private double[] ownKeys = {};
  private double[] laterKeys = {};

  /** A {@link Join.Tie} with this call's numbers. */
  private record Band(Column own, Column later, boolean laterOnNode, Slope lower, Slope upper) {
    static @Nullable Band of(Join.@Nullable Tie tie, PlanArguments arguments) {
      Slope lower = tie == null ? null : arguments.slope(tie.lower());
      Slope upper = tie == null ? null : arguments.slope(tie.upper());
      return tie == null || lower == null || upper == null
          ? null
          : new Band(
              arguments.column(tie.column()).column(),
              arguments.column(tie.range().column()).column(),
              tie.range().onNode(),
              lower,
              upper);
    }
  }

  JoinPass(Join join, WalkStack walk, WholeGraph whole) {
    this.graph = whole.graph();
    this.meter = walk.meter;
    this.onNode = join.isOnNode();
    this.ownOrder = walk.loaded.order(join.own());
    this.laterOrder = walk.loaded.order(join.later());
    this.sorted = Band.of(join.sorted(), walk.loaded.arguments);
    this.also = Band.of(join.also(), walk.loaded.arguments);
    this.marks = meter.longs(Bits.wordsFor(onNode ? graph.nodeRange() : graph.relationshipRange()));
  }

  long[] mark() {
    for (int node = 0; node < graph.nodeRange(); node++) {
      Page page = graph.page(node);
      Sheet own = ownOrder.sheet(node, page);
      Sheet later = laterOrder.sheet(node, page);
      if (own == null || later == null || sorted == null) {
        for (int entry = page.start(node); entry < page.end(node); entry++) {
          Bits.add(marks, onNode ? page.neighbour(entry) : page.relationship(entry));
        }
      } else if (later.start(node) < later.end(node)) {
        if (also != null) {
          ownKeys = keys(own, node, also.own, onNode, ownKeys);
          laterKeys = keys(later, node, also.later, also.laterOnNode, laterKeys);
        }
        markPartnered(node, own, later, sorted.lower, sorted.upper);
      }
      meter.tick(4 + page.end(node) - page.start(node));
    }
    return marks;
  }

  /** A loop of its own lets the processor wait for many keys at once. */
  private double[] keys(Sheet sheet, int node, Column column, boolean ofNeighbour, double[] room) {
    int start = sheet.start(node);
    int count = sheet.end(node) - start;
    if (room.length < count) {
      meter.reserve((long) (count - room.length) * Double.BYTES);
      room = new double[count];
    }
    for (int i = 0; i < count; i++) {
      room[i] =
          column.key(ofNeighbour ? sheet.neighbour(start + i) : sheet.relationship(start + i));
    }
    return room;
  }

  /** A stray on either side is in every range. */
  private void markPartnered(int node, Sheet own, Sheet later, Slope lower, Slope upper) {
    int start = later.start(node);
    int end = later.end(node);
    boolean hasStray = later.key(start) == Double.NEGATIVE_INFINITY;
    int nearest = start;
    double before = Double.NEGATIVE_INFINITY;
    for (int first = own.start(node), item = first, last = own.end(node); item < last; item++) {
      double key = own.key(item);
      double low = lower.lower(key);
      double high = upper.upper(key);
      nearest = low >= before ? nearest : start;
      before = low;
      while (nearest < end && later.key(nearest) < low) {
        nearest++;
      }
      int partner =
          also == null
              ? nearest
              : skipUntied(also, ownKeys[item - first], later, start, nearest, end, high);
      boolean fails =
          (partner == end || later.key(partner) > high) && Double.isFinite(low) && !hasStray;
      int owner = onNode ? own.neighbour(item) : own.relationship(item);
      marks[owner >>> 6] |= (fails ? 0L : 1L) << owner;
    }
  }

  /** Moves past the partners that the second tie rules out. */
  private int skipUntied(
      Band tie, double key, Sheet later, int start, int from, int end, double high) {
    double least = tie.lower.lower(key);
    double most = tie.upper.upper(key);
    int partner = from;
    for (int stop = Double.isFinite(key) ? Math.min(end, from + MOST_TRIED) : from;
        partner < stop && later.key(partner) <= high;
        partner++) {
      double other = laterKeys[partner - start];
      if (!(other < least || other > most) || other == Double.NEGATIVE_INFINITY) {
        break;
      }
    }
    return partner;
  }
}
