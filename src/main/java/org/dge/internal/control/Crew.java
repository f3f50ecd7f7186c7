package org.dge.internal.control;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Shares out work that has known pieces, such as the pages of a graph, among the call's threads.
 * The caller's thread works too, and the others have ended when a method returns.
 */
public final class Crew {
  private final Guard guard;
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  /** What each thread does, with a meter of its own. */
  public interface Member {
    void work(int number, Meter meter);
  }

  /** What each thread does, with the pieces that it takes one by one until it gets -1. */
  public interface Taker {
    void work(IntSupplier pieces, Meter meter);
  }

  private Crew(Guard guard) {
    this.guard = guard;
  }

  /** Gives each piece to one of so many threads. */
  public static void share(int pieces, int threads, Meter meter, Taker taker) {
    AtomicInteger next = new AtomicInteger();
    IntSupplier take =
        () -> {
          int piece = next.getAndIncrement();
          return piece < pieces ? piece : -1;
        };
    run(Math.min(threads, pieces), meter, (number, own) -> taker.work(take, own));
  }

  /**
   * Runs so many members at once, of which number 0 has the caller's thread. If one throws, so do
   * the meters of the others.
   */
  public static void run(int threads, Meter meter, Member member) {
    if (threads <= 1) {
      member.work(0, meter);
      return;
    }
    Crew crew = new Crew(meter.guard());
    List<Thread> started = new ArrayList<>();
    crew.attempt(
        (unused, own) -> {
          for (int number = 1; number < threads; number++) {
            int assigned = number;
            Thread thread =
                new Thread(() -> crew.attempt(member, assigned), "dge-worker-" + number);
            thread.setDaemon(true);
            thread.start();
            started.add(thread);
          }
          member.work(0, own);
        },
        0);
    started.forEach(Crew::join);
    Throwable thrown = crew.failure.get();
    if (thrown instanceof Error error) {
      throw error;
    } else if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
  }

  private void attempt(Member member, int number) {
    try {
      member.work(number, new Meter(new MemberGuard()));
    } catch (RuntimeException | Error thrown) {
      failure.compareAndSet(null, thrown);
    }
  }

  /** Each member asks the guard itself, so this wait ends when the call must. */
  private static void join(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException interruption) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private final class MemberGuard extends ForwardingGuard {
    MemberGuard() {
      super(guard);
    }

    @Override
    public void check(long steps) {
      if (failure.get() != null) {
        throw new CancellationException();
      }
      super.check(steps);
    }

    @Override
    public int threads(long steps) {
      return 1;
    }
  }
}
