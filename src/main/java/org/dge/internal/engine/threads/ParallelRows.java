package org.dge.internal.engine.threads;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.ForwardingGuard;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Statistics;
import org.jspecify.annotations.Nullable;

/** Matches from several threads, through a bounded queue that lets a slow reader hold them back. */
public final class ParallelRows implements AutoCloseable {
  private static final int BATCH_NUMBERS = 1 << 13;
  private static final int BATCHES_PER_THREAD = 4;
  private static final long POLL_MILLIS = 1;

  private final Meter meter;
  private final Workers workers;
  private final BlockingQueue<int[]> batches;
  private int[] batch = {};
  private int position;

  public ParallelRows(Workers workers, Meter meter) {
    this.meter = meter;
    this.workers = workers;
    meter.reserve(
        (long) workers.count() * (BATCHES_PER_THREAD + 2) * BATCH_NUMBERS * Integer.BYTES);
    this.batches = new ArrayBlockingQueue<>(workers.count() * BATCHES_PER_THREAD);
  }

  public void start(Function<Meter, Finder> finders) {
    workers.start(own -> new Producer(own, finders));
  }

  /** Waits for a row, which must then be read whole. False if there is none. */
  public boolean hasRow() {
    return position < batch.length || receive();
  }

  public int read() {
    return batch[position++];
  }

  public void read(int[] target, int count) {
    System.arraycopy(batch, position, target, 0, count);
    position += count;
  }

  @Override
  public void close() {
    workers.close();
  }

  private boolean receive() {
    try {
      while (true) {
        boolean done = workers.isDone();
        int[] received = batches.poll(done ? 0 : POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (received != null) {
          batch = received;
          position = 0;
          return true;
        }
        if (done) {
          return false;
        }
        meter.check();
      }
    } catch (InterruptedException interruption) {
      throw interrupted();
    }
  }

  private static DgeException interrupted() {
    Thread.currentThread().interrupt();
    return DgeException.interrupted("The search had not ended.");
  }

  /** Also its own guard, to pass on a part-filled batch when matches are rare. */
  private final class Producer extends ForwardingGuard implements Workers.Job {
    private final Meter worker;
    private final IntArrayList filling = new IntArrayList(BATCH_NUMBERS);
    private final Finder search;

    Producer(Meter worker, Function<Meter, Finder> finders) {
      super(worker.guard());
      this.worker = worker;
      this.search = finders.apply(new Meter(this));
    }

    @Override
    public void run(@Nullable Task task) {
      search.start(task);
      while (search.next()) {
        search.writeMatch(filling);
        if (filling.size() >= BATCH_NUMBERS) {
          send();
        }
      }
      send();
    }

    @Override
    public Statistics statistics() {
      return search.statistics();
    }

    private void send() {
      if (filling.isEmpty()) {
        return;
      }
      int[] full = filling.toIntArray();
      filling.clear();
      try {
        do {
          worker.check();
        } while (!batches.offer(full, Workers.PATIENCE_MILLIS, TimeUnit.MILLISECONDS));
      } catch (InterruptedException interruption) {
        throw interrupted();
      }
    }

    @Override
    public void check(long steps) {
      super.check(steps);
      if (!filling.isEmpty() && batches.isEmpty()) {
        send();
      }
    }
  }
}
