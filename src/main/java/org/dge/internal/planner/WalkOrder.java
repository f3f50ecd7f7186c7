package org.dge.internal.planner;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Layout;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Starts;
import org.jspecify.annotations.Nullable;

/**
 * Orders a walk by what its constraints leave. From each start that could win, it takes the move
 * that leaves the fewest partial matches, again and again, and keeps the cheapest of these orders.
 */
final class WalkOrder {
  private static final int MOVES_TRIED = 4096;

  /**
   * The work that is spared by binding early what the sink looks at, where one match fills a group.
   */
  private static final double GATED_SHARE = 1e-6;

  private final Outline outline;
  private final Starts starts;
  private final MatchDemand wanted;

  /** Whether a walk can start at all the nodes with some labels. */
  private final boolean scans;

  private WalkOrder(Outline outline, Starts starts, MatchDemand wanted) {
    this.scans = outline.traits().whole();
    this.outline = outline;
    this.starts = starts;
    this.wanted = wanted;
  }

  static Draft cheapest(
      Outline outline,
      PlanArguments arguments,
      Starts starts,
      MatchDemand wanted,
      Tuning tuning,
      Meter meter) {
    Layout layout = outline.layout();
    List<BitSet> reads = new ArrayList<>();
    for (Outline.Test test : outline.tests()) {
      BitSet numbers = new BitSet();
      test.reads().forEach(element -> numbers.set(layout.number(element)));
      reads.add(numbers);
    }
    Draft empty =
        new Draft(
            new Draft.Basis(
                outline,
                layout,
                starts,
                reads,
                new Implications(outline, arguments, tuning.uses(Planning.IMPLIED_BOUNDS), meter),
                new Estimates(arguments, starts, meter),
                arguments.problem().graph().nodeRange(),
                meter));
    WalkOrder order = new WalkOrder(outline, starts, wanted);
    Outline.Seed seed = outline.seed();
    if (seed == null) {
      return order.cheapest(empty, tuning.start());
    }
    Draft first = empty.start(seed.vertex());
    return requireNonNull(
        order.complete(
            order.closed(seed.link() == Step.NONE ? first : first.cross(seed.link(), false)),
            Double.POSITIVE_INFINITY));
  }

  private Draft cheapest(Draft empty, int forcedStart) {
    int vertices = outline.vertices().size();
    List<Integer> tried =
        forcedStart >= 0
            ? List.of(forcedStart % vertices)
            : IntStream.range(0, vertices)
                .boxed()
                .filter(
                    vertex ->
                        scans
                            || starts.isListed(vertex)
                            || IntStream.range(0, vertices).noneMatch(starts::isListed))
                .sorted(Comparator.comparingLong(starts::size))
                .limit(
                    Math.max(
                        1, MOVES_TRIED / ((long) vertices * Math.max(1, outline.links().size()))))
                .toList();
    Draft best = null;
    double least = Double.POSITIVE_INFINITY;
    for (int vertex : tried) {
      Draft draft =
          best == null || (double) starts.size(vertex) < least
              ? complete(closed(empty.start(vertex)), least)
              : null;
      double price = draft == null ? least : price(draft, true);
      if (draft != null && price < least) {
        best = draft;
        least = price;
      }
    }
    return requireNonNull(best);
  }

  /** Null if it costs as much as a finite limit. */
  private @Nullable Draft complete(Draft first, double limit) {
    Draft draft = first;
    for (Draft next = draft; next != null && price(draft, false) < limit; next = bestMove(draft)) {
      draft = next;
    }
    return price(draft, false) < limit ? draft : null;
  }

  /** Once a group is full, the steps after those that bind it are no longer taken for it. */
  private double price(Draft draft, boolean isComplete) {
    if (!wanted.isLimited() || wanted.reads().isEmpty()) {
      return draft.cost();
    }
    Set<Element> unbound = new HashSet<>(wanted.reads());
    double price = 0;
    double share = 1;
    for (DraftStep step : draft.steps()) {
      // Only where a group has many matches does the first come early.
      share =
          unbound.isEmpty()
              ? Math.min(
                  share,
                  isComplete
                      ? Math.max(GATED_SHARE, step.arrivals / Math.max(1, draft.matches()))
                      : GATED_SHARE)
              : 1;
      price += step.arrivals * step.cost() * share;
      step.binds.forEach(unbound::remove);
    }
    return price;
  }

  private @Nullable Draft bestMove(Draft draft) {
    Draft best = null;
    for (int link = 0; link < outline.links().size(); link++) {
      for (boolean forwards : new boolean[] {true, false}) {
        if (!draft.isCrossed(link) && draft.isBound(outline.links().get(link).end(!forwards))) {
          best = better(best, closed(draft.cross(link, forwards)), draft);
        }
      }
    }
    boolean stuck = best == null;
    for (int vertex = 0; vertex < outline.vertices().size(); vertex++) {
      // A second start pays where it gives a path an end to head for.
      if (!draft.isBound(vertex)
          && (stuck
              || (scans && starts.size(vertex) <= 1 && !outline.paths().isEmpty())
              || starts.isListed(vertex))) {
        best = better(best, closed(draft.start(vertex)), draft);
      }
    }
    return best;
  }

  private Draft better(@Nullable Draft best, Draft other, Draft before) {
    return best == null || score(other, before) < score(best, before) ? other : best;
  }

  /** A partial match costs about two frames to extend. */
  private double score(Draft draft, Draft before) {
    boolean gated =
        wanted.isLimited()
            && !wanted.reads().isEmpty()
            && wanted.reads().stream()
                .allMatch(
                    element ->
                        element.isNode()
                            ? draft.isBound(element.index())
                            : draft.isCrossed(element.index()));
    return 2 * DraftStep.FRAME_COST * draft.matches() * (gated ? GATED_SHARE : 1)
        + (draft.cost() - before.cost()) / 2;
  }

  /**
   * An edge between two bound vertices only prunes, so it belongs to the move that binds the
   * second.
   */
  private Draft closed(Draft draft) {
    Draft closed = draft;
    for (int index = 0; index < outline.links().size(); index++) {
      Outline.Link link = outline.links().get(index);
      if (!link.isRepeated()
          && !closed.isCrossed(index)
          && closed.isBound(link.left())
          && closed.isBound(link.right())) {
        closed = closed.cross(index, closed.stepOf(link.left()) > closed.stepOf(link.right()));
      }
    }
    return closed;
  }
}
