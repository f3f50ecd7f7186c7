package org.dge.internal.planner;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Starts;
import org.dge.internal.problem.Touching;
import org.dge.internal.store.cache.PlanCache;

/**
 * Plans the walks of a problem: one, or one for each place that can touch. Short ones are kept for
 * later calls.
 */
public final class WalkPlanner {
  /**
   * Beyond so many steps, a search takes far longer than planning it afresh for the call's own
   * values.
   */
  private static final double MOST_KEPT_COST = 1e6;

  /** The estimates of a path stop short of this many repetitions. */
  private static final int MOST_ESTIMATED_LENGTH = 8;

  private static final int MOST_VERTICES = 64;

  /** A walk holds every choice of relationships for the edges between one pair. */
  private static final int MOST_EDGES_ON_A_PAIR = 3;

  private final PlanArguments arguments;
  private final Starts starts;
  private final MatchDemand wanted;
  private final boolean together;
  private final Tuning tuning;
  private final Meter meter;
  private final Outline outline;

  /**
   * @param sizes of the graph and of each vertex's starts, roughly, so that a plan ends when they
   *     drift
   */
  private record Key(
      Object owner,
      Outline outline,
      List<Element> places,
      MatchDemand wanted,
      boolean together,
      Tuning tuning,
      List<Integer> sizes) {}

  /** {@code together} asks for every choice of a mapping in a row. */
  public WalkPlanner(
      PlanArguments arguments,
      Starts starts,
      MatchDemand wanted,
      boolean together,
      Tuning tuning,
      Meter meter) {
    this.arguments = arguments;
    this.starts = starts;
    this.wanted = wanted;
    this.together = together;
    this.tuning = tuning;
    this.meter = meter;
    this.outline = Outline.of(arguments, tuning.uses(Planning.FOLDS));
  }

  /** Whether a walk keeps within bounds on a problem that has another engine to go to. */
  static boolean suits(Problem problem) {
    int vertices = problem.vertices().size();
    if (vertices > MOST_VERTICES) {
      return false;
    }
    byte[] onPair = new byte[vertices * vertices];
    for (Edge edge : problem.edges()) {
      int pair = Math.min(edge.start(), edge.end()) * vertices + Math.max(edge.start(), edge.end());
      if (++onPair[pair] > MOST_EDGES_ON_A_PAIR) {
        return false;
      }
    }
    return true;
  }

  /** As {@link #plan()}, among the plans of the calls that have an equal {@code owner}. */
  Plan plan(PlanCache kept, Object owner) {
    Touching touching = arguments.touching();
    List<Integer> sizes = new ArrayList<>();
    boolean isWhole = outline.traits().whole();
    sizes.add(isWhole ? magnitude(arguments.problem().graph().traits().relationships()) : 0);
    sizes.add(touching == null ? 0 : magnitude(touching.starts().length));
    for (int vertex = 0; vertex < outline.vertices().size(); vertex++) {
      sizes.add(
          starts.isListed(vertex)
              ? -1 - magnitude(starts.size(vertex))
              : isWhole ? magnitude(starts.size(vertex)) : 0);
    }
    Key key =
        new Key(
            owner,
            outline,
            touching == null ? List.of() : touching.places(),
            wanted,
            together,
            tuning,
            sizes);
    Plan plan = kept.get(key, Plan.class);
    if (plan == null) {
      plan = plan();
      if (touching != null || cost(plan) < MOST_KEPT_COST) {
        kept.put(key, plan);
      }
    }
    return plan;
  }

  public Plan plan() {
    Touching touching = arguments.touching();
    List<Outline.Carry> exact = outline.carries().stream().filter(Outline.Carry::isExact).toList();
    if (touching == null
        || !tuning.uses(Planning.SEEDS)
        || exact.stream()
            .anyMatch(
                carry ->
                    outline.links().get(carry.link()).max() > MOST_ESTIMATED_LENGTH
                        && !tuning.forced())) {
      return walk(outline, starts);
    }
    List<Plan> parts = new ArrayList<>();
    for (int place = 0; place < touching.places().size(); place++) {
      for (Outline unfolded : Unfolding.of(outline, arguments, place)) {
        meter.reserve(1024L * unfolded.links().size());
        parts.add(
            walk(
                unfolded,
                new Starts(
                    starts,
                    unfolded.vertices().size(),
                    requireNonNull(unfolded.seed()).vertex(),
                    touching.starts())));
      }
    }
    // From the middle of a path, a fold that must go from left to right prunes nothing.
    Plan union = new Plan.Union(parts, false);
    Plan whole = exact.isEmpty() || tuning.forced() ? union : walk(outline, starts);
    return cost(whole) < cost(union) ? whole : union;
  }

  public static double cost(Plan plan) {
    return plan.walks().stream().mapToDouble(WalkPlan::cost).sum();
  }

  private Plan walk(Outline own, Starts from) {
    return new Plan.Walk(
        Linker.link(
            WalkOrder.cheapest(own, arguments, from, wanted, tuning, meter),
            arguments,
            wanted,
            together,
            tuning));
  }

  /** Sizes within about a factor of four have the same. */
  private static int magnitude(long size) {
    return (Long.SIZE - Long.numberOfLeadingZeros(size) + 1) / 2;
  }
}
