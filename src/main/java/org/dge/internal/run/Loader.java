package org.dge.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.engine.walk.Footprint;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.planner.Plan;
import org.dge.internal.planner.Planner;
import org.dge.internal.planner.WalkPlanner;
import org.dge.internal.problem.Domains;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Starts;
import org.dge.internal.resolve.Variant;
import org.jspecify.annotations.Nullable;

/**
 * Brings a variant's plan and its values to agree. A walk is planned by the columns that there are,
 * and what is worth loading depends on the walk, so the two take turns until nothing changes.
 */
final class Loader {
  /** {@code arguments} and {@code starts} are null if the plan has no walk. */
  record Planned(Plan plan, @Nullable PlanArguments arguments, @Nullable Starts starts) {}

  private Loader() {}

  /** With {@code onlyToExplain} it loads just what the plan depends on. */
  static Planned plan(Variant variant, MatchDemand wanted, Planner planner, boolean onlyToExplain) {
    if (!planner.mayWalk(variant, wanted)) {
      return new Planned(planner.plan(variant, wanted, null, null), null, null);
    }
    Meter meter = variant.request().meter();
    Starts starts = new Starts(variant.problem(), meter);
    while (true) {
      PlanArguments arguments = planner.arguments(variant);
      Plan walk = planner.draftWalk(variant, arguments, starts, wanted);
      double cost = WalkPlanner.cost(walk);
      meter.guard().enterPhase(Phase.READING_PROPERTIES);
      boolean changed =
          variant
              .request()
              .sources()
              .properties()
              .loading(
                  () ->
                      variant
                          .conditions()
                          .loadForWalk(
                              budget -> footprint(budget, walk, arguments, starts, meter),
                              cost,
                              onlyToExplain));
      if (!changed) {
        return new Planned(planner.plan(variant, wanted, walk, starts), arguments, starts);
      }
    }
  }

  private static @Nullable Domains footprint(
      long budget, Plan plan, PlanArguments arguments, Starts starts, Meter meter) {
    List<Domains> all = new ArrayList<>();
    for (WalkPlan walk : plan.walks()) {
      Footprint own =
          Footprint.within(
              budget / plan.walks().size(), walk, arguments, walk.starts(starts, arguments), meter);
      if (own == null) {
        return null;
      }
      all.add(own);
    }
    return new Domains() {
      @Override
      public long size(Element element) {
        return all.stream().mapToLong(own -> own.size(element)).sum();
      }

      @Override
      public void forEach(Element element, IntConsumer action) {
        all.forEach(own -> own.forEach(element, action));
      }
    };
  }
}
