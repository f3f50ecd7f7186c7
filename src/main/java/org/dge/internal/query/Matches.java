package org.dge.internal.query;

/** Node mappings, found on demand. */
public interface Matches extends AutoCloseable {
  /** Writes the next mapping's node for each vertex; false if there is none. */
  boolean next(int[] nodes);

  @Override
  void close();
}
