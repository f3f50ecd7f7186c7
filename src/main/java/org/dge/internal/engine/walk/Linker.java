package org.dge.internal.engine.walk;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.column.Order;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Kinds;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Layout;

/**
 * Turns drafted steps into steps that can be taken: who follows whom, and where each finds what it
 * reads.
 */
final class Linker {
  private static final double SORTED_BELOW_SHARE = 0.7;
  private static final int SORTED_FROM_ENTRIES = 2;

  /** Scanning for a marked neighbour is so quick that it beats a seek which leaves this much. */
  private static final double SCANNED_FROM_SHARE = 0.125;

  /** Each goal can take a byte a node. */
  private static final int MOST_GOALS = 6;

  private final WalkPattern pattern;
  private final Layout layout;
  private final Starts starts;
  private final List<Step> steps;
  private final Meter meter;
  private final List<Goal> goals = new ArrayList<>();

  // For each link, its first and its last step.
  private final int[] firstStep;
  private final int[] lastStep;

  Linker(WalkPattern pattern, Starts starts, List<Step> steps, Meter meter) {
    this.pattern = pattern;
    this.layout = pattern.layout();
    this.starts = starts;
    this.steps = steps;
    this.meter = meter;
    this.firstStep = new int[pattern.links()];
    this.lastStep = new int[pattern.links()];
  }

  /** Returns the goals that the steps name. */
  List<Goal> link() {
    for (int index = 0; index < steps.size(); index++) {
      Step step = steps.get(index);
      step.index = index;
      step.next = index + 1 < steps.size() ? steps.get(index + 1) : null;
      if (step.link != Step.NONE) {
        firstStep[step.link] =
            step.repeat == null || step.kind == Step.Kind.ENTER ? index : firstStep[step.link];
        lastStep[step.link] = index;
      }
    }
    double matches = 1;
    BitSet bound = new BitSet();
    for (Step step : steps) {
      if (step.endsRepetition()) {
        step.exit = steps.get(lastStep[step.link]);
        step.next = steps.get(lastStep[step.link] - step.hop - 1);
      }
      arrangeReads(step);
      if (step.kind == Step.Kind.CROSS) {
        chooseOrder(step, matches);
        step.rivals = rivals(step);
        aim(step, bound);
      }
      if (step.vertex != Step.NONE) {
        bound.set(step.vertex);
      }
      matches *= step.survivors;
      meter.tick(16 * steps.size());
    }
    steps.stream().filter(step -> step.kind == Step.Kind.CROSS).forEach(this::lookAhead);
    for (Step step : steps) {
      step.wayToSeek = SeekProbe.Way.after(step);
      step.precedesClosing = precedesClosing(step);
      step.needsParallel = needsParallel(step);
    }
    return goals;
  }

  private static boolean needsParallel(Step step) {
    Step next = step.next;
    return next != null
        && step.kind == Step.Kind.CROSS
        && step.repeat == null
        && step.vertex != Step.NONE
        && next.repeat == null
        && ((next.from == step.vertex && next.target == step.from)
            || (next.from == step.from && next.target == step.vertex));
  }

  private boolean precedesClosing(Step step) {
    Step next = step.next;
    return next != null
        && step.repeat == null
        && next.repeat == null
        && next.goal != Step.NONE
        && next.hopsToGoal == 1
        && next.from == step.vertex
        && !goals.get(next.goal).anyStart()
        && goals.get(next.goal).vertex() != step.vertex
        && (next.order == null || next.sortedShare > SCANNED_FROM_SHARE);
  }

  private void arrangeReads(Step step) {
    Set<Element> read = reads(step).collect(Collectors.toCollection(LinkedHashSet::new));

    step.nodeSlots =
        step.binds.stream()
            .filter(element -> element.isNode() && read.contains(element))
            .mapToInt(layout::slot)
            .toArray();
    step.relationshipSlots =
        step.binds.stream()
            .filter(element -> !element.isNode() && read.contains(element))
            .mapToInt(layout::slot)
            .toArray();
    step.loads =
        read.stream()
            .filter(
                element ->
                    !step.binds.contains(element) && !(element.isFixed() && element.isNode()))
            .map(
                element ->
                    new Step.Load(place(element, step), element.isNode(), layout.slot(element)))
            .toArray(Step.Load[]::new);
    step.before =
        step.checks.stream()
            .filter(check -> Collections.disjoint(check.elements(), step.binds))
            .toArray(Check[]::new);
    step.after =
        step.checks.stream()
            .filter(check -> !Collections.disjoint(check.elements(), step.binds))
            .toArray(Check[]::new);
    step.filters = step.ranges.toArray(new Range[0]);
  }

  /** All that decides whether the step is taken. */
  private static Stream<Element> reads(Step step) {
    Stream<Element> checked =
        Stream.concat(
            step.checks.stream().flatMap(check -> check.elements().stream()),
            step.ranges.stream().flatMap(Range::reads));
    return step.fold == null || !(step.endsRepetition() || step.kind == Step.Kind.ENTER)
        ? checked
        : Stream.concat(
            checked,
            step.fold.elements().stream()
                .filter(element -> step.kind != Step.Kind.ENTER || !element.varies()));
  }

  private Step.Place place(Element element, Step step) {
    if (element.isFixed()) {
      return new Step.Place(firstStep[element.index()], 0);
    }
    int link = pattern.edges().size() + element.repeat();
    boolean forwards = steps.get(firstStep[link]).forwards;
    int hops = layout.hops(element.repeat());
    int onTheWay = forwards ? element.index() + (element.isNode() ? 0 : 1) : hops - element.index();
    if (element.varies()) {
      boolean previous = element.role() == (forwards ? Element.Role.EARLIER : Element.Role.LATER);
      return new Step.Place(Step.NONE, onTheWay - step.hop - 1 - (previous ? hops : 0));
    }
    return (element.role() == Element.Role.FIRST) == forwards
        ? new Step.Place(firstStep[link], onTheWay)
        : new Step.Place(lastStep[link], onTheWay - hops - 1);
  }

  private void chooseOrder(Step step, double matches) {
    if (step.sortedShare < SORTED_BELOW_SHARE && step.scanned >= SORTED_FROM_ENTRIES) {
      Range range = step.ranges.get(0);
      step.order =
          range.source.order(
              Order.Subject.of(range.onNode, step.kinds),
              matches * step.scanned * (1 - step.sortedShare));
    }
  }

  /**
   * Since all nodes differ, only a step that closes on a bound pair can meet a relationship again.
   */
  private Step.Place[] rivals(Step step) {
    List<Step.Place> rivals = new ArrayList<>();
    int from = step.forwards ? pattern.left(step.link) : pattern.right(step.link);
    for (int link = 0;
        step.target != Step.NONE
            && (step.repeat == null || step.endsRepetition())
            && link < pattern.links();
        link++) {
      int first = firstStep[link] + (pattern.repeat(link) == null ? 0 : 1);
      Step earlier = steps.get(first);
      boolean sameWay = (earlier.forwards ? pattern.left(link) : pattern.right(link)) == from;
      boolean samePair =
          (pattern.left(link) == from || pattern.right(link) == from)
              && pattern.other(link, from) == step.target;
      boolean loops = from == step.target && link != step.link;
      if (first < step.index
          && samePair
          && (link != step.link || from == step.target)
          && (loops || overlap(earlier.kinds, step.kinds, link == step.link || !sameWay))) {
        rivals.add(new Step.Place(firstStep[link], first - firstStep[link]));
      }
    }
    return rivals.toArray(new Step.Place[0]);
  }

  private static boolean overlap(boolean[] a, boolean[] b, boolean opposite) {
    return IntStream.range(0, a.length)
        .anyMatch(kind -> a[kind] && b[opposite ? Kinds.reversed(kind) : kind]);
  }

  /**
   * Finds the shortest way from the step's node to a bound vertex, over links that are still to
   * cross.
   */
  private void aim(Step step, BitSet bound) {
    int end = step.forwards ? pattern.right(step.link) : pattern.left(step.link);
    BitSet kinds = new BitSet();
    if (step.repeat != null) {
      pattern.addKinds(step.link, step.forwards, kinds);
      step.hopsToGoal = step.repeat.hops().size() - 1L - step.hop;
    } else if (step.target != Step.NONE) {
      return;
    }
    Map<Integer, Integer> cameBy = new HashMap<>(Map.of(end, Step.NONE));
    ArrayDeque<Integer> queue = new ArrayDeque<>(List.of(end));
    while (!queue.isEmpty() && !bound.get(queue.peek())) {
      int vertex = queue.poll();
      for (int link = 0; link < pattern.links(); link++) {
        if (firstStep[link] > step.index
            && (pattern.left(link) == vertex || pattern.right(link) == vertex)
            && cameBy.putIfAbsent(pattern.other(link, vertex), link) == null) {
          queue.add(pattern.other(link, vertex));
        }
      }
      meter.tick(pattern.links());
    }
    Integer reached = queue.peek();
    for (int vertex = reached == null ? end : reached; vertex != end; ) {
      int link = cameBy.getOrDefault(vertex, Step.NONE);
      WalkPattern.Repeat repeat = pattern.repeat(link);
      vertex = pattern.other(link, vertex);
      pattern.addKinds(link, vertex == pattern.left(link), kinds);
      step.hopsToGoal += repeat == null ? 1 : repeat.mostHops();
    }
    if (reached != null
        || (step.repeat != null && starts.size(end) < pattern.graph().nodeRange() / 2)) {
      Goal goal = new Goal(reached == null ? end : reached, reached == null, kinds);
      if (!goals.contains(goal) && goals.size() < MOST_GOALS) {
        goals.add(goal);
      }
      step.goal = goals.indexOf(goal);
      step.crossesGoalKinds =
          IntStream.range(0, step.kinds.length)
              .allMatch(kind -> !step.kinds[kind] || kinds.get(kind));
    }
  }

  private void lookAhead(Step step) {
    // Within a repeated part, the later repetitions' steps can all come again.
    int again =
        step.repeat == null
            ? step.index + 1
            : Math.min(step.index + 1, lastStep[step.link] - step.repeat.hops().size());
    Set<Step.Place> live = new LinkedHashSet<>();
    for (Step later : steps.subList(again, steps.size())) {
      reads(later)
          .filter(element -> !element.isNode() && !later.binds.contains(element))
          .forEach(element -> addLive(element, step, live));
      Arrays.stream(later.rivals)
          .filter(rival -> rival.anchor() + rival.offset() <= step.index)
          .forEach(live::add);
      meter.tick(64);
    }
    step.live = live.toArray(new Step.Place[0]);
    step.ownIsLive =
        live.stream()
            .anyMatch(
                place ->
                    place.anchor() == Step.NONE
                        ? place.offset() == 0
                        : place.anchor() + place.offset() == step.index);
    step.openVertices =
        pattern.inducedKinds() == null
            ? new int[0]
            : IntStream.range(0, pattern.links())
                .filter(link -> lastStep[link] > step.index)
                .flatMap(link -> IntStream.of(pattern.left(link), pattern.right(link)))
                .filter(
                    vertex ->
                        steps.subList(0, step.index + 1).stream()
                            .anyMatch(earlier -> earlier.vertex == vertex))
                .distinct()
                .toArray();
    if (step.repeat != null
        && step.repeat.hops().size() == 1
        && step.target != Step.NONE
        && pattern.inducedKinds() == null) {
      Step repeated = steps.get(lastStep[step.link] - 1);
      step.uniform =
          step.fold == null
              && reads(repeated)
                  .allMatch(
                      element ->
                          element.role() == Element.Role.EACH
                              || (element.isFixed() && element.isNode()));
      Step exit = steps.get(lastStep[step.link]);
      step.countable =
          step.uniform
              && !step.opening
              && exit.next == null
              && exit.checks.isEmpty()
              && step.rivals.length == 0
              && reads(repeated).allMatch(Element::varies);
    }
  }

  /** Adds the frames, up to the step's own, whose relationship the element may later stand for. */
  private void addLive(Element element, Step step, Set<Step.Place> live) {
    int link = element.isFixed() ? element.index() : pattern.edges().size() + element.repeat();
    Step.Place place = place(element, step);
    if (link != step.link) {
      if (lastStep[link] < step.index) {
        live.add(place);
      }
    } else if (place.anchor() == firstStep[link]) {
      if (place.anchor() + place.offset() <= step.index) {
        live.add(place);
      }
    } else {
      int offset = place(element.as(Element.Role.EACH), step).offset();
      boolean stillToCome = offset > 0;
      if (!stillToCome || (!step.opening && element.isPaired())) {
        live.add(
            new Step.Place(
                Step.NONE, stillToCome ? offset - layout.hops(element.repeat()) : offset));
      }
      if (!stillToCome
          && !step.opening
          && !step.endsRepetition()
          && place.offset() < offset
          && element.isPaired()) {
        live.add(place);
      }
    }
  }
}
