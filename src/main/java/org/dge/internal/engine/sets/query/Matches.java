package org.dge.internal.engine.sets.query;

import org.dge.internal.problem.Statistics;

/** Node mappings, found on demand. */
public interface Matches extends AutoCloseable {
  /** Writes the next mapping's node for each vertex; false if there is none. */
  boolean next(int[] nodes);

  /** The work done so far on the caller's thread. */
  default Statistics statistics() {
    return Statistics.NONE;
  }

  @Override
  void close();
}
