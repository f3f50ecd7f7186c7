package org.dge.internal.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.filter.BatchFilter;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.sets.search.prune.Rule;
import org.dge.internal.engine.walk.Frontier;
import org.dge.internal.engine.walk.LoadedWalk;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.engine.walk.Walker;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.planner.Plan;
import org.dge.internal.planner.PlanText;
import org.dge.internal.planner.Planner;
import org.dge.internal.planner.WalkPlanner;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Starts;
import org.dge.internal.problem.Statistics;
import org.dge.internal.resolve.Variant;
import org.jspecify.annotations.Nullable;

/** One variant of a call's pattern, with its plan and the engine that runs it. */
public final class Part {
  private final Variant variant;
  private final MatchDemand wanted;
  private final Plan plan;
  private final @Nullable PlanArguments arguments;
  private final @Nullable Starts starts;
  private final Engine engine;
  private final IntSupplier threads;
  private final List<ShapeMatcher> shapeMatchers = new ArrayList<>();

  /** {@code earlier} is the last part before it that can have a match of the same shape, if any. */
  Part(
      Variant variant,
      MatchDemand wanted,
      Loader.Planned planned,
      @Nullable Part earlier,
      IntSupplier threads) {
    this.variant = variant;
    this.wanted = wanted;
    this.plan = planned.plan();
    this.arguments = planned.arguments();
    this.starts = planned.starts();
    this.threads = threads;
    shapeMatchers.addAll(earlier == null ? List.of() : earlier.shapeMatchers);
    this.engine = engine(plan, wanted.everyChoice());
  }

  public Variant variant() {
    return variant;
  }

  public MatchDemand wanted() {
    return wanted;
  }

  /** The estimated work, in entries scanned. */
  public double cost() {
    return plan instanceof Plan.Nothing
        ? 0
        : plan.walks().isEmpty()
            ? 2.0 * (double) variant.problem().graph().traits().relationships()
            : WalkPlanner.cost(plan);
  }

  /** Whether a walk gives the sink its matches, and so leaves those that it does not want. */
  public boolean walks() {
    return !(plan instanceof Plan.Sieved) && !plan.walks().isEmpty();
  }

  /** Loads, and returns what the filter leaves. Null unless the plan is one search over sets. */
  public @Nullable Candidates filter() {
    return engine instanceof SetEngine sets ? sets.filtered() : null;
  }

  public PlanText text() {
    return new PlanText(plan, variant, arguments);
  }

  /** After {@link #load}. */
  public long candidates(int vertex) {
    return engine.candidates(vertex);
  }

  /** After {@link #load}: a vertex that has no candidate, or -1. */
  public int exhaustedVertex() {
    return engine.exhaustedVertex(variant.problem().vertices().size());
  }

  /** Reads all that the search will need, since a query may write between rows. */
  public void load() {
    engine.load();
    variant.conditions().validate();
  }

  /** After {@link #load}. It throws if a condition fails with an error on a match. */
  public Cursor open(boolean needsRelationships) {
    Cursor found = engine.open(needsRelationships, threads.getAsInt());
    return new Cursor() {
      @Override
      public @Nullable Binding next() {
        Binding match = found.next();
        if (match != null) {
          variant.conditions().verify(match);
        }
        return match;
      }

      @Override
      public void close() {
        found.close();
      }
    };
  }

  /**
   * Walks a partial graph to the end. Returns false if a walk would start at nodes that it may
   * lack.
   */
  boolean explore(Frontier frontier, Meter meter) {
    for (WalkPlan steps : plan.walks()) {
      Starts own = steps.starts(requireNonNull(starts), requireNonNull(arguments));
      if (steps.steps().stream()
          .anyMatch(
              step -> step.kind() == Step.Kind.START && !own.isListed(step.move().vertex()))) {
        return false;
      }
      Walker walker =
          new Walker(
              new LoadedWalk(steps, arguments, own, variant.request().tuning()), null, meter);
      for (walker.explore(frontier); walker.next(); ) {
        meter.tick(8);
      }
    }
    return true;
  }

  /** The same variant, planned for another use. */
  Part again(MatchDemand other, Planner planner) {
    return new Part(variant, other, Loader.plan(variant, other, planner, false), null, threads);
  }

  /** Conditions that fail with an error pass here. */
  public Statistics fill(Sink sink) {
    Statistics work = engine.fill(sink, wanted, sink.forks() ? threads.getAsInt() : 1);
    variant.conditions().validate();
    return work;
  }

  private Engine engine(Plan part, boolean everyChoice) {
    if (part instanceof Plan.Sieved sieved) {
      if (sieved.sieves().contains(Plan.Sieving.SHAPES)) {
        shapeMatchers.add(
            new ShapeMatcher(variant, sieved.laying().stream().map(this::walk).toList()));
      }
      Engine source =
          engine(
              sieved.source(), everyChoice || sieved.sieves().contains(Plan.Sieving.FIRST_CHOICE));
      return new SievedEngine(sieved, source, variant, shapeMatchers);
    } else if (part instanceof Plan.Union union) {
      BatchFilter batch = union.sharesFilter() ? batchFilter(union) : null;
      return new UnionEngine(
          union.parts().stream()
              .map(
                  one ->
                      one instanceof Plan.Sets sets
                          ? new SetEngine(sets, false, everyChoice, variant, batch)
                          : engine(one, everyChoice))
              .toList());
    } else if (part instanceof Plan.Walk walk) {
      return walk(walk.steps());
    } else if (part instanceof Plan.Spreading spread) {
      return new SpreadEngine(spread, variant, requireNonNull(starts));
    } else if (part instanceof Plan.Race race) {
      return new SetEngine(race.search(), true, everyChoice, variant, null);
    }
    return part instanceof Plan.Sets sets
        ? new SetEngine(sets, false, everyChoice, variant, null)
        : Engine.IDLE;
  }

  private BatchFilter batchFilter(Plan.Union union) {
    Tuning tuning = variant.request().tuning();
    return new BatchFilter(
        () -> new QueryGraph(requireNonNull(variant.touching()).removedFrom(variant.problem())),
        union.parts().size(),
        tuning.uses(Rule.DIAGONALS),
        tuning);
  }

  private WalkEngine walk(WalkPlan steps) {
    return new WalkEngine(
        steps,
        requireNonNull(arguments),
        steps.starts(requireNonNull(starts), arguments),
        variant.request());
  }
}
