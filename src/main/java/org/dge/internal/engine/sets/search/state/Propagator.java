package org.dge.internal.engine.sets.search.state;

/** Carries an assignment further than to its neighbours, and takes that back with it. */
public interface Propagator {
  /** Narrows as every thread would. Returns a vertex with no slot left, or -1. */
  int narrowAlike(int vertex);

  /** Narrows by what this thread has found to pay. Returns a vertex with no slot left, or -1. */
  int narrowFurther(int vertex);

  /** Notes an assignment, before anything is narrowed for it. */
  void mark(int vertex);

  void undo(int vertex);

  /** The vertices that its narrowing of this one depends on, as bits. */
  long culprits(int vertex);
}
