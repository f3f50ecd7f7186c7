package org.dge.internal.store.cache;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.dge.internal.column.Column;
import org.dge.internal.column.Order;
import org.dge.internal.store.kernel.PropertyKey;
import org.jspecify.annotations.Nullable;

/**
 * The cached columns of a snapshot and of all that are refreshed from it, since those keep its
 * numbers. A column catches up when it is next asked for, by a user who may read it.
 */
public final class Columns {
  /**
   * A column with its orders.
   *
   * @param asOf as for a {@link Snapshot}
   */
  public record Version(Column column, long asOf, Map<Order.Subject, Order> orders) {
    public long bytes() {
      return column.bytes() + orders.values().stream().mapToLong(Order::bytes).sum();
    }
  }

  /** The place of one column. Whoever loads or refreshes it holds the lock. */
  public static final class Place {
    public final ReentrantLock lock = new ReentrantLock();

    /** What calls have read from the store, and scanned, for want of the column and of an order. */
    public final AtomicLong storeReads = new AtomicLong();

    public final AtomicLong unsortedSteps = new AtomicLong();
    public volatile @Nullable Version version;
  }

  private final Map<PropertyKey, Place> places = new ConcurrentHashMap<>();

  public final Derived derived = new Derived();

  public Place place(PropertyKey key) {
    return places.computeIfAbsent(key, unused -> new Place());
  }

  public List<PropertyKey> keys() {
    return places.keySet().stream().filter(key -> place(key).version != null).toList();
  }

  long bytes() {
    long bytes = derived.bytes();
    for (Place place : places.values()) {
      Version version = place.version;
      bytes += version == null ? 0 : version.bytes();
    }
    return bytes;
  }

  /** Drops all columns but one. */
  void keepOnly(@Nullable Place kept) {
    derived.clear();
    places.values().stream()
        .filter(place -> !place.equals(kept))
        .forEach(place -> place.version = null);
  }
}
