package org.dge.internal.plan;

import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dge.internal.control.Phase;
import org.dge.internal.engine.sets.Search;
import org.dge.internal.engine.threads.ParallelRows;
import org.dge.internal.engine.threads.Task;
import org.dge.internal.engine.threads.Workers;
import org.dge.internal.engine.walk.Inequality;
import org.dge.internal.engine.walk.Tickets;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.engine.walk.Walker;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.Statistics;
import org.jspecify.annotations.Nullable;

/** The walk, for paths of any length and for conditions that prune more than the structure does. */
final class WalkEngine implements Engine {
  private static final long MATCHES_PER_REPORT = 1 << 12;

  private final Resolver resolver;
  private final Setting setting;
  private final WalkPlan plan;

  WalkEngine(Resolver resolver, WalkPlan plan) {
    this.resolver = resolver;
    this.setting = resolver.setting();
    this.plan = plan;
  }

  @Override
  public void prepare() {
    plan.prepare();
  }

  @Override
  public long candidates(int vertex) {
    return plan.starts().size(vertex);
  }

  @Override
  public int exhaustedVertex() {
    return IntStream.range(0, plan.layout().nodes())
        .filter(vertex -> candidates(vertex) == 0)
        .findFirst()
        .orElse(-1);
  }

  @Override
  public Set<Inequality.Key> sought() {
    return plan.sought();
  }

  @Override
  public Cursor open(Walker.Rows rows, boolean needsRelationships, int threads) {
    if (threads > 1) {
      return inParallel(rows, threads);
    }
    Walker walker = alone(rows);
    return new Cursor() {
      @Override
      public @Nullable Binding next() {
        return walker.next() ? walker.match() : null;
      }

      @Override
      public Statistics statistics() {
        return walker.statistics();
      }
    };
  }

  @Override
  public Search.Tally visit(long limit) {
    return tally(limit, false);
  }

  @Override
  public long count(long limit) {
    prepare();
    return tally(limit, true).count();
  }

  @Override
  public boolean countBy(Groups groups) {
    if (groups.limit() == Counts.OVERFLOW) {
      return false;
    }
    prepare();
    int[] grouped = resolver.grouped();
    Walker walker = new Walker(plan, rows(), null, setting.meter());
    IntUnaryOperator nodeOf = walker::node;
    walker.gate(grouped, match -> !groups.isFull(grouped, nodeOf));
    setting.enterPhase(Phase.SEARCHING);
    for (walker.start(null); walker.next(); ) {
      if (resolver.conditions().sawError()) {
        resolver.conditions().verify(walker.match());
      }
      if (groups.add(grouped, nodeOf, 1)) {
        walker.skipGated();
      }
    }
    return true;
  }

  private Walker.Rows rows() {
    return setting.hasRowPerChoice() ? Walker.Rows.EVERY_CHOICE : Walker.Rows.ONE;
  }

  private Walker alone(Walker.Rows rows) {
    setting.enterPhase(Phase.SEARCHING);
    Walker walker = new Walker(plan, rows, null, setting.meter());
    walker.start(null);
    return walker;
  }

  private Workers workers(int threads) {
    setting.enterPhase(Phase.SEARCHING);
    setting.properties().seal(true);
    return Workers.together(threads, setting.meter());
  }

  private Cursor inParallel(Walker.Rows rows, int threads) {
    Tickets tickets = new Tickets(plan, threads);
    ParallelRows found = new ParallelRows(workers(threads), setting.meter());
    found.start(own -> new Walker(plan, rows, tickets, own));
    Binding binding = plan.layout().newBinding(setting.meter());
    IntSupplier numbers = found::read;
    return new Cursor() {
      @Override
      public @Nullable Binding next() {
        if (!found.hasRow()) {
          return null;
        }
        binding.readFrom(numbers);
        return binding;
      }

      @Override
      public void close() {
        found.close();
      }
    };
  }

  private Search.Tally tally(long limit, boolean shortcuts) {
    AtomicLong total = new AtomicLong();
    int threads = setting.threads();
    if (threads == 1) {
      Walker walker = alone(rows());
      addUp(walker, total, limit, shortcuts);
      return new Search.Tally(Counts.capped(total.get(), limit), walker.statistics());
    }
    Tickets tickets = new Tickets(plan, threads);
    try (Workers workers = workers(threads)) {
      workers.start(
          own -> {
            Walker walker = new Walker(plan, rows(), tickets, own);
            return new Workers.Job() {
              @Override
              public void run(@Nullable Task task) {
                walker.start(task);
                if (addUp(walker, total, limit, shortcuts)) {
                  workers.stop();
                }
              }

              @Override
              public Statistics statistics() {
                return walker.statistics();
              }
            };
          });
      workers.await();
      return new Search.Tally(Counts.capped(total.get(), limit), workers.statistics());
    }
  }

  /** Returns whether the total has reached the limit. */
  private static boolean addUp(Walker walker, AtomicLong total, long limit, boolean shortcuts) {
    while (!Counts.reaches(total.get(), limit)) {
      long wanted = Math.max(1, Counts.capped(limit - total.get(), MATCHES_PER_REPORT));
      long found = walker.count(wanted, shortcuts);
      if (found < wanted) {
        return Counts.reaches(total.accumulateAndGet(found, Counts::plus), limit);
      }
      total.accumulateAndGet(found, Counts::plus);
    }
    return true;
  }
}
