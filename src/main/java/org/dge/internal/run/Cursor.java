package org.dge.internal.run;

import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Statistics;
import org.jspecify.annotations.Nullable;

/** Matches, found on demand. For the caller's thread. */
public interface Cursor extends AutoCloseable {
  Cursor EMPTY = () -> null;

  /** The next match, which the call after may overwrite, or null if there is none. */
  @Nullable Binding next();

  /** The work done so far on the caller's thread. */
  default Statistics statistics() {
    return Statistics.NONE;
  }

  @Override
  default void close() {}
}
