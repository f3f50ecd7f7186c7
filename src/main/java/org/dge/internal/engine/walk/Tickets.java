package org.dge.internal.engine.walk;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Divides one walk among threads. Each takes the same first steps in the same order, and goes on
 * from a partial match at the split depth only if it holds that one's ticket.
 */
public final class Tickets {
  private final AtomicLong next = new AtomicLong();
  private final int depth;

  public Tickets(WalkPlan plan, int threads) {
    this.depth = plan.splitDepth(threads);
  }

  int depth() {
    return depth;
  }

  long draw() {
    return next.getAndIncrement();
  }
}
