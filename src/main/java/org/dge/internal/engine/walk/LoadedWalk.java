package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.dge.internal.column.Order;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.walk.step.Sorting;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Starts;

/** A plan with all that one call has loaded for it, ready for any number of {@link Walker}s. */
public final class LoadedWalk {
  public final WalkPlan plan;
  public final PlanArguments arguments;
  public final Starts starts;
  public final Tuning tuning;

  private final Map<Sorting, Order> orders = new HashMap<>();

  private final Map<Object, Object> shared = new ConcurrentHashMap<>();

  /** Sorts what the steps seek in, so it is for the caller's thread. */
  public LoadedWalk(WalkPlan plan, PlanArguments arguments, Starts starts, Tuning tuning) {
    this.plan = plan;
    this.arguments = arguments;
    this.starts = starts;
    this.tuning = tuning;
    Map<Sorting, Double> saved = new HashMap<>();
    for (Step step : plan.steps()) {
      Step.Estimate estimate = step.estimate();
      double entries =
          tuning.forced() ? Double.MAX_VALUE : estimate.arrivals() * estimate.scanned();
      if (step.filter().seeks()) {
        saved.merge(
            Sorting.of(step.move().kinds(), step.filter().ranges().get(0)),
            entries * (1 - estimate.sortedShare() / 2),
            Double::sum);
      }
      for (Pruner.Kind pruning : plan.prunings().get(step.index())) {
        pruning
            .sortings(step, plan)
            .forEach(sorting -> saved.merge(sorting, entries / 2, Double::sum));
      }
    }
    saved.forEach(
        (sorting, steps) ->
            orders.put(
                sorting, arguments.column(sorting.column()).order(sorting.subject(), steps)));
  }

  public WalkPlan plan() {
    return plan;
  }

  public Order order(Sorting sorting) {
    return requireNonNull(orders.get(sorting));
  }

  /** What the first thread to need it makes for all. */
  public <T> T shared(Object key, Class<T> type, Supplier<T> make) {
    return type.cast(shared.computeIfAbsent(key, unused -> make.get()));
  }
}
