package org.dge.internal.engine.sets.filter;

import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.sets.SparseBitSet;

/** The nodes that each vertex may still take. */
public final class Candidates {
  private final int nodeRange;
  private final Meter meter;
  private final int[][] nodes;
  private final SparseBitSet[] members;
  private int exhaustedVertex = -1;

  public Candidates(QueryGraph query, Meter meter) {
    this.nodeRange = query.graph().nodeRange();
    this.meter = meter;
    this.nodes = new int[query.size()][];
    this.members = new SparseBitSet[query.size()];
    Arrays.fill(nodes, new int[0]);
    Arrays.fill(members, new SparseBitSet(nodeRange, meter));
  }

  /** Starts a vertex off with these nodes, which must ascend. */
  public void seed(int vertex, int[] ascending) {
    seed(vertex, ascending, ascending.length);
  }

  void seed(int vertex, int[] ascending, int count) {
    SparseBitSet set = new SparseBitSet(nodeRange, meter);
    set.addAscending(ascending, count);
    seed(vertex, ascending, set);
  }

  void seed(int vertex, int[] ascending, SparseBitSet set) {
    nodes[vertex] = ascending;
    members[vertex] = set;
    noteSize(vertex);
  }

  void noteSize(int vertex) {
    if (size(vertex) == 0 && exhaustedVertex < 0) {
      exhaustedVertex = vertex;
    }
  }

  public int size(int vertex) {
    return members[vertex].size();
  }

  /** The sum of the sizes for a set of vertices, in a pattern of at most 64. */
  long total(long vertices) {
    long total = 0;
    for (int vertex = 0; vertex < members.length; vertex++) {
      total += (vertices >>> vertex & 1) * size(vertex);
    }
    return total;
  }

  /** The candidates, ascending, in the first {@link #size} places. */
  public int[] nodes(int vertex) {
    return nodes[vertex];
  }

  public SparseBitSet members(int vertex) {
    return members[vertex];
  }

  /** Whether some vertex has no candidate. The filter stops there, as nothing can match. */
  public boolean exhausted() {
    return exhaustedVertex >= 0;
  }

  public int exhaustedVertex() {
    return exhaustedVertex;
  }
}
