package org.dge.internal.control;

/** One thread's cheap way to the {@link Guard}. Every loop of unbounded length ticks it. */
public final class Meter {
  private static final int STEPS_PER_CHECK = 1 << 13;

  private final Guard guard;
  private long fuel = STEPS_PER_CHECK;

  public Meter(Guard guard) {
    this.guard = guard;
  }

  /** Records work, in steps of roughly one array access each. */
  public void tick(int steps) {
    fuel -= steps;
    if (fuel < 0) {
      check();
    }
  }

  public void check() {
    long spent = STEPS_PER_CHECK - fuel;
    fuel = STEPS_PER_CHECK;
    guard.check(spent);
  }

  /** As {@link Guard#threads}. */
  public int threadsFor(long steps) {
    return guard.threads(steps);
  }

  public Guard guard() {
    return guard;
  }

  public void reserve(long bytes) {
    guard.reserve(bytes);
  }

  public void release(long bytes) {
    guard.release(bytes);
  }

  /** Whether the call could have so much more. For work that has a slower way. */
  public boolean hasRoomFor(long bytes) {
    try {
      guard.reserve(bytes);
    } catch (DgeException refusal) {
      return false;
    }
    guard.release(bytes);
    return true;
  }

  public int[] ints(long length) {
    guard.reserve(length * Integer.BYTES);
    return new int[arrayLength(length)];
  }

  public long[] longs(long length) {
    guard.reserve(length * Long.BYTES);
    return new long[arrayLength(length)];
  }

  public static int arrayLength(long length) {
    if (length > Integer.MAX_VALUE - 8) {
      throw DgeException.lackOfMemory(
          "The pattern has too many candidates to search. Narrow it with labels, types or"
              + " conditions.",
          null);
    }
    return (int) length;
  }
}
