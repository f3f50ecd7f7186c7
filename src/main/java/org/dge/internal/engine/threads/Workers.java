package org.dge.internal.engine.threads;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dge.internal.control.ForwardingGuard;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Statistics;
import org.jspecify.annotations.Nullable;

/** The threads of one search. Idle ones ask the busy for work. */
public final class Workers implements Sharing, AutoCloseable {
  /** How long any thread waits before it asks the guard again. */
  static final long PATIENCE_MILLIS = 10;

  /** Counting recurses once per vertex. */
  private static final long STACK_BYTES = 16 << 20;

  /** What one thread does. */
  public interface Job {
    /** Runs the task, or the whole search if there is none. */
    void run(@Nullable Task task);

    Statistics statistics();
  }

  private static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final Meter caller;
  private final List<Thread> threads = new ArrayList<>();
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final ArrayDeque<Task> tasks = new ArrayDeque<>();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private final Statistics[] statistics;
  private final int starters;
  private int idle;
  private volatile boolean wanted;
  private volatile boolean stopped;

  private Workers(int count, int starters, Meter caller) {
    this.caller = caller;
    this.starters = starters;
    this.statistics = new Statistics[count];
  }

  /** The first thread starts on the whole search, and the others on what it gives away. */
  public static Workers stealing(int count, Meter caller) {
    return new Workers(count, 1, caller);
  }

  /** Every thread starts at once, for jobs that divide the work among themselves. */
  public static Workers together(int count, Meter caller) {
    return new Workers(count, count, caller);
  }

  /** Runs the work on so many threads, and waits for them all. */
  public static void runTogether(int count, Meter caller, Consumer<Meter> work) {
    try (Workers workers = together(count, caller)) {
      workers.start(
          own ->
              new Job() {
                @Override
                public void run(@Nullable Task task) {
                  work.accept(own);
                }

                @Override
                public Statistics statistics() {
                  return Statistics.NONE;
                }
              });
      workers.await();
    }
  }

  public int count() {
    return statistics.length;
  }

  public void start(Function<Meter, Job> jobs) {
    for (int number = 0; number < statistics.length; number++) {
      int own = number;
      Thread thread = new Thread(null, () -> work(own, jobs), "dge-worker-" + number, STACK_BYTES);
      thread.setDaemon(true);
      threads.add(thread);
      thread.start();
    }
  }

  @Override
  public boolean isWanted() {
    return wanted;
  }

  @Override
  public void offer(Task task) {
    lock.lock();
    try {
      tasks.add(task);
      wanted = idle > tasks.size();
      changed.signal();
    } finally {
      lock.unlock();
    }
  }

  /**
   * Whether the search is over. Throws what a worker threw, so that no failure looks like an end.
   */
  boolean isDone() {
    boolean done = stopped;
    Throwable thrown = failure.get();
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
    return done;
  }

  /** Waits until every thread has ended. */
  public void await() {
    for (Thread thread : threads) {
      while (!join(thread)) {
        caller.check();
      }
    }
    isDone();
  }

  /** Valid after {@link #await}. */
  public Statistics statistics() {
    Statistics sum = Statistics.NONE;
    for (Statistics part : statistics) {
      sum = part == null ? sum : sum.plus(part);
    }
    return sum;
  }

  public void stop() {
    lock.lock();
    try {
      stopped = true;
      changed.signalAll();
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void close() {
    stop();
    boolean interrupted = false;
    for (Thread thread : threads) {
      while (thread.isAlive()) {
        interrupted |= Thread.interrupted();
        join(thread);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static boolean join(Thread thread) {
    try {
      thread.join(PATIENCE_MILLIS);
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
    }
    return !thread.isAlive();
  }

  private void work(int number, Function<Meter, Job> jobs) {
    Job job = null;
    try {
      Meter meter = new Meter(new StoppableGuard());
      job = jobs.apply(meter);
      if (number < starters) {
        job.run(null);
      }
      for (Task task = take(meter); task != null; task = take(meter)) {
        job.run(task);
      }
    } catch (Stopped expected) {
      // Another thread has ended the search.
    } catch (RuntimeException | Error thrown) {
      failure.compareAndSet(null, thrown);
    } catch (InterruptedException interruption) {
      failure.compareAndSet(null, new IllegalStateException("A dge worker was interrupted"));
    } finally {
      if (job != null) {
        statistics[number] = job.statistics();
      }
      stop();
    }
  }

  /** The next task, or null once no thread has any work. */
  private @Nullable Task take(Meter meter) throws InterruptedException {
    lock.lock();
    try {
      idle++;
      while (tasks.isEmpty() && idle < statistics.length) {
        wanted = true;
        meter.check();
        changed.await(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
      }
      Task task = tasks.poll();
      idle -= task == null ? 0 : 1;
      wanted = idle > tasks.size();
      return task;
    } finally {
      lock.unlock();
    }
  }

  private final class StoppableGuard extends ForwardingGuard {
    StoppableGuard() {
      super(caller.guard());
    }

    @Override
    public void check(long steps) {
      if (stopped) {
        throw new Stopped();
      }
      super.check(steps);
    }
  }
}
