package org.dge.internal.planner;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dge.internal.engine.walk.step.Goal;
import org.dge.internal.engine.walk.step.Range;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;

/** Gives each step of a finished draft the goal that it must be able to reach. */
final class Routes {
  /** Each goal can take four bytes a node. */
  private static final int MOST_GOALS = 6;

  /**
   * A search that depends on a relationship starts again for each, which pays only for so tight a
   * range.
   */
  private static final double TIGHT_SHARE = 0.2;

  private final Draft draft;
  private final Outline outline;
  private final Places places;
  private final boolean forced;
  private final Set<Goal> goals = new HashSet<>();

  /** The last goal for each vertex whose ranges depend on what is bound. */
  private final Map<Integer, Heading> tied = new HashMap<>();

  /** A link, in the direction of the walk. */
  private record Way(int link, boolean forwards) {}

  /** A goal, with the links that its legs are of and the step that it was made for. */
  private record Heading(Goal goal, List<Way> ways, DraftStep origin) {}

  /** With {@code forced}, a goal has every range that it can. */
  Routes(Draft draft, Places places, boolean forced) {
    this.forced = forced;
    this.draft = draft;
    this.outline = draft.basis.outline();
    this.places = places;
  }

  /** It must be asked for the steps in their order. */
  Goal.@Nullable Aim aim(int index) {
    DraftStep step = draft.steps().get(index);
    Outline.Link own = outline.links().get(step.link);
    if (!own.isRepeated() && step.target != Step.NONE) {
      return null;
    }
    List<Way> ways = new ArrayList<>();
    int end = own.end(step.forwards);
    int reached = nearestBound(end, index, ways);
    if (reached == Step.NONE
        && !(own.isRepeated() && draft.basis.starts().size(end) < draft.basis.nodeRange() / 2)) {
      return null;
    }
    long hopsBeyond = 0;
    Set<Integer> counted = new HashSet<>(Set.of(step.link));
    for (Way way : ways) {
      // Of two stretches that share a length, one has the most when the other has one repetition.
      Outline.Link link = outline.links().get(way.link);
      hopsBeyond +=
          link.joint() != null && counted.contains(link.joint().other())
              ? link.hops().size()
              : link.mostHops();
      counted.add(way.link);
    }
    if (own.isRepeated()) {
      hopsBeyond += own.hops().size() - 1L - step.hop;
      ways.add(0, new Way(step.link, step.forwards));
    }
    Heading heading =
        choose(
            new Heading(
                goal(reached == Step.NONE ? end : reached, reached != Step.NONE, ways, index),
                ways,
                step));
    return heading == null
        ? null
        : new Goal.Aim(
            heading.goal, hopsBeyond, heading.ways.contains(new Way(step.link, step.forwards)));
  }

  /**
   * An earlier search serves all the steps below it, where a tighter one would start again at each.
   */
  private @Nullable Heading choose(Heading fresh) {
    Heading earlier = tied.get(fresh.goal.vertex());
    if (earlier != null
        && earlier.ways.containsAll(fresh.ways)
        && !(earlier.origin.opening && fresh.goal.trend() != 0)) {
      return earlier;
    }
    if (goals.size() < MOST_GOALS) {
      goals.add(fresh.goal);
    }
    if (!goals.contains(fresh.goal)) {
      return null;
    }
    if (fresh.goal.reads().count() > 1) {
      tied.put(fresh.goal.vertex(), fresh);
    }
    return fresh;
  }

  /**
   * Adds the shortest way to a vertex that is bound before the step, over links that come after it.
   */
  private int nearestBound(int start, int index, List<Way> ways) {
    Map<Integer, Way> cameBy = new HashMap<>(Map.of(start, new Way(Step.NONE, true)));
    ArrayDeque<Integer> queue = new ArrayDeque<>(List.of(start));
    while (!queue.isEmpty() && draft.stepOf(queue.peek()) >= index) {
      int vertex = queue.poll();
      for (int link = 0; link < outline.links().size(); link++) {
        Outline.Link other = outline.links().get(link);
        boolean forwards = other.left() == vertex;
        if (places.firstStep(link) > index
            && other.end(!forwards) == vertex
            && cameBy.putIfAbsent(other.end(forwards), new Way(link, forwards)) == null) {
          queue.add(other.end(forwards));
        }
      }
      draft.basis.meter().tick(outline.links().size() + draft.steps().size());
    }
    Integer reached = queue.peek();
    for (int vertex = reached == null ? start : reached; vertex != start; ) {
      Way way = requireNonNull(cameBy.get(vertex));
      ways.add(0, way);
      vertex = outline.links().get(way.link).end(!way.forwards);
    }
    return reached == null ? Step.NONE : reached;
  }

  private Goal goal(int vertex, boolean isBound, List<Way> ways, int index) {
    DraftStep step = draft.steps().get(index);
    Predicate<Element> any =
        element -> !element.varies() && step.known.get(draft.basis.layout().number(element));
    boolean isTight =
        ways.stream()
            .anyMatch(
                way ->
                    IntStream.range(0, outline.links().get(way.link).hops().size())
                        .anyMatch(
                            hop ->
                                draft.basis.implications().on(nearElements(way, hop), any).stream()
                                    .anyMatch(
                                        bounds ->
                                            draft.basis.estimates().shares(bounds).byElements()
                                                < TIGHT_SHARE)));
    Predicate<Element> known =
        isTight || forced ? any : element -> isBound && element.equals(Element.node(vertex));
    // Over a hop or two with wide ranges, the latest keys cost more to find than they save.
    boolean followsKeys =
        isTight
            || forced
            || ways.size() > 2
            || ways.stream().anyMatch(way -> outline.links().get(way.link).isRepeated());
    int column = followsKeys ? trendColumn(step, ways) : -1;
    int trend = column < 0 ? 0 : isOrdered(step, ways, column, true) ? 1 : -1;
    Set<Goal.Leg> legs = new LinkedHashSet<>();
    double lastShare = 1;
    BitSet lastKinds = new BitSet();
    for (Way way : ways) {
      Outline.Link link = outline.links().get(way.link);
      for (int hop = 0; hop < link.hops().size(); hop++) {
        Implications.Bounds tightest = null;
        lastShare = 1;
        for (Implications.Bounds bounds :
            draft.basis.implications().on(nearElements(way, hop), known)) {
          double share = draft.basis.estimates().shares(bounds).both();
          if (column < 0 ? share < lastShare : bounds.key().column() == column) {
            tightest = bounds;
            lastShare = share;
          }
        }
        lastKinds = link.kinds(link.hops().size() - 1 - hop, !way.forwards);
        Goal.Leg leg =
            new Goal.Leg(
                lastKinds,
                tightest != null
                    ? places.range(tightest, index)
                    : column < 0 ? null : new Range(false, column, List.of()));
        legs.remove(leg);
        legs.add(leg);
      }
    }
    boolean isOftenCutOff =
        isBound
            && lastShare < 1
            && lastShare
                    * draft
                        .basis
                        .estimates()
                        .fanOut(draft.basis.estimates().atStart(vertex), lastKinds)
                < 1;
    return new Goal(
        vertex, isBound ? places.ofVertex(vertex) : null, List.copyOf(legs), trend, isOftenCutOff);
  }

  /** A hop's relationship, and the node that the walk would leave by it. */
  private List<Element> nearElements(Way way, int hop) {
    Outline.Link link = outline.links().get(way.link);
    return link.isRepeated()
        ? List.of(
            draft.members(way.link, way.forwards, hop + 1, false, Element.Role.EACH).get(0),
            draft.members(way.link, way.forwards, hop, true, Element.Role.EACH).get(0))
        : List.of(Element.relationship(way.link), Element.node(link.end(!way.forwards)));
  }

  /**
   * A column in which the relationships from the step's own to the goal are in order, or -1. A path
   * of one repetition need not have the value, so an opening has none.
   */
  private int trendColumn(DraftStep step, List<Way> ways) {
    if (step.opening
        || ways.stream().anyMatch(way -> outline.links().get(way.link).hops().size() > 1)) {
      return -1;
    }
    return outline.facts().stream()
        .map(Outline.Fact::low)
        .filter(key -> key != null && !key.element().isNode())
        .mapToInt(Outline.Key::column)
        .distinct()
        .filter(
            column -> isOrdered(step, ways, column, true) || isOrdered(step, ways, column, false))
        .findFirst()
        .orElse(-1);
  }

  private boolean isOrdered(DraftStep step, List<Way> ways, int column, boolean rises) {
    Implications implications = draft.basis.implications();
    BiPredicate<Element, Element> inOrder =
        (one, next) -> implications.orders(rises ? one : next, rises ? next : one, column);
    Element before =
        outline.links().get(step.link).isRepeated() ? null : Element.relationship(step.link);
    for (Way way : ways) {
      boolean isRepeated = outline.links().get(way.link).isRepeated();
      BiFunction<Element.Role, Element.Role, Element> member =
          (forwards, backwards) ->
              isRepeated
                  ? new Element(false, 0, way.link, way.forwards ? forwards : backwards)
                  : Element.relationship(way.link);
      if ((before != null
              && !inOrder.test(before, member.apply(Element.Role.FIRST, Element.Role.LAST)))
          || (isRepeated
              && !inOrder.test(
                  member.apply(Element.Role.EARLIER, Element.Role.LATER),
                  member.apply(Element.Role.LATER, Element.Role.EARLIER)))) {
        return false;
      }
      before = member.apply(Element.Role.LAST, Element.Role.FIRST);
    }
    return true;
  }
}
