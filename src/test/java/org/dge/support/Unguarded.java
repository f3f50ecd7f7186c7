package org.dge.support;

import java.time.Duration;
import org.dge.internal.control.Guard;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;

/** The guard for running the engine without a database. */
public final class Unguarded implements Guard {
  private final long deadline;
  private final int threads;

  /** The time is up. */
  public static final class Expired extends RuntimeException {}

  private Unguarded(Duration patience, int threads) {
    this.threads = threads;
    this.deadline = System.nanoTime() + patience.toNanos();
  }

  public static Meter meter() {
    return meter(Duration.ofDays(1));
  }

  public static Meter meter(Duration patience) {
    return new Meter(new Unguarded(patience, 1));
  }

  /** Shares out all work that can be, however little. */
  public static Meter meterWithThreads(int threads) {
    return new Meter(new Unguarded(Duration.ofDays(1), threads));
  }

  @Override
  public int threads(long steps) {
    return threads;
  }

  @Override
  public void check(long steps) {
    if (System.nanoTime() - deadline > 0) {
      throw new Expired();
    }
  }

  @Override
  public void reserve(long bytes) {}

  @Override
  public void release(long bytes) {}

  @Override
  public void enterPhase(Phase phase) {}
}
