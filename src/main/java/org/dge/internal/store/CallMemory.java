package org.dge.internal.store;

import java.util.Locale;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Phase;
import org.dge.internal.store.cache.Heap;
import org.dge.internal.store.cache.SnapshotCache;
import org.neo4j.memory.MemoryLimitExceededException;
import org.neo4j.memory.MemoryTracker;

/** Charges a call's memory to its transaction and to the {@link Heap}. Thread-safe. */
final class CallMemory implements AutoCloseable {
  private static final long LUMP = 1 << 17;

  private final MemoryTracker tracker;
  private final SnapshotCache cache;
  private long used;
  private long granted;
  volatile Phase phase = Phase.STARTING;

  CallMemory(Caller caller) {
    this.tracker = caller.kernel.createExecutionContextMemoryTracker();
    this.cache = caller.state.server.cache;
  }

  synchronized void reserve(long bytes) {
    if (used + bytes > granted) {
      grant(used + bytes - granted + LUMP);
    }
    used += bytes;
  }

  synchronized void release(long bytes) {
    used -= bytes;
    if (granted - used > 4 * LUMP) {
      giveBack(granted - used - LUMP);
    }
  }

  @Override
  public synchronized void close() {
    giveBack(granted);
    // Closing alone leaves the transaction charged with what the tracker took in advance.
    tracker.reset();
  }

  private void grant(long bytes) {
    long needed = granted + bytes;
    try {
      tracker.allocateHeap(bytes);
    } catch (MemoryLimitExceededException refusal) {
      throw DgeException.lackOfMemory(
          needs(needed)
              + " while "
              + phase
              + ", more than its transaction may have. Raise the setting named here, or "
              + phase.remedy
              + ". "
              + refusal.getMessage(),
          refusal);
    }
    for (long room = Heap.tryAdd(bytes); room < bytes; room = Heap.tryAdd(bytes)) {
      if (!cache.evictOldest()) {
        tracker.releaseHeap(bytes);
        throw DgeException.lackOfMemory(
            needs(needed)
                + String.format(
                    Locale.ROOT, " while %s, but the heap has room for %,d.", phase, room + granted)
                + " Raise server.memory.heap.max_size, or "
                + phase.remedy
                + ".",
            null);
      }
    }
    granted += bytes;
  }

  private void giveBack(long bytes) {
    tracker.releaseHeap(bytes);
    Heap.add(-bytes);
    granted -= bytes;
  }

  private static String needs(long bytes) {
    return String.format(Locale.ROOT, "This call needs at least %,d bytes of memory", bytes);
  }
}
