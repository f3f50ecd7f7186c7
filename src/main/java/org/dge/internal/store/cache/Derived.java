package org.dge.internal.store.cache;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.graph.Graph;
import org.jspecify.annotations.Nullable;

/**
 * What whole queries have built from one cached graph and its columns, such as the lists of one
 * type's relationships. None of it depends on a query's values. Thread-safe.
 */
public final class Derived {
  /** {@code basis} is what it was built from. */
  private record Item(List<Object> basis, Object structure, long bytes) {}

  private final Map<Object, Item> items = new HashMap<>();
  private @Nullable Graph graph;
  private long bytes;

  public synchronized boolean isOf(Graph other) {
    return other.equals(graph);
  }

  public synchronized @Nullable Object get(Graph of, Object key, List<Object> basis) {
    Item item = isOf(of) ? items.get(key) : null;
    return item != null && item.basis.equals(basis) ? item.structure : null;
  }

  public synchronized void put(
      Graph of, Object key, List<Object> basis, Object structure, long size) {
    if (!isOf(of)) {
      clear();
      graph = of;
    }
    Item old = items.put(key, new Item(basis, structure, size));
    bytes += size - (old == null ? 0 : old.bytes);
  }

  synchronized long bytes() {
    return bytes;
  }

  synchronized void clear() {
    items.clear();
    graph = null;
    bytes = 0;
  }
}
