package org.dge.internal.store.cache;

import java.util.concurrent.atomic.AtomicLong;

/** The heap that calls and cached snapshots hold together, which must leave room for Neo4j. */
public final class Heap {
  private static final long MAX = Runtime.getRuntime().maxMemory();
  private static final long LEFT_TO_NEO4J = Math.max(MAX / 5, 160L << 20);
  private static final long LIMIT = Math.max(MAX - LEFT_TO_NEO4J, MAX / 10);
  private static final AtomicLong HELD = new AtomicLong();

  private Heap() {}

  static long available() {
    return Math.max(0, LIMIT - HELD.get());
  }

  /** Returns the room that there was. If that is less than the bytes, nothing is added. */
  public static long tryAdd(long bytes) {
    long before = HELD.getAndUpdate(held -> held + bytes <= LIMIT ? held + bytes : held);
    return Math.max(0, LIMIT - before);
  }

  public static void add(long bytes) {
    HELD.addAndGet(bytes);
  }
}
