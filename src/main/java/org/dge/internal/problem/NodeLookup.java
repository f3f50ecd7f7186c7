package org.dge.internal.problem;

import it.unimi.dsi.fastutil.longs.LongList;
import org.dge.internal.graph.Graph;

/** An index's answer, read piece by piece: every node that a vertex can take, and maybe more. */
public interface NodeLookup extends AutoCloseable {
  /** Reads until {@code total} nodes are known in all; returns whether there are no more. */
  boolean readUpTo(long total);

  /** The store ids of the nodes read so far. */
  LongList ids();

  /** Those that the graph has, ascending. */
  default int[] nodes(Graph graph) {
    return graph.findAll(ids());
  }

  @Override
  void close();
}
