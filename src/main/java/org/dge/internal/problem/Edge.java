package org.dge.internal.problem;

import org.dge.internal.graph.Kinds;

/**
 * A pattern relationship.
 *
 * @param fromStart for each kind, whether an entry of the start node fits
 * @param fromEnd the same for an entry of the end node
 */
@SuppressWarnings("ArrayRecordComponent")
public record Edge(int start, int end, boolean[] fromStart, boolean[] fromEnd) {
  /** {@code types} says for each type whether it fits. */
  public static Edge of(int start, int end, boolean[] types, boolean directed) {
    boolean[] fromStart = new boolean[types.length * 2];
    boolean[] fromEnd = new boolean[types.length * 2];
    for (int kind = 0; kind < fromStart.length; kind++) {
      fromStart[kind] = types[Kinds.type(kind)] && (!directed || Kinds.isOutgoing(kind));
      fromEnd[Kinds.reversed(kind)] = fromStart[kind];
    }
    return new Edge(start, end, fromStart, fromEnd);
  }

  public boolean[] kindsFrom(int vertex) {
    return vertex == start ? fromStart : fromEnd;
  }
}
