package org.dge.internal.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.engine.spread.Spread;
import org.dge.internal.engine.threads.Workers;
import org.dge.internal.planner.Plan;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Starts;
import org.dge.internal.problem.Statistics;
import org.dge.internal.resolve.Variant;

/** Runs a {@link Plan.Spreading}, which only fills sinks. */
record SpreadEngine(Plan.Spreading plan, Variant variant, Starts starts) implements Engine {
  @Override
  public void load() {}

  @Override
  public long candidates(int vertex) {
    return starts.size(vertex);
  }

  @Override
  public Cursor open(boolean needsRelationships, int threads) {
    throw new IllegalStateException("A spread has no paths to give");
  }

  @Override
  public Statistics fill(Sink sink, MatchDemand wanted, int threads) {
    Meter meter = variant.request().meter();
    Problem.Repeat path = variant.problem().repeats().get(0);
    meter.guard().enterPhase(Phase.SEARCHING);
    sink.comesInRuns(plan.forwards() ? path.left() : path.right(), starts);
    AtomicLong next = new AtomicLong();
    if (threads == 1
        || variant.problem().constraints().stream().anyMatch(Constraint::needsLoading)) {
      return variant
          .request()
          .sources()
          .properties()
          .loading(() -> drain(next, sink, wanted, meter));
    }
    List<Sink> forks = Collections.synchronizedList(new ArrayList<>());
    Workers.runTogether(
        threads,
        meter,
        own -> {
          Sink fork = sink.fork(own);
          forks.add(fork);
          drain(next, fork, wanted, own);
        });
    forks.forEach(sink::join);
    return Statistics.NONE;
  }

  private Statistics drain(AtomicLong next, Sink sink, MatchDemand wanted, Meter meter) {
    Spread spread = new Spread(variant.problem(), plan.forwards(), meter);
    boolean readsEnd = wanted.reads().contains(Element.node(spread.end()));
    for (long place = next.getAndIncrement();
        place < starts.size(spread.start()) && sink.limit() != 0;
        place = next.getAndIncrement()) {
      spread.from(starts.node(spread.start(), place), match -> sink.add(match, 1) || readsEnd);
    }
    return Statistics.NONE;
  }
}
