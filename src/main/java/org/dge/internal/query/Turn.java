package org.dge.internal.query;

import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** How long dge may run before something else has a say. Time spent on loading does not count. */
final class Turn {
  private final long started = System.nanoTime();
  private final @Nullable LongUnaryOperator referee;
  private LongSupplier loading = () -> 0;
  private long allowed;
  private long paused;
  private boolean isOver;

  /** The turn is over, and the run unwinds. */
  static final class Over extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private Over() {
      super(null, null, false, false);
    }
  }

  /**
   * When the time is up, the referee hears how much has been used, and says up to how much it may
   * go on. With none, or if that is no more, the turn is over.
   */
  Turn(long nanos, @Nullable LongUnaryOperator referee) {
    this.allowed = nanos;
    this.referee = referee;
  }

  static Turn endless() {
    return new Turn(Long.MAX_VALUE, null);
  }

  void discount(LongSupplier loadingNanos) {
    loading = loadingNanos;
  }

  long used() {
    return System.nanoTime() - started - paused - loading.getAsLong();
  }

  long nanosLeft() {
    return allowed - used();
  }

  boolean isLimited() {
    return referee == null && allowed < Long.MAX_VALUE;
  }

  boolean isDue() {
    return isOver || (allowed < Long.MAX_VALUE && nanosLeft() < 0);
  }

  /** Throws {@link Over} unless the referee gives more time. */
  void consult() {
    long used = used();
    long before = System.nanoTime();
    allowed = isOver || referee == null ? 0 : referee.applyAsLong(used);
    paused += System.nanoTime() - before;
    if (allowed <= used) {
      throw end();
    }
  }

  Over end() {
    isOver = true;
    return new Over();
  }

  /** Once a row has gone out, nobody else can take over. */
  void keep() {
    allowed = Long.MAX_VALUE;
  }
}
