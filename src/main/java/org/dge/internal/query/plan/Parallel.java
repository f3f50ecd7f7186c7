package org.dge.internal.query.plan;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.dge.internal.control.Guard;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.engine.threads.Workers;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.join.Demand;
import org.dge.internal.query.join.Statistics;
import org.dge.internal.query.step.Pipeline;
import org.dge.internal.query.step.RowStore;
import org.dge.internal.query.step.Site;
import org.dge.internal.query.step.Step;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Measure;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/**
 * Runs the beginning of a query on several threads, which share the nodes of its first scan. Each
 * has its own steps up to the first operator that needs all rows, and does its part of that. The
 * caller's pipeline then does that operator again, on the parts.
 */
final class Parallel extends Step {
  private static final int CHUNKS_PER_THREAD = 256;

  private final List<Share> shares;
  private final Meter meter;

  /** A guard that is a worker's own once that runs. */
  private static final class LateGuard implements Guard {
    volatile Guard guard;

    LateGuard(Guard first) {
      this.guard = first;
    }

    @Override
    public void check(long steps) {
      guard.check(steps);
    }

    @Override
    public void reserve(long bytes) {
      guard.reserve(bytes);
    }

    @Override
    public void release(long bytes) {
      guard.release(bytes);
    }

    @Override
    public void enterPhase(Phase phase) {
      guard.enterPhase(phase);
    }
  }

  /** One thread's steps, and the rows that they leave. */
  private static final class Share {
    final LateGuard guard;
    final LongArrayList weights = new LongArrayList();
    final List<Runnable> copies = new ArrayList<>();
    final Step head;
    final RowStore rows;
    final List<Symbol> symbols;
    final int operators;

    Share(LateGuard guard, Site site, List<Symbol> symbols, int operators) {
      this.guard = guard;
      this.symbols = symbols;
      this.operators = operators;
      this.rows =
          new RowStore(symbols.stream().map(site.compiler()::code).toList(), site.compiler());
      this.head =
          site.pipeline()
              .end(
                  Step.end(
                      weight -> {
                        rows.store(weights.size());
                        return weights.add(weight);
                      }));
    }
  }

  private Parallel(List<Share> shares, Meter meter) {
    this.shares = shares;
    this.meter = meter;
  }

  /** Returns how many operators it has planned, which is none if they cannot be shared. */
  static int add(
      List<Operator> operators,
      List<Demand> demands,
      PipelinePlanner planner,
      Statistics statistics,
      Program.Setting setting) {
    int threads =
        setting.choices().careful() || setting.profile() != null ? 1 : setting.threads().getAsInt();
    AtomicInteger taken = new AtomicInteger();
    List<Share> shares = new ArrayList<>();
    int lines = setting.lines().count();
    for (int thread = 0; threads > 1 && thread < threads; thread++) {
      setting.lines().truncate(lines);
      Share share = share(operators, demands, taken, threads, statistics, setting);
      if (share == null) {
        setting.lines().truncate(lines);
        return 0;
      }
      shares.add(share);
    }
    if (shares.isEmpty()) {
      return 0;
    }
    Site site = planner.site();
    site.lines().add(() -> "Gather the rows of " + threads + " threads");
    Share first = shares.get(0);
    for (int place = 0; place < first.symbols.size(); place++) {
      Code own = first.rows.outputs.get(place);
      Cell cell = site.compiler().declare(first.symbols.get(place), own.type(), own.facts());
      cell.describeAs(own.cell());
      for (Share share : shares) {
        share.copies.add(share.rows.outputs.get(place).into(cell, own.type()));
      }
    }
    site.pipeline().addLoop(new Parallel(shares, setting.meter()), known -> false);
    int last = first.operators - 1;
    planner.add(
        operators.get(last) instanceof Operator.Aggregate own
            ? own.again(kind -> kind == Measure.Kind.COUNT ? Measure.Kind.SUM : kind)
            : operators.get(last),
        demands.get(last));
    return first.operators;
  }

  @Override
  public boolean push(long weight) {
    AtomicInteger started = new AtomicInteger();
    Workers.runTogether(
        shares.size(),
        meter,
        own -> {
          Share share = shares.get(started.getAndIncrement());
          share.guard.guard = own.guard();
          share.head.push(1);
        });
    for (Share share : shares) {
      share.guard.guard = meter.guard();
      for (int row = 0; row < share.weights.size(); row++) {
        meter.tick(4);
        share.rows.load(row);
        share.copies.forEach(Runnable::run);
        if (!next.push(share.weights.getLong(row))) {
          return false;
        }
      }
    }
    return true;
  }

  private static @Nullable Share share(
      List<Operator> operators,
      List<Demand> demands,
      AtomicInteger taken,
      int threads,
      Statistics statistics,
      Program.Setting setting) {
    LateGuard guard = new LateGuard(setting.meter().guard());
    Meter meter = new Meter(guard);
    Pipeline[] outermost = {new Pipeline()};
    Site.Scans scans =
        (pipeline, nodes, cell) ->
            pipeline.equals(outermost[0]) && pipeline.becomeShared()
                ? chunks(
                    nodes, cell, taken, 1 + nodes.length / (threads * CHUNKS_PER_THREAD), meter)
                : Step.scan(() -> nodes, cell, meter);
    PipelinePlanner planner = Program.planner(setting, meter, scans, 1, statistics);
    outermost[0] = planner.site().pipeline();
    for (int place = 0; place < operators.size(); place++) {
      Operator operator = operators.get(place);
      Demand after = demands.get(place);
      if (operator instanceof Operator.Top top) {
        Set<Symbol> live = after.before(top).live();
        Long most = most(top, planner.site().compiler());
        if (most == null || !outermost[0].isShared()) {
          return null;
        }
        planner.add(new Operator.Top(top.order(), null, Expr.integer(most)), after.reading(live));
        return new Share(guard, planner.site(), List.copyOf(live), place + 1);
      } else if (planner.add(operator, after)) {
        Operator.Aggregate aggregate = (Operator.Aggregate) operator;
        return outermost[0].isShared() && aggregate.measures().stream().allMatch(Parallel::addsUp)
            ? new Share(guard, planner.site(), aggregate.gives(), place + 1)
            : null;
      }
    }
    return null;
  }

  /** The rows that each thread must keep, or null if the threads cannot share this one. */
  private static @Nullable Long most(Operator.Top top, Compiler compiler) {
    long most =
        PipelinePlanner.count(top.skip(), 0, compiler)
            + PipelinePlanner.count(top.limit(), Long.MAX_VALUE / 2, compiler);
    return top.order().isEmpty() || most < 0 ? null : most;
  }

  private static boolean addsUp(Measure measure) {
    return switch (measure.kind()) {
      case MIN, MAX -> true;
      case COUNT, SUM -> !measure.distinct();
      case AVG, COLLECT, STDEV, STDEVP, PERCENTILECONT, PERCENTILEDISC -> false;
    };
  }

  private static Step chunks(int[] nodes, Cell cell, AtomicInteger taken, int size, Meter meter) {
    return new Step() {
      @Override
      public boolean push(long weight) {
        for (int from = taken.getAndAdd(size); from < nodes.length; from = taken.getAndAdd(size)) {
          for (int place = from; place < Math.min(nodes.length, from + size); place++) {
            meter.tick(2);
            cell.bits = nodes[place];
            if (!next.push(weight)) {
              return false;
            }
          }
        }
        return true;
      }
    };
  }
}
