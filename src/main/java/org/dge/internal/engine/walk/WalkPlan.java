package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Layout;
import org.jspecify.annotations.Nullable;

/** The steps of a walk, ready for any number of {@link Walker}s. */
public final class WalkPlan {
  private static final int PARTS_PER_THREAD = 128;
  private static final int DEEPEST_SPLIT = 12;

  private final WalkPattern pattern;
  private final Starts starts;
  private final List<Step> steps;
  private final List<Check> whole;
  private final double cost;
  private final Meter meter;
  private @Nullable List<Goal> goals;

  WalkPlan(
      WalkPattern pattern,
      Starts starts,
      List<Step> steps,
      List<Check> whole,
      double cost,
      Meter meter) {
    this.pattern = pattern;
    this.starts = starts;
    this.steps = steps;
    this.whole = whole;
    this.cost = cost;
    this.meter = meter;
  }

  /** The estimated steps of the whole walk. */
  public double cost() {
    return cost;
  }

  /**
   * Makes the sorted orders that the steps seek in. It must come before any walker, on the caller's
   * thread.
   */
  public void prepare() {
    if (goals == null) {
      goals = new Linker(pattern, starts, steps, meter).link();
    }
  }

  public Layout layout() {
    return pattern.layout();
  }

  public Starts starts() {
    return starts;
  }

  /** The vertices, in the order that they are bound. */
  public int[] order() {
    return steps.stream()
        .mapToInt(step -> step.vertex)
        .filter(vertex -> vertex != Step.NONE)
        .toArray();
  }

  /** The keys that some step seeks by. */
  public Set<Inequality.Key> sought() {
    Set<Inequality.Key> keys = new HashSet<>();
    steps.stream()
        .filter(step -> step.order != null)
        .forEach(
            step ->
                step.binds.forEach(
                    element -> keys.add(new Inequality.Key(element, step.filters[0].source))));
    return keys;
  }

  WalkPattern pattern() {
    return pattern;
  }

  List<Step> steps() {
    return steps;
  }

  /** The checks that only a complete match can be put to. */
  List<Check> whole() {
    return whole;
  }

  List<Goal> goals() {
    return requireNonNull(goals);
  }

  /** The first depth with enough partial matches to go round. */
  int splitDepth(int threads) {
    Step step = steps.get(0);
    double parts = step.survivors;
    int depth = 0;
    for (;
        parts < PARTS_PER_THREAD * threads && step.next != null && depth < DEEPEST_SPLIT;
        depth++) {
      step = step.next;
      parts *= step.survivors;
    }
    return depth;
  }
}
