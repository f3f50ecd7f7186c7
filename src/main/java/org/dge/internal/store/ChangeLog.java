package org.dge.internal.store;

import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.dge.internal.control.Meter;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.internal.event.InternalTransactionEventListener;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;

/**
 * The changes of recent commits, by transaction id. It only helps snapshots catch up: whatever it
 * misses shows as a gap and causes a rebuild, so it can swallow every failure of its own.
 */
final class ChangeLog
    extends InternalTransactionEventListener.Adapter<@Nullable ReadableTransactionState> {
  private static final long MOST_PER_COMMIT = 1 << 17;
  private static final long MOST_WORDS = 1 << 21;
  private static final int WORDS_PER_COMMIT = 32;
  private static final long PATIENCE_NANOS = 250_000_000;
  private static final long PAUSE_NANOS = 100_000;

  private final AtomicInteger committing = new AtomicInteger();

  /** Empty for a commit that was too large to keep. */
  private final Long2ObjectLinkedOpenHashMap<Optional<Changes>> commits =
      new Long2ObjectLinkedOpenHashMap<>();

  private long words;
  private long forgottenUpTo;

  @Override
  public @Nullable ReadableTransactionState beforeCommit(
      TransactionData data, KernelTransaction transaction, GraphDatabaseService database) {
    try {
      ReadableTransactionState state = ((TxStateHolder) transaction).txState();
      committing.incrementAndGet();
      return state;
    } catch (RuntimeException | LinkageError gap) {
      return null;
    }
  }

  @Override
  public void afterCommit(
      TransactionData data,
      @Nullable ReadableTransactionState state,
      GraphDatabaseService database) {
    if (state == null) {
      return;
    }
    try {
      record(data.getTransactionId(), Optional.ofNullable(Changes.of(state, MOST_PER_COMMIT)));
    } catch (RuntimeException | LinkageError | OutOfMemoryError gap) {
      // The next call finds this commit missing.
    } finally {
      committing.decrementAndGet();
    }
  }

  @Override
  public void afterRollback(
      TransactionData data,
      @Nullable ReadableTransactionState state,
      GraphDatabaseService database) {
    if (state != null) {
      committing.decrementAndGet();
    }
  }

  /** The changes of the commits after {@code from} up to {@code to}, or null if any is missing. */
  @Nullable List<Changes> between(long from, long to, Meter meter) {
    List<Changes> all = new ArrayList<>();
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    long id = from + 1;
    while (id <= to) {
      // A commit has its id a moment before it is recorded.
      boolean mayStillCome = committing.get() > 0;
      Optional<Changes> changes = find(id);
      if (changes == null && mayStillCome && System.nanoTime() - deadline < 0) {
        meter.check();
        LockSupport.parkNanos(PAUSE_NANOS);
      } else if (changes == null || changes.isEmpty()) {
        return null;
      } else {
        all.add(changes.get());
        id++;
      }
    }
    return all;
  }

  synchronized void clear() {
    commits.clear();
    commits.trim();
    words = 0;
  }

  @SuppressWarnings({"NullableOptional", "OptionalAssignedToNull"})
  private synchronized @Nullable Optional<Changes> find(long id) {
    return commits.getOrDefault(id, id <= forgottenUpTo ? Optional.empty() : null);
  }

  private synchronized void record(long id, Optional<Changes> changes) {
    commits.put(id, changes);
    words += weight(changes);
    while (words > MOST_WORDS) {
      forgottenUpTo = Math.max(forgottenUpTo, commits.firstLongKey());
      words -= weight(commits.removeFirst());
    }
  }

  private static long weight(Optional<Changes> changes) {
    return WORDS_PER_COMMIT + changes.map(Changes::size).orElse(0L);
  }
}
