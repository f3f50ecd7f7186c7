package org.dge.internal.engine.walk;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.dge.internal.control.Meter;

/**
 * Divides one walk among threads. A part is known by its nodes, and not by its turn, so what a
 * thread has done or pruned before has no say in who gets it.
 */
public final class Shares {
  private static final int MOST_CLAIMS = 1 << 17;
  private static final int BYTES_PER_CLAIM = 32;

  /** The parts are the partial matches at this depth. At zero they are runs of starts. */
  final int depth;

  private final int threads;
  private final AtomicLong nextStart = new AtomicLong();
  private final AtomicInteger nextThread = new AtomicInteger();
  private final Long2IntOpenHashMap owners = new Long2IntOpenHashMap();

  public Shares(WalkPlan plan, int threads, Meter meter) {
    this(plan.shareDepth(threads), threads);
    meter.reserve(depth == 0 ? 0 : (long) MOST_CLAIMS * BYTES_PER_CLAIM);
  }

  Shares(int depth, int threads) {
    this.depth = depth;
    this.threads = threads;
  }

  /** Whether all that follows from one start stays with one thread. */
  public boolean dividesStarts() {
    return depth == 0;
  }

  /** A number for the thread that asks. */
  int join() {
    return nextThread.getAndIncrement();
  }

  /** The first of so many starts that no other thread gets. */
  long takeStarts(int count) {
    return nextStart.getAndAdd(count);
  }

  /** The first to ask gets a part. Two parts with one hash only share their owner. */
  synchronized boolean claims(int thread, long hash) {
    int owner = owners.getOrDefault(hash, -1);
    if (owner < 0 && owners.size() < MOST_CLAIMS) {
      owners.put(hash, thread);
      return true;
    }
    return thread == (owner < 0 ? Math.floorMod(hash, threads) : owner);
  }
}
