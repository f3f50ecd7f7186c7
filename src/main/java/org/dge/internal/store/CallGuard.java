package org.dge.internal.store;

import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Guard;
import org.dge.internal.control.Phase;
import org.neo4j.kernel.api.KernelTransaction;

/** Holds one call to its timeout, its transaction, its memory and its share of the threads. */
public final class CallGuard implements Guard, AutoCloseable {
  public static final long NO_TIMEOUT = Long.MAX_VALUE;

  /** Starting a thread takes about a tenth of the time of so many steps. */
  private static final long STEPS_PER_THREAD = 1 << 19;

  private static final long REPORT_NANOS = 50_000_000;

  private final KernelTransaction kernel;
  private final Map<Long, Integer> openCalls;
  private final long transaction;
  private final CallMemory memory;
  private final Semaphore workers;
  private final long timeoutMillis;
  private final long timeoutNanos;
  private final long started;
  private final AtomicLong steps = new AtomicLong();

  private volatile long nextReport = REPORT_NANOS;
  private long crewSize = 1;
  private boolean forcesCrews;
  private int workersHeld;
  private boolean closed;

  public CallGuard(Caller caller, long timeoutMillis) {
    this.kernel = caller.kernel;
    this.memory = new CallMemory(caller);
    this.workers = caller.state.server.workers;
    this.started = System.nanoTime();
    this.timeoutMillis = timeoutMillis;
    this.timeoutNanos = TimeUnit.MILLISECONDS.toNanos(timeoutMillis);
    this.openCalls = caller.state.openCalls;
    this.transaction = kernel.getTransactionSequenceNumber();
    openCalls.merge(transaction, 1, Integer::sum);
    kernel.setStatusDetails(Phase.STARTING.status);
  }

  @Override
  public void check(long done) {
    long elapsed = System.nanoTime() - started;
    if (elapsed > timeoutNanos) {
      throw timedOut();
    }
    kernel.assertOpen();
    long total = steps.addAndGet(done);
    if (elapsed > nextReport) {
      nextReport = elapsed + REPORT_NANOS;
      kernel.setStatusDetails(
          String.format(Locale.ROOT, "%s, %,d steps", memory.phase.status, total));
    }
  }

  @Override
  public void reserve(long bytes) {
    memory.reserve(bytes);
  }

  @Override
  public void release(long bytes) {
    memory.release(bytes);
  }

  @Override
  public void enterPhase(Phase next) {
    memory.phase = next;
    steps.set(0);
  }

  /** Lets loading and filtering use so many threads. If {@code forced}, they do so for any work. */
  public void allowCrews(long threads, boolean forced) {
    crewSize = threads;
    forcesCrews = forced;
  }

  @Override
  public int threads(long steps) {
    long worthwhile = forcesCrews ? crewSize : Math.min(crewSize, steps / STEPS_PER_THREAD);
    return worthwhile < 2 ? 1 : (int) Math.min(worthwhile, claimThreads(crewSize));
  }

  /** How many threads the call gets. With one, it runs on the caller's own. */
  public int claimThreads(long wanted) {
    if (workersHeld > 0) {
      return (int) Math.min(wanted, workersHeld);
    }
    int free = (int) Math.min(wanted, workers.availablePermits());
    if (free < 2 || !workers.tryAcquire(free)) {
      return 1;
    }
    workersHeld += free;
    return free;
  }

  /** As {@link #watch}, for a query in Cypher. Afterwards the call is back in its own phase. */
  <T> T inCypher(Supplier<T> work) {
    Phase before = memory.phase;
    memory.phase = Phase.IN_CYPHER;
    kernel.setStatusDetails(Phase.IN_CYPHER.status);
    try {
      return watch(work);
    } finally {
      // A search that feeds the query may have begun meanwhile.
      memory.phase = memory.phase == Phase.IN_CYPHER ? before : memory.phase;
    }
  }

  /** Runs work that never asks this guard, but stops when its transaction is terminated. */
  public <T> T watch(Supplier<T> work) {
    check(0);
    if (timeoutMillis == NO_TIMEOUT) {
      return work.get();
    }
    Interruption interruption = new Interruption(kernel);
    CompletableFuture<Boolean> expired = new CompletableFuture<>();
    CompletableFuture<Void> handled =
        expired
            .completeOnTimeout(
                true, timeoutNanos - (System.nanoTime() - started), TimeUnit.NANOSECONDS)
            .thenAccept(
                late -> {
                  if (late) {
                    interruption.begin();
                  }
                });
    T result;
    try {
      result = work.get();
    } catch (RuntimeException failure) {
      throw expired.isDone() ? timedOut() : failure;
    } finally {
      // Neo4j reuses the transaction object, so the watch must be over before this call is.
      expired.complete(false);
      handled.join();
      interruption.end();
    }
    check(0);
    return result;
  }

  public void releaseThreads() {
    workers.release(workersHeld);
    workersHeld = 0;
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    releaseThreads();
    memory.close();
    boolean wasLast =
        openCalls.computeIfPresent(transaction, (unused, calls) -> calls == 1 ? null : calls - 1)
            == null;
    // Neo4j reuses the kernel's object for other transactions.
    if (wasLast && kernel.isOpen() && kernel.getTransactionSequenceNumber() == transaction) {
      kernel.setStatusDetails("");
    }
  }

  private DgeException timedOut() {
    return DgeException.timedOut(timeoutMillis, memory.phase);
  }
}
