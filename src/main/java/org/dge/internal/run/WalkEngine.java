package org.dge.internal.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.threads.ParallelRows;
import org.dge.internal.engine.threads.Task;
import org.dge.internal.engine.threads.Workers;
import org.dge.internal.engine.walk.LoadedWalk;
import org.dge.internal.engine.walk.Shares;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.engine.walk.Walker;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Starts;
import org.dge.internal.problem.Statistics;
import org.dge.internal.resolve.Request;
import org.jspecify.annotations.Nullable;

/** Runs a walk, on one thread or several. */
final class WalkEngine implements Engine {
  private final WalkPlan plan;
  private final PlanArguments arguments;
  private final Starts starts;
  private final Tuning tuning;
  private final Meter meter;
  private @Nullable LoadedWalk loaded;
  private List<Element> gated = List.of();
  private Predicate<Binding> gate = match -> true;

  WalkEngine(WalkPlan plan, PlanArguments arguments, Starts starts, Request request) {
    this.plan = plan;
    this.arguments = arguments;
    this.starts = starts;
    this.tuning = request.tuning();
    this.meter = request.meter();
  }

  @Override
  public void load() {
    if (loaded == null) {
      meter.guard().enterPhase(Phase.READING_PROPERTIES);
      loaded = new LoadedWalk(plan, arguments, starts, tuning);
    }
  }

  @Override
  public long candidates(int vertex) {
    return starts.size(vertex);
  }

  /** A walker that has not been started. */
  Walker walker() {
    return new Walker(requireNonNull(loaded), null, meter);
  }

  @Override
  public void gate(List<Element> elements, Predicate<Binding> test) {
    gated = elements;
    gate = test;
  }

  @Override
  public Cursor open(boolean needsRelationships, int threads) {
    meter.guard().enterPhase(Phase.SEARCHING);
    // Only the caller's thread may ask the gate.
    if (threads > 1 && gated.isEmpty()) {
      return inParallel(threads);
    }
    Walker walker = walker();
    if (!gated.isEmpty()) {
      walker.gate(gated, gate);
    }
    walker.start(null);
    return new Cursor() {
      private @Nullable Binding last;

      @Override
      public @Nullable Binding next() {
        if (last != null && !gate.test(last)) {
          walker.skipGated();
        }
        last = walker.next() ? walker.match() : null;
        return last;
      }

      @Override
      public Statistics statistics() {
        return walker.statistics();
      }
    };
  }

  @Override
  public Statistics fill(Sink sink, MatchDemand wanted, int threads) {
    load();
    meter.guard().enterPhase(Phase.SEARCHING);
    Shares shares = threads == 1 ? null : new Shares(plan, threads, meter);
    if (arguments.touching() == null && (shares == null || shares.dividesStarts())) {
      sink.comesInRuns(plan.steps().get(0).move().vertex(), starts);
    }
    if (shares == null) {
      Walker walker = walker();
      drain(walker, sink, wanted);
      return walker.statistics();
    }
    List<Sink> forks = Collections.synchronizedList(new ArrayList<>());
    try (Workers workers = Workers.together(threads, meter)) {
      workers.start(
          own -> {
            Walker walker = new Walker(requireNonNull(loaded), shares, own);
            Sink fork = sink.fork(own);
            forks.add(fork);
            return new Workers.Job() {
              @Override
              public void run(@Nullable Task task) {
                if (drain(walker, fork, wanted)) {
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
      forks.forEach(sink::join);
      return workers.statistics();
    }
  }

  /** Returns whether the sink wants no more at all. */
  private static boolean drain(Walker walker, Sink sink, MatchDemand wanted) {
    boolean reads = !wanted.reads().isEmpty();
    if (wanted.capsGroups()) {
      walker.gate(wanted.reads(), sink::wants);
    }
    walker.start(null);
    Binding unread = walker.binding();
    while (walker.next()) {
      Binding match =
          wanted.use() == MatchDemand.Use.ROWS
              ? walker.match()
              : reads ? walker.fixedElements() : unread;
      do {
        if (!sink.add(match, walker.weight())) {
          if (!reads || sink.limit() == 0) {
            return true;
          } else if (wanted.isLimited()) {
            walker.skipGated();
          }
        }
      } while (wanted.use() != MatchDemand.Use.ROWS && walker.nextSibling());
    }
    return false;
  }

  private Cursor inParallel(int threads) {
    Shares shares = new Shares(plan, threads, meter);
    ParallelRows found = new ParallelRows(Workers.together(threads, meter), meter);
    found.start(own -> new Walker(requireNonNull(loaded), shares, own));
    Binding binding = arguments.problem().layout().newBinding(meter);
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
}
