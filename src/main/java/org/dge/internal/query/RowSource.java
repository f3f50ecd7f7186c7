package org.dge.internal.query;

import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** Rows that are made as they are asked for, on the caller's thread. */
interface RowSource extends AutoCloseable {
  /** Null at the end. */
  AnyValue @Nullable [] next();

  /** Whether a row is waiting, so that {@link #next} will read nothing and run nothing. */
  boolean isReady();

  @Override
  void close();
}
