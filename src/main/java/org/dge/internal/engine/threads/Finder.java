package org.dge.internal.engine.threads;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.dge.internal.problem.Statistics;
import org.jspecify.annotations.Nullable;

/** One thread's search for matches, each of which it writes as a row of numbers. */
public interface Finder {
  /** Begins a part that another thread gave away, or with null, this thread's own. */
  void start(@Nullable Task task);

  /** Moves to the next match; false if there is none. */
  boolean next();

  /** Appends the current match. */
  void writeMatch(IntArrayList row);

  Statistics statistics();
}
