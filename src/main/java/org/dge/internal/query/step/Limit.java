package org.dge.internal.query.step;

/** {@code SKIP} and {@code LIMIT}. */
public final class Limit extends Blocking {
  private final long skip;
  private final long limit;
  private long skipped;
  private long passed;

  public Limit(long skip, long limit) {
    this.skip = skip;
    this.limit = limit;
  }

  @Override
  public boolean push(long weight) {
    long dropped = Math.min(weight, skip - skipped);
    long taken = Math.min(weight - dropped, limit - passed);
    skipped += dropped;
    passed += taken;
    return (taken == 0 || next.push(taken)) && passed < limit;
  }

  @Override
  public boolean flush() {
    skipped = 0;
    passed = 0;
    return true;
  }
}
