package org.dge.internal.query;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * How the two sides have fared on one text, which says who starts the next call. It holds times and
 * never a row. Calls may race on its fields, since any values are safe.
 */
final class Standing {
  static final long UNKNOWN = -1;

  /** A side must be so much quicker to take the lead, lest noise swap them. */
  private static final double CLEAR_LEAD = 0.8;

  /** What each side took when it last ran to the end. */
  volatile long dgeNanos = UNKNOWN;

  volatile long cypherNanos = UNKNOWN;

  /** Null until one of them has won. */
  volatile @Nullable Boolean dgeLeads;

  /** Whether dge has ever run with all that it needs at hand. */
  volatile boolean dgeHasTried;

  private volatile long lastLoadingNanos;

  private final AtomicLong callsInLead = new AtomicLong();

  /** The side was beaten, so its last time says nothing any more. */
  void lose(boolean dge) {
    dgeHasTried = true;
    if (dge) {
      dgeNanos = UNKNOWN;
    } else {
      cypherNanos = UNKNOWN;
    }
    lead(!dge);
  }

  private void lead(boolean dge) {
    if (!Boolean.valueOf(dge).equals(dgeLeads)) {
      callsInLead.set(0);
      dgeLeads = dge;
    }
  }

  void finish(boolean dge, long nanos) {
    dgeHasTried |= dge;
    if (dge) {
      dgeNanos = nanos;
    } else {
      cypherNanos = nanos;
    }
    long other = dge ? cypherNanos : dgeNanos;
    lead(dge != (other != UNKNOWN && (double) other < CLEAR_LEAD * (double) nanos));
  }

  /**
   * The part of a call's loading that counts against dge: all of it, if the last call loaded too.
   */
  long recurring(long loadingNanos) {
    long counted = Math.min(loadingNanos, lastLoadingNanos);
    lastLoadingNanos = loadingNanos;
    return counted;
  }

  /**
   * Counts a call. The other side gets a fresh chance on the first of these, and ever more rarely.
   */
  boolean isTimeToChallenge(int first) {
    long calls = callsInLead.incrementAndGet();
    return calls >= first && Long.bitCount(calls) == 1;
  }
}
