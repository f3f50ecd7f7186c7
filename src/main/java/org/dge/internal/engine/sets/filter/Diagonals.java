package org.dge.internal.engine.sets.filter;

import java.util.ArrayList;
import java.util.List;
import org.dge.internal.engine.sets.query.QueryGraph;

/**
 * The pairs of vertices that face each other across a triangle or a four-node ring. Their nodes
 * need as many common neighbours as they have, which few pairs in a sparse graph do.
 *
 * <p>Sets of vertices are single words, so the pattern must have at most 64.
 */
public final class Diagonals {
  /**
   * One direction of a pair.
   *
   * @param middles the common neighbours
   */
  public record Diagonal(int index, int from, int to, long middles, boolean adjacent) {
    /** The index of the same pair in the other direction. */
    public int reverseIndex() {
      return index ^ 1;
    }
  }

  private final List<List<Diagonal>> byVertex = new ArrayList<>();
  private int count;
  private long ends;

  Diagonals(QueryGraph query) {
    long[] neighbours = new long[query.size()];
    for (int vertex = 0; vertex < neighbours.length; vertex++) {
      byVertex.add(new ArrayList<>());
      for (int neighbour : query.neighbours(vertex)) {
        neighbours[vertex] |= 1L << neighbour;
      }
      for (int other = 0; other < vertex; other++) {
        long middles = neighbours[vertex] & neighbours[other];
        boolean adjacent = (neighbours[vertex] >>> other & 1) != 0;
        if (Long.bitCount(middles) >= (adjacent ? 1 : 2)) {
          byVertex.get(vertex).add(new Diagonal(count++, vertex, other, middles, adjacent));
          byVertex.get(other).add(new Diagonal(count++, other, vertex, middles, adjacent));
          ends |= 1L << vertex | 1L << other;
        }
      }
    }
  }

  public int count() {
    return count;
  }

  public Diagonal[] from(int vertex) {
    return byVertex.get(vertex).toArray(new Diagonal[0]);
  }

  int vertexCount() {
    return byVertex.size();
  }

  /** The vertices that have a diagonal. Every middle is one of them. */
  long ends() {
    return ends;
  }
}
