package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Starts;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a walk. It names constraints, inequalities and columns by their numbers in the
 * {@link PlanArguments}, and holds no value of a parameter or of the graph.
 *
 * @param keeping for each step, which of its states stay apart
 * @param prunings for each step, those that it takes
 * @param whole the constraints that only a complete match can be put to
 * @param countsLastStep whether the last step's states are counted and not visited
 * @param cost the estimated work, in entries scanned
 */
public record WalkPlan(
    List<Step> steps,
    Choosing choosing,
    List<Keeping> keeping,
    List<List<Pruner.Kind>> prunings,
    List<Integer> whole,
    Assembly assembly,
    boolean countsLastStep,
    double cost) {
  private static final int PARTS_PER_THREAD = 128;
  private static final int DEEPEST_SHARE = 12;

  /** What the choices among parallel relationships come to. */
  public enum Choosing {
    /** One match for each node mapping. */
    ONE,
    /** A match for each choice. */
    EACH,
    /** As {@link #EACH}, with those of one mapping in a row. */
    TOGETHER,
    /** One match for each node mapping, with the number of its choices. */
    WEIGHED
  }

  /**
   * How a frame holds the choices that lead to one node.
   *
   * @param live the frames whose relationships later steps read
   * @param apart those of them in which two of its states can differ, or null if no states are
   *     merged
   * @param singly whether the next frames take its states one at a time
   */
  public record Keeping(List<Place> live, @Nullable List<Place> apart, boolean singly) {}

  /**
   * Where a complete match has the problem's elements.
   *
   * @param vertices the step that binds each
   * @param edges the step that crosses each
   * @param repeats the stretches of each, from left to right
   */
  public record Assembly(
      List<Integer> vertices, List<Integer> edges, List<List<Stretch>> repeats) {}

  /** A part of a path: the repetitions that a step exits from, or the hop that it crosses. */
  public record Stretch(int step, boolean forwards) {}

  public WalkPlan with(List<List<Pruner.Kind>> chosen) {
    return new WalkPlan(steps, choosing, keeping, chosen, whole, assembly, countsLastStep, cost);
  }

  /** The starts of its own vertices, given those of the problem's. */
  public Starts starts(Starts ofProblem, PlanArguments arguments) {
    Step.Move first = steps.get(0).move();
    int vertices = 0;
    for (Step step : steps) {
      vertices = Math.max(vertices, step.move().vertex() + 1);
    }
    return first.isSeeded()
        ? new Starts(
            ofProblem, vertices, first.vertex(), requireNonNull(arguments.touching()).starts())
        : ofProblem;
  }

  /** The vertices, in the order that they are bound. */
  public int[] order() {
    return steps.stream()
        .mapToInt(step -> step.move().vertex())
        .filter(vertex -> vertex != Step.NONE && vertex < assembly.vertices.size())
        .toArray();
  }

  /** The first depth with enough partial matches for so many threads. */
  int shareDepth(int threads) {
    Step step = steps.get(0);
    double parts = step.estimate().survivors();
    int depth = 0;
    for (;
        parts < PARTS_PER_THREAD * threads && step.next() != Step.NONE && depth < DEEPEST_SHARE;
        depth++) {
      step = steps.get(step.next());
      parts *= step.estimate().survivors();
    }
    return depth;
  }
}
