package org.dge.internal.store.cache;

import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.dge.internal.control.Meter;
import org.dge.internal.store.kernel.Changes;
import org.jspecify.annotations.Nullable;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.impl.api.KernelTransactions;
import org.neo4j.kernel.impl.query.TransactionExecutionMonitor;
import org.neo4j.storageengine.api.TransactionId;
import org.neo4j.storageengine.api.TransactionIdStore;

/**
 * The changes of recent commits, by transaction id. It only helps snapshots catch up: whatever it
 * misses shows as a gap and causes a rebuild, so it can swallow every failure of its own.
 *
 * <p>It hears of commits as a monitor. A transaction event listener would make Neo4j load the old
 * values of all that a commit changes, and charge the commit for them.
 */
public final class ChangeLog implements TransactionExecutionMonitor {
  private static final long MOST_PER_COMMIT = 1 << 17;
  private static final long MOST_WORDS = 1 << 21;
  private static final int WORDS_PER_COMMIT = 32;
  private static final long PATIENCE_NANOS = 250_000_000;
  private static final long PAUSE_NANOS = 100_000;

  private final String database;
  private final KernelTransactions transactions;
  private final TransactionIdStore ids;

  /** Empty for a commit that was too large to keep. */
  private final Long2ObjectLinkedOpenHashMap<Optional<Changes>> commits =
      new Long2ObjectLinkedOpenHashMap<>();

  private long words;
  private long forgottenUpTo;

  ChangeLog(String database, KernelTransactions transactions, TransactionIdStore ids) {
    this.ids = ids;
    this.database = database;
    this.transactions = transactions;
  }

  @Override
  public void start(KernelTransaction transaction) {}

  @Override
  public void commit(KernelTransaction transaction) {
    try {
      TxStateHolder holder = (TxStateHolder) transaction;
      // A transaction whose changes cancel out writes nothing, and has no id.
      if (holder.hasTxStateWithChanges()
          && database.equals(transaction.getDatabaseName())
          && transaction.getTransactionId() > 0) {
        record(
            transaction.getTransactionId(),
            Optional.ofNullable(Changes.of(holder.txState(), MOST_PER_COMMIT)));
      }
    } catch (RuntimeException | LinkageError | OutOfMemoryError gap) {
      // The next call finds this commit missing.
    }
  }

  @Override
  public void rollback(KernelTransaction transaction, Throwable failure) {}

  /** The changes of the commits after {@code from} up to {@code to}, or null if any is missing. */
  public @Nullable List<Changes> between(long from, long to, Meter meter) {
    // What a commit reports as its id is its append index, which can run ahead and never falls
    // back.
    TransactionId last = ids.getLastCommittedTransaction();
    if (last.id() != last.appendIndex()) {
      return null;
    }
    List<Changes> all = new ArrayList<>();
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    long id = from + 1;
    while (id <= to) {
      Optional<Changes> changes = find(id);
      // A commit has its id a moment before it is recorded.
      boolean mayStillCome = changes == null && transactions.haveClosingTransaction();
      changes = changes == null ? find(id) : changes;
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
    return WORDS_PER_COMMIT + changes.map(Changes::words).orElse(0L);
  }
}
