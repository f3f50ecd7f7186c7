package org.dge.internal.engine.sets.query;

import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Edge;
import org.jspecify.annotations.Nullable;

/** A test on some of a match's elements. It must answer alike whenever it sees the same ones. */
public interface Condition {
  /** The vertices that it reads, and the ends of its edges, ascending. */
  int[] vertices();

  int[] edges();

  boolean holds(Binding binding);

  /** If all that it asks is that no such relationship joins two vertices, that edge. */
  default @Nullable Edge absentEdge() {
    return null;
  }

  /** Whether testing is slow until the host has seen the candidates and read ahead for them. */
  default boolean needsReadAhead() {
    return false;
  }
}
