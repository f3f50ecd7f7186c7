package org.dge.internal.engine.sets.search;

import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.sets.Bits;

/** The static order of RI (Bonnici et al., 2013), which the paper's searches follow. */
final class RiOrder {
  private final QueryGraph query;
  private final long[][] neighbours;
  private final long[] ordered;
  private final int[] orderedNeighbours;

  private RiOrder(QueryGraph query) {
    this.query = query;
    this.ordered = new long[Bits.wordsFor(query.size())];
    this.orderedNeighbours = new int[query.size()];
    this.neighbours = new long[query.size()][ordered.length];
    for (int vertex = 0; vertex < query.size(); vertex++) {
      for (int neighbour : query.neighbours(vertex)) {
        Bits.add(neighbours[vertex], neighbour);
      }
    }
  }

  static int[] of(QueryGraph query, Meter meter) {
    RiOrder state = new RiOrder(query);
    int[] order = new int[query.size()];
    for (int position = 0; position < order.length; position++) {
      order[position] = state.best(meter);
      Bits.add(state.ordered, order[position]);
      for (int neighbour : query.neighbours(order[position])) {
        state.orderedNeighbours[neighbour]++;
      }
    }
    return order;
  }

  private int best(Meter meter) {
    int most = 0;
    for (int vertex = 0; vertex < query.size(); vertex++) {
      most = Bits.has(ordered, vertex) ? most : Math.max(most, orderedNeighbours[vertex]);
    }
    int best = -1;
    long bestScore = -1;
    long[] reached = new long[ordered.length];
    for (int vertex = 0; vertex < query.size(); vertex++) {
      if (!Bits.has(ordered, vertex) && orderedNeighbours[vertex] == most) {
        long score = tieBreak(vertex, reached);
        if (score > bestScore) {
          best = vertex;
          bestScore = score;
        }
        meter.tick(reached.length * (1 + query.neighbours(vertex).length));
      }
    }
    return best;
  }

  /** Ordered vertices that share an unordered neighbour, then neighbours that touch none. */
  private long tieBreak(int vertex, long[] reached) {
    Bits.clear(reached);
    int untouched = 0;
    for (int neighbour : query.neighbours(vertex)) {
      if (!Bits.has(ordered, neighbour)) {
        Bits.addAll(reached, neighbours[neighbour]);
        untouched += orderedNeighbours[neighbour] == 0 ? 1 : 0;
      }
    }
    long sharing = 0;
    for (int word = 0; word < reached.length; word++) {
      sharing += Long.bitCount(reached[word] & ordered[word]);
    }
    return sharing << Integer.SIZE | untouched;
  }
}
