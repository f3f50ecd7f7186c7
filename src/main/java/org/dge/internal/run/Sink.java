package org.dge.internal.run;

import org.dge.internal.control.Meter;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Starts;

/**
 * Takes matches in bulk: it looks only at what its {@link Wanted} reads. Counts follow {@link
 * Counts}.
 */
public interface Sink {
  /** Takes so many matches that agree with this one. Returns whether it wants more that do. */
  boolean add(Binding match, long count);

  /** Whether it wants any match that agrees with this partial one. */
  default boolean wants(Binding match) {
    return true;
  }

  /** How many more matches it wants of any one kind. */
  long limit();

  /** Says that the matches with one node at this vertex will come in a row, and to one fork. */
  default void comesInRuns(int vertex, Starts starts) {}

  /** False if only the caller's thread may give it matches. */
  default boolean forks() {
    return true;
  }

  /** A sink for another thread, which {@link #join} takes back. */
  Sink fork(Meter meter);

  void join(Sink forked);
}
