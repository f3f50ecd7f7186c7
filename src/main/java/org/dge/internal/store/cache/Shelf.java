package org.dge.internal.store.cache;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.objects.Object2ObjectLinkedOpenHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The plans and other small items of all databases on a server. The least recently used go. */
final class Shelf {
  private static final int BUDGET_PART = 8;
  private static final long MOST_BYTES = 32 << 20;

  /** A call without a snapshot plans several times, so it needs its plans most. */
  private static final long BYTES_WITH_CACHE_OFF = 1 << 20;

  private static final int ITEM_PART = 4;
  private static final long LARGEST_ITEM = 1 << 19;
  private static final int BYTES_PER_SLOT = 96;

  private final long capacity;
  private final Object2ObjectLinkedOpenHashMap<Key, Slot> slots =
      new Object2ObjectLinkedOpenHashMap<>();
  private long bytes;

  record Key(DatabaseState database, Object own) {}

  private record Slot(Object item, long bytes) {}

  /** {@code budget} is the whole cache's. */
  Shelf(long budget) {
    this.capacity = budget == 0 ? BYTES_WITH_CACHE_OFF : Math.min(MOST_BYTES, budget / BUDGET_PART);
  }

  long largestItem() {
    return Math.min(LARGEST_ITEM, capacity / ITEM_PART);
  }

  synchronized @Nullable Object get(Key key) {
    Slot slot = slots.getAndMoveToLast(key);
    return slot == null ? null : slot.item;
  }

  synchronized void put(Key key, Object item, long itemBytes) {
    Slot old = slots.putAndMoveToLast(key, new Slot(item, itemBytes + BYTES_PER_SLOT));
    charge(itemBytes + BYTES_PER_SLOT - (old == null ? 0 : old.bytes));
    shrinkTo(capacity);
  }

  /** Returns whether anything had to go. */
  synchronized boolean shrinkTo(long room) {
    long before = bytes;
    while (bytes > room && !slots.isEmpty()) {
      charge(-slots.removeFirst().bytes);
    }
    return bytes < before;
  }

  /** Returns the bytes freed. */
  synchronized long drop(DatabaseState database) {
    long before = bytes;
    for (Key key : List.copyOf(slots.keySet())) {
      if (key.database.equals(database)) {
        charge(-requireNonNull(slots.remove(key)).bytes);
      }
    }
    return before - bytes;
  }

  private void charge(long more) {
    bytes += more;
    Heap.add(more);
  }
}
