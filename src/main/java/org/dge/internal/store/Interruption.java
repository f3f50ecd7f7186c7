package org.dge.internal.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.dge.internal.store.kernel.Versions;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.TerminationMark;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.locking.LockManager;

/**
 * Breaks off what Neo4j is doing for a call, from another thread.
 *
 * <p>Terminating the transaction would do that too. But Bolt then hands its own "Retry your
 * operation" to the client, even for the connection's next query. So only the kernel's mark is set,
 * which Cypher polls, and only until the work has ended.
 */
final class Interruption {
  private static final VarHandle MARK = mark();

  private final KernelTransactionImplementation kernel;
  private final LockManager.Client locks;
  private final TerminationMark mark =
      new TerminationMark(
          Status.Transaction.TransactionTimedOutClientConfiguration, System.nanoTime());

  Interruption(KernelTransaction kernel) {
    this.kernel = (KernelTransactionImplementation) kernel;
    this.locks = this.kernel.lockClient();
  }

  /** The transaction can no longer commit afterwards. */
  void begin() {
    if (MARK.compareAndSet(kernel, null, mark)) {
      locks.stop();
    }
  }

  void end() {
    MARK.compareAndSet(kernel, mark, null);
  }

  private static VarHandle mark() {
    try {
      Class<?> owner = KernelTransactionImplementation.class;
      return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
          .findVarHandle(owner, "terminationMark", TerminationMark.class);
    } catch (ReflectiveOperationException failure) {
      throw Versions.misfit(failure);
    }
  }
}
