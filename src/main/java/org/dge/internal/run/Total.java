package org.dge.internal.run;

import java.util.concurrent.atomic.AtomicLong;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.MatchDemand;
import org.jspecify.annotations.Nullable;

/** The number of matches, up to a limit. */
public final class Total implements Sink {
  private final long limit;

  /** Threads that stop at a limit must see each other's matches at once. */
  private final @Nullable AtomicLong shared;

  private final AtomicLong ofThreads = new AtomicLong();
  private long count;

  public Total(long limit) {
    this(limit, null);
  }

  private Total(long limit, @Nullable AtomicLong shared) {
    this.limit = limit;
    this.shared = shared;
  }

  public long get() {
    return Counts.capped(count, limit);
  }

  @Override
  public boolean add(Binding match, long more) {
    count = Counts.plus(count, more);
    return !Counts.reaches(
        shared == null ? count : shared.accumulateAndGet(more, Counts::plus), limit);
  }

  @Override
  public long limit() {
    return limit == MatchDemand.NO_LIMIT
        ? limit
        : limit - (shared == null ? get() : Counts.capped(shared.get(), limit));
  }

  @Override
  public Sink fork(Meter meter) {
    return new Total(limit(), limit == MatchDemand.NO_LIMIT ? null : ofThreads);
  }

  @Override
  public void join(Sink forked) {
    count = Counts.plus(count, ((Total) forked).count);
    ofThreads.set(0);
  }
}
