package org.dge.internal.store;

import it.unimi.dsi.fastutil.objects.Object2ObjectLinkedOpenHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What calls on one database have worked out and may use again, such as plans. It never holds an
 * answer. Thread-safe.
 */
public final class Kept {
  /** Callers keep only things of some kilobytes, so this bounds the heap that they take. */
  private static final int MOST = 256;

  private final Object2ObjectLinkedOpenHashMap<Object, Object> items =
      new Object2ObjectLinkedOpenHashMap<>();

  public synchronized <T> @Nullable T get(Object key, Class<T> type) {
    return type.cast(items.getAndMoveToLast(key));
  }

  /** The least recently used makes room. */
  public synchronized void put(Object key, Object item) {
    items.putAndMoveToLast(key, item);
    if (items.size() > MOST) {
      items.removeFirst();
    }
  }

  synchronized void clear() {
    items.clear();
  }
}
