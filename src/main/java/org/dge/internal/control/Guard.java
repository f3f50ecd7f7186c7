package org.dge.internal.control;

/** The host's hold on a running call: its time, its memory and its status. Thread-safe. */
public interface Guard {
  /** Throws if the call must stop. {@code steps} is the work done since this thread last asked. */
  void check(long steps);

  /** Throws if the call may not have {@code bytes} more of the heap. */
  void reserve(long bytes);

  void release(long bytes);

  void enterPhase(Phase phase);

  /**
   * How many threads a {@link Crew} may have for so many steps. Only the caller's thread may ask.
   */
  default int threads(long steps) {
    return 1;
  }
}
