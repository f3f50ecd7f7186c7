package org.dge.internal.search;

import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.ForwardingGuard;
import org.dge.internal.control.Meter;
import org.jspecify.annotations.Nullable;

/** Matches from several threads, through a bounded queue that lets a slow reader hold them back. */
final class ParallelMatches implements Matches {
  private static final int BATCH_NODES = 1 << 13;
  private static final int BATCHES_PER_THREAD = 4;
  private static final long POLL_MILLIS = 1;

  private final Numbering numbering;
  private final Tuning tuning;
  private final Meter meter;
  private final Workers workers;
  private final BlockingQueue<int[]> batches;
  private final int width;
  private int[] batch = {};
  private int position;

  ParallelMatches(Numbering numbering, Tuning tuning, int threads, Meter meter) {
    this.numbering = numbering;
    this.tuning = tuning;
    this.meter = meter;
    this.width = numbering.query.size();
    meter.reserve((long) threads * (BATCHES_PER_THREAD + 2) * BATCH_NODES * Integer.BYTES);
    this.batches = new ArrayBlockingQueue<>(threads * BATCHES_PER_THREAD);
    this.workers = new Workers(threads, meter);
  }

  void start() {
    workers.start(Producer::new);
  }

  @Override
  public boolean next(int[] nodes) {
    if (position == batch.length && !receive()) {
      return false;
    }
    System.arraycopy(batch, position, nodes, 0, width);
    position += width;
    return true;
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
    return new DgeException("The search was interrupted before it ended.");
  }

  /** Also its own guard, to pass on a part-filled batch when matches are rare. */
  private final class Producer extends ForwardingGuard implements Workers.Job {
    private final Meter worker;
    private final Backtracker search;
    private final int[] filling = new int[BATCH_NODES];
    private int filled;

    Producer(Meter worker) {
      super(worker.guard());
      this.worker = worker;
      this.search = new Backtracker(numbering, Strategy.ADAPTIVE, tuning, workers, new Meter(this));
    }

    @Override
    public void run(@Nullable Task task) {
      search.start(task);
      while (search.next()) {
        search.copyMatch(filling, filled);
        filled += width;
        if (filled + width > filling.length) {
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
      if (filled == 0) {
        return;
      }
      int[] full = Arrays.copyOf(filling, filled);
      filled = 0;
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
      if (filled > 0 && batches.isEmpty()) {
        send();
      }
    }
  }
}
