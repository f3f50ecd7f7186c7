package org.dge.internal.store.load;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Predicate;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.store.Caller;
import org.dge.internal.store.kernel.OwnWrites;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/** Work on what calls share, which must see all that is committed and nothing else. */
final class Committed {
  private static final long WAIT_MILLIS = 10;

  private Committed() {}

  /**
   * Runs the work under the lock. It must not wait for any lock of Neo4j's, so that every wait for
   * it ends. Returns null if there is no transaction that {@code mayRead} accepts.
   */
  static <T> @Nullable T read(
      Caller caller,
      ReentrantLock lock,
      Predicate<KernelTransaction> mayRead,
      Meter meter,
      Function<KernelTransaction, @Nullable T> work) {
    // The caller's own transaction would put its uncommitted writes into the cache.
    try (Transaction clean =
        OwnWrites.of(caller.kernel) == null ? null : caller.database.beginTx()) {
      KernelTransaction kernel =
          clean == null ? caller.kernel : ((InternalTransaction) clean).kernelTransaction();
      if (!mayRead.test(kernel)) {
        return null;
      }
      lock(lock, meter);
      try {
        return work.apply(kernel);
      } finally {
        lock.unlock();
      }
    }
  }

  private static void lock(ReentrantLock lock, Meter meter) {
    try {
      while (!lock.tryLock(WAIT_MILLIS, TimeUnit.MILLISECONDS)) {
        meter.guard().enterPhase(Phase.WAITING_FOR_CALL);
        meter.check();
      }
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
      throw DgeException.interrupted("The call was waiting for a snapshot.");
    }
  }
}
