package org.dge.internal.query;

/** An index's answer, read piece by piece: every node that a vertex can take, and maybe more. */
public interface NodeLookup extends AutoCloseable {
  /** Reads until {@code total} nodes are known in all; returns whether there are no more. */
  boolean readUpTo(long total);

  int[] nodes();

  @Override
  void close();
}
