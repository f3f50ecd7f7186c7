package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.column.Order;
import org.dge.internal.control.Tuning;
import org.dge.internal.problem.Givens;
import org.dge.internal.problem.Starts;

/** A plan with all that one call has loaded for it, ready for any number of {@link Walker}s. */
public final class LoadedWalk {
  final WalkPlan plan;
  final Givens givens;
  final Starts starts;
  final Tuning tuning;

  private final Map<Sorting, Order> orders = new HashMap<>();

  private record Sorting(int column, Order.Subject subject) {}

  /** Sorts what the steps seek in, so it is for the caller's thread. */
  public LoadedWalk(WalkPlan plan, Givens givens, Starts starts, Tuning tuning) {
    this.plan = plan;
    this.givens = givens;
    this.starts = starts;
    this.tuning = tuning;
    Map<Sorting, Double> saved = new HashMap<>();
    for (Step step : plan.steps()) {
      Step.Estimate estimate = step.estimate();
      double entries =
          tuning.forced() ? Double.MAX_VALUE : estimate.arrivals() * estimate.scanned();
      if (step.filter().seeks()) {
        saved.merge(
            sorting(step.move().kinds(), step.filter().ranges().get(0)),
            entries * (1 - estimate.sortedShare() / 2),
            Double::sum);
      }
      Goal.Aim aim = step.filter().aim();
      for (Goal.Leg leg :
          aim != null && plan.prunings().get(step.index()).contains(Pruning.DISTANCES)
              ? aim.goal().legs()
              : List.<Goal.Leg>of()) {
        if (leg.range() != null) {
          saved.merge(sorting(leg.kinds(), leg.range()), entries / 2, Double::sum);
        }
      }
    }
    saved.forEach(
        (sorting, steps) ->
            orders.put(sorting, givens.column(sorting.column).order(sorting.subject, steps)));
  }

  public WalkPlan plan() {
    return plan;
  }

  Order order(BitSet kinds, Range range) {
    return requireNonNull(orders.get(sorting(kinds, range)));
  }

  private static Sorting sorting(BitSet kinds, Range range) {
    return new Sorting(range.column(), new Order.Subject(range.onNode(), kinds));
  }
}
