package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Vertex;
import org.jspecify.annotations.Nullable;

/**
 * Orders a walk by what its conditions leave. From each start that could win, it takes the move
 * that leaves the fewest partial matches, again and again, and keeps the cheapest of these orders.
 */
public final class Planner {
  /** Keeping every choice for more relationships than this apart could fill the memory. */
  private static final int MOST_CARRIED_RELATIONSHIPS = 3;

  private static final int MOVES_TRIED = 4096;

  private final WalkPattern pattern;
  private final Starts starts;
  private final List<Check> checks = new ArrayList<>();
  private final List<Check> whole = new ArrayList<>();

  private Planner(WalkPattern pattern, Starts starts) {
    this.pattern = pattern;
    this.starts = starts;
  }

  public static WalkPlan plan(
      WalkPattern pattern,
      Starts starts,
      List<Check> checks,
      List<Fold> folds,
      List<Inequality> inequalities,
      Meter meter) {
    Planner planner = new Planner(pattern, starts);
    planner.addOwnChecks();
    checks.forEach(
        check -> (planner.needsWholeMatch(check) ? planner.whole : planner.checks).add(check));
    Map<Element, List<Implications.Implied>> facts = new HashMap<>();
    for (Implications.Implied implied : Implications.of(inequalities, pattern, meter)) {
      implied
          .fact()
          .keys()
          .map(Inequality.Key::element)
          .distinct()
          .forEach(
              element -> facts.computeIfAbsent(element, unused -> new ArrayList<>()).add(implied));
    }
    Drafter best =
        planner.cheapest(
            new Drafter(
                new Drafter.Givens(
                    pattern,
                    starts,
                    planner.checks,
                    planner.checks.stream().map(planner::numbers).toList(),
                    folds,
                    facts,
                    new Estimates(pattern, starts, meter),
                    meter)));
    IntStream.range(0, planner.checks.size())
        .filter(check -> !best.isPlaced(check))
        .forEach(check -> planner.whole.add(planner.checks.get(check)));
    folds.stream()
        .filter(fold -> best.steps().stream().noneMatch(step -> fold.equals(step.fold)))
        .forEach(fold -> planner.whole.add(fold.whole()));
    return new WalkPlan(pattern, starts, best.steps(), planner.whole, best.cost(), meter);
  }

  private void addOwnChecks() {
    for (int vertex = 0; vertex < pattern.vertices().size(); vertex++) {
      int[] bound = pattern.vertices().get(vertex).bound();
      int slot = vertex;
      if (bound != null) {
        checks.add(
            Check.of(
                List.of(Element.node(vertex)),
                1,
                binding -> Arrays.binarySearch(bound, binding.nodes[slot]) >= 0));
      }
      addLabelCheck(Element.node(vertex), pattern.vertices().get(vertex));
    }
    for (int repeat = 0; repeat < pattern.repeats().size(); repeat++) {
      List<Vertex> nodes = pattern.repeats().get(repeat).nodes();
      for (int index = 0; index < nodes.size(); index++) {
        addLabelCheck(new Element(true, index, repeat, Element.Role.EACH), nodes.get(index));
      }
    }
  }

  private void addLabelCheck(Element element, Vertex vertex) {
    Graph graph = pattern.graph();
    if (!vertex.acceptsEveryNode(graph)) {
      boolean[] accepted = pattern.accepted(vertex);
      int slot = pattern.layout().slot(element);
      checks.add(
          Check.of(
              List.of(element),
              Double.NaN,
              binding -> accepted[graph.labelSet(binding.nodes[slot])]));
    }
  }

  private boolean needsWholeMatch(Check check) {
    return check.readsLists()
        || (pattern.graph().traits().parallel()
            && check.elements().stream().filter(element -> !element.isNode()).count()
                > MOST_CARRIED_RELATIONSHIPS + 1);
  }

  private BitSet numbers(Check check) {
    BitSet numbers = new BitSet();
    check.elements().forEach(element -> numbers.set(pattern.layout().number(element)));
    return numbers;
  }

  private Drafter cheapest(Drafter empty) {
    int vertices = pattern.vertices().size();
    Drafter best = null;
    for (int vertex :
        IntStream.range(0, vertices)
            .boxed()
            .sorted(Comparator.comparingLong(starts::size))
            .limit(Math.max(1, MOVES_TRIED / ((long) vertices * Math.max(1, pattern.links()))))
            .toList()) {
      double limit = best == null ? Double.POSITIVE_INFINITY : best.cost();
      Drafter draft =
          (double) starts.size(vertex) < limit
              ? complete(closed(empty.start(vertex)), limit)
              : null;
      best = draft == null ? best : draft;
    }
    return requireNonNull(best);
  }

  /** Null if it costs as much as the limit. */
  private @Nullable Drafter complete(Drafter first, double limit) {
    Drafter draft = first;
    for (Drafter next = draft; next != null && draft.cost() < limit; next = bestMove(draft)) {
      draft = next;
    }

    return draft.cost() < limit ? draft : null;
  }

  private @Nullable Drafter bestMove(Drafter draft) {
    Drafter best = null;
    for (int link = 0; link < pattern.links(); link++) {
      for (boolean forwards : new boolean[] {true, false}) {
        if (!draft.isCrossed(link)
            && draft.isBound(forwards ? pattern.left(link) : pattern.right(link))) {
          best = better(best, closed(draft.cross(link, forwards)), draft);
        }
      }
    }
    boolean stuck = best == null;
    for (int vertex = 0; vertex < pattern.vertices().size(); vertex++) {
      // A second start pays where it gives a path an end to head for.
      if (!draft.isBound(vertex)
          && (stuck
              || (starts.size(vertex) <= 1 && !pattern.repeats().isEmpty())
              || starts.isListed(vertex))) {
        best = better(best, closed(draft.start(vertex)), draft);
      }
    }
    return best;
  }

  private static Drafter better(@Nullable Drafter best, Drafter other, Drafter before) {
    return best == null || score(other, before) < score(best, before) ? other : best;
  }

  /** A partial match costs about two frames to extend. */
  private static double score(Drafter draft, Drafter before) {
    return 2 * Step.FRAME_COST * draft.matches() + (draft.cost() - before.cost()) / 2;
  }

  /**
   * An edge between two bound vertices only prunes, so it belongs to the move that binds the
   * second.
   */
  private Drafter closed(Drafter draft) {
    Drafter closed = draft;
    for (int link = 0; link < pattern.edges().size(); link++) {
      if (!closed.isCrossed(link)
          && closed.isBound(pattern.left(link))
          && closed.isBound(pattern.right(link))) {
        closed =
            closed.cross(
                link, closed.placeOf(pattern.left(link)) > closed.placeOf(pattern.right(link)));
      }
    }
    return closed;
  }
}
