package org.dge.internal.query.data;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** A transaction belongs to one thread, so whatever reads the store goes through here. */
public interface Host {
  <T extends @Nullable Object> T onCallersThread(Supplier<T> work);

  /** The one value of a query that reads no data, in the call's version of Cypher. */
  AnyValue evaluate(String query);
}
