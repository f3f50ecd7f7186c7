package org.dge.internal.store.cache;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.dge.internal.store.kernel.Scope;
import org.jspecify.annotations.Nullable;

/**
 * The snapshots of all databases on a server, within a byte budget. The least recently used go. The
 * {@link Shelf} has what they leave of the budget.
 */
public final class SnapshotCache {
  /** A wider snapshot serves a call only if it costs about what the call's own would. */
  private static final int WIDER_FACTOR = 2;

  final Shelf shelf;
  private final long budget;
  private final List<Entry> entries = new ArrayList<>();
  private long clock;

  /** The place of one snapshot. Whoever builds or refreshes it holds the lock, and others wait. */
  public static final class Entry {
    final DatabaseState database;
    public final Scope scope;
    public final ReentrantLock lock = new ReentrantLock();
    public volatile @Nullable Snapshot snapshot;
    private long lastUsed;
    private long bytes;

    private Entry(DatabaseState database, Scope scope) {
      this.database = database;
      this.scope = scope;
    }

    private long graphBytes() {
      Snapshot held = snapshot;
      return held == null ? 0 : held.graph().bytes();
    }
  }

  SnapshotCache(long budget) {
    this.budget = budget;
    this.shelf = new Shelf(budget);
  }

  public boolean isEnabled() {
    return budget > 0;
  }

  /** Whether it has a snapshot that covers the scope, however old. */
  public boolean holds(DatabaseState database, Scope scope) {
    Entry known = narrowestCovering(database, scope);
    return known != null && known.snapshot != null;
  }

  /** The entry for the scope, which may be new and empty. */
  public Entry entryFor(DatabaseState database, Scope scope, LongSupplier ownBytes) {
    Entry known = narrowestCovering(database, scope);
    boolean serves =
        known != null
            && (known.scope.equals(scope)
                || known.graphBytes() <= WIDER_FACTOR * ownBytes.getAsLong());
    return known != null && serves ? known : add(database, scope);
  }

  /** Returns whether the cache now holds the snapshot. */
  public synchronized boolean put(Entry entry, Snapshot snapshot) {
    if (!entries.contains(entry) || entry.database.stopped || snapshot.graph().bytes() > budget) {
      remove(entry);
      return false;
    }
    if (snapshot.bytes() > budget) {
      snapshot.columns().keepOnly(null);
    }
    keep(entry, snapshot);
    return true;
  }

  /** Takes note of a new or grown column. Returns whether the cache now holds it. */
  public synchronized boolean put(Columns columns, Columns.Place grown) {
    for (Entry entry : entries) {
      Snapshot snapshot = entry.snapshot;
      if (snapshot != null && snapshot.columns().equals(columns)) {
        Columns.Version version = grown.version;
        if (version == null || snapshot.graph().bytes() + version.bytes() > budget) {
          grown.version = null;
        } else if (snapshot.bytes() > budget) {
          columns.keepOnly(grown);
        }
        keep(entry, snapshot);
        return grown.version != null;
      }
    }
    return false;
  }

  /** Takes note of what has been derived from a snapshot. Returns whether the cache holds it. */
  public synchronized boolean putDerived(Snapshot source) {
    for (Entry entry : entries) {
      Snapshot snapshot = entry.snapshot;
      if (snapshot != null && snapshot.columns().equals(source.columns())) {
        boolean fits = snapshot.bytes() <= budget && snapshot.graph().equals(source.graph());
        if (!fits) {
          snapshot.columns().derived.clear();
        }
        keep(entry, snapshot);
        return fits;
      }
    }
    return false;
  }

  /** The snapshot that a call with this scope would most likely get, however old, or null. */
  public @Nullable Snapshot covering(DatabaseState database, Scope scope) {
    Entry known = narrowestCovering(database, scope);
    return known == null ? null : known.snapshot;
  }

  private void keep(Entry entry, Snapshot snapshot) {
    setSnapshot(entry, snapshot);
    entry.lastUsed = ++clock;
    while (room() < 0) {
      evictOldest();
    }
    shelf.shrinkTo(room());
  }

  synchronized void shelve(Shelf.Key key, Object item, long bytes) {
    if (!key.database().stopped) {
      shelf.put(key, item, bytes);
      shelf.shrinkTo(isEnabled() ? room() : Long.MAX_VALUE);
    }
  }

  /** What the snapshots leave of the budget. */
  private long room() {
    long room = budget;
    for (Entry entry : entries) {
      room -= entry.bytes;
    }
    return room;
  }

  /** Lets go of an outdated snapshot, so that its successor has room. */
  public synchronized void empty(Entry entry) {
    setSnapshot(entry, null);
  }

  public synchronized void removeIfEmpty(Entry entry) {
    if (entry.snapshot == null && !entry.lock.isLocked() && !entry.lock.hasQueuedThreads()) {
      remove(entry);
    }
  }

  /** Evicts a snapshot, or else all that is on the shelf. Returns whether there was anything. */
  public synchronized boolean evictOldest() {
    Entry oldest =
        entries.stream()
            .filter(entry -> entry.snapshot != null)
            .min(Comparator.comparingLong(entry -> entry.lastUsed))
            .orElse(null);
    if (oldest != null) {
      remove(oldest);
    }
    return oldest != null || shelf.shrinkTo(0);
  }

  public synchronized List<Snapshot> list(DatabaseState database) {
    List<Snapshot> snapshots = new ArrayList<>();
    for (Entry entry : entries) {
      Snapshot snapshot = entry.snapshot;
      if (entry.database.equals(database) && snapshot != null) {
        snapshots.add(snapshot);
      }
    }
    return snapshots;
  }

  public synchronized long drop(DatabaseState database) {
    long freed = shelf.drop(database);
    for (Entry entry : List.copyOf(entries)) {
      if (entry.database.equals(database)) {
        freed += entry.bytes;
        remove(entry);
      }
    }
    return freed;
  }

  private synchronized @Nullable Entry narrowestCovering(DatabaseState database, Scope scope) {
    Entry best = null;
    for (Entry entry : entries) {
      if (entry.database.equals(database) && entry.scope.covers(scope)) {
        if (entry.scope.equals(scope)) {
          best = entry;
          break;
        }
        best =
            entry.snapshot != null && (best == null || entry.graphBytes() < best.graphBytes())
                ? entry
                : best;
      }
    }
    if (best != null) {
      best.lastUsed = ++clock;
    }
    return best;
  }

  private synchronized Entry add(DatabaseState database, Scope scope) {
    for (Entry entry : entries) {
      if (entry.database.equals(database) && entry.scope.equals(scope)) {
        return entry;
      }
    }
    Entry entry = new Entry(database, scope);
    entries.add(entry);
    database.listen(true);
    return entry;
  }

  private void remove(Entry entry) {
    setSnapshot(entry, null);
    entries.remove(entry);
    entry.database.listen(
        entries.stream().anyMatch(other -> other.database.equals(entry.database)));
  }

  private static void setSnapshot(Entry entry, @Nullable Snapshot snapshot) {
    long before = entry.bytes;
    entry.snapshot = snapshot;
    entry.bytes = snapshot == null ? 0 : snapshot.bytes();
    Heap.add(entry.bytes - before);
  }
}
