package org.dge.internal.control;

/** Keeps count of what a piece of work reserves, for memory that is needed only while it runs. */
public class MemoryScope extends ForwardingGuard {
  private long reserved;

  public MemoryScope(Guard guard) {
    super(guard);
  }

  @Override
  public synchronized void reserve(long bytes) {
    super.reserve(bytes);
    reserved += bytes;
  }

  @Override
  public synchronized void release(long bytes) {
    super.release(bytes);
    reserved -= bytes;
  }

  public synchronized long reserved() {
    return reserved;
  }

  /** Leaves the call charged with just these bytes. */
  public synchronized void settle(long kept) {
    release(reserved);
    reserve(kept);
  }
}
