package org.dge.internal.query.data;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A transaction belongs to one thread, so whatever reads the store goes through here. */
public interface Host {
  <T extends @Nullable Object> T onCallersThread(Supplier<T> work);
}
