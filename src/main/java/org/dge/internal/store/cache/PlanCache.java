package org.dge.internal.store.cache;

import org.jspecify.annotations.Nullable;

/**
 * What calls on one database have worked out and may use again, such as plans. It never holds an
 * answer. What it holds is charged to the cache's budget, by its real size. Thread-safe.
 */
public final class PlanCache {
  private final DatabaseState database;

  PlanCache(DatabaseState database) {
    this.database = database;
  }

  public <T> @Nullable T get(Object key, Class<T> type) {
    return type.cast(database.server.cache.shelf.get(new Shelf.Key(database, key)));
  }

  /**
   * Keeps the item, unless it and its key are too large. The least recently used make room. Neither
   * may grow afterwards.
   */
  public void put(Object key, Object item) {
    SnapshotCache cache = database.server.cache;
    long most = cache.shelf.largestItem();
    long bytes = HeapSize.upTo(most, key, item);
    if (bytes <= most) {
      cache.shelve(new Shelf.Key(database, key), item, bytes);
    }
  }
}
