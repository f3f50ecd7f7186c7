package org.dge.internal.query;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs work that pushes rows on a thread of its own, so that it can stop between them. It runs only
 * while the caller's thread waits for it, and so takes no further core.
 */
final class Coroutine implements AutoCloseable {
  private static final long STACK_BYTES = 16 << 20;
  private static final ThreadLocal<@Nullable Coroutine> CURRENT = new ThreadLocal<>();
  private static final ExecutorService THREADS =
      new java.util.concurrent.ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          1,
          TimeUnit.SECONDS,
          new java.util.concurrent.SynchronousQueue<>(),
          task -> {
            Thread thread = new Thread(null, task, "dge-query", STACK_BYTES);
            thread.setDaemon(true);
            return thread;
          });

  private final Runnable work;

  /** Each hand-over passes through one of these, which also publishes the fields below. */
  private final Semaphore ownTurn = new Semaphore(0);

  private final Semaphore callersTurn = new Semaphore(0);
  private @Nullable Runnable errand;
  private @Nullable Throwable failure;
  private boolean started;
  private boolean ended;

  /** Unwinds the work when nobody wants more of it. */
  private static final class Cancelled extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Cancelled() {
      super(null, null, false, false);
    }
  }

  Coroutine(Runnable work) {
    this.work = work;
  }

  /** The one whose work this thread is doing, or null. */
  static @Nullable Coroutine current() {
    return CURRENT.get();
  }

  /**
   * Lets the work go on until it pauses. Returns whether it has ended, and throws what it threw.
   */
  boolean resume() {
    for (pass(); errand != null; pass()) {
      try {
        errand.run();
      } catch (RuntimeException | Error thrown) {
        failure = thrown;
      }
      errand = null;
    }
    rethrow();
    return ended;
  }

  /** For the work: waits until it is resumed. */
  void pause() {
    callersTurn.release();
    ownTurn.acquireUninterruptibly();
    rethrow();
  }

  /** For the work: has the caller's thread do something. */
  void ask(Runnable task) {
    errand = task;
    pause();
  }

  @Override
  public void close() {
    while (started && !ended) {
      errand = null;
      failure = new Cancelled();
      pass();
    }
    failure = null;
    ended = true;
  }

  private void pass() {
    if (ended) {
      return;
    } else if (started) {
      ownTurn.release();
    } else {
      THREADS.execute(this::run);
      started = true;
    }
    callersTurn.acquireUninterruptibly();
  }

  private void run() {
    CURRENT.set(this);
    try {
      work.run();
    } catch (RuntimeException | Error thrown) {
      failure = thrown;
    } finally {
      CURRENT.remove();
      ended = true;
      callersTurn.release();
    }
  }

  private void rethrow() {
    Throwable thrown = failure;
    failure = null;
    if (thrown instanceof Error error) {
      throw error;
    } else if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
  }
}
