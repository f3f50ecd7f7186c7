package org.dge.internal.planner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Layout;
import org.dge.internal.problem.Starts;
import org.jspecify.annotations.Nullable;

/** An order of steps in the making, each with the tests and ranges that fall due there. */
final class Draft {
  /** Beyond so many repetitions an estimate means nothing. */
  private static final int ESTIMATED_REPETITIONS = 6;

  private static final double FOLD_SHARE = 0.5;
  private static final double FORESEEN_SHARE = 0.9;

  /** What all drafts of one walk share. {@code reads} has each test's elements, by number. */
  record Basis(
      Outline outline,
      Layout layout,
      Starts starts,
      List<BitSet> reads,
      Implications implications,
      Estimates estimates,
      int nodeRange,
      Meter meter) {}

  final Basis basis;

  private final Outline outline;
  private final Layout layout;
  private final Estimates estimates;
  private final List<DraftStep> steps;
  private final BitSet bound;
  private final BitSet placed;
  private final BitSet crossed;
  private final Map<Integer, Estimates.Sample> arrivals;
  private double matches = 1;
  private double cost;

  Draft(Basis basis) {
    this(basis, List.of(), new BitSet(), new BitSet(), new BitSet(), Map.of());
  }

  private Draft(
      Basis basis,
      List<DraftStep> steps,
      BitSet bound,
      BitSet placed,
      BitSet crossed,
      Map<Integer, Estimates.Sample> arrivals) {
    this.basis = basis;
    this.outline = basis.outline;
    this.layout = basis.layout;
    this.estimates = basis.estimates;
    this.steps = new ArrayList<>(steps);
    this.bound = (BitSet) bound.clone();
    this.placed = (BitSet) placed.clone();
    this.crossed = (BitSet) crossed.clone();
    this.arrivals = new HashMap<>(arrivals);
  }

  List<DraftStep> steps() {
    return steps;
  }

  /** The estimated partial matches after the last step. */
  double matches() {
    return matches;
  }

  double cost() {
    return cost;
  }

  boolean isBound(int vertex) {
    return bound.get(layout.number(Element.node(vertex)));
  }

  boolean isCrossed(int link) {
    return crossed.get(link);
  }

  boolean isPlaced(int test) {
    return placed.get(test);
  }

  /** The step that binds a bound vertex. */
  int stepOf(int vertex) {
    int index = 0;
    while (steps.get(index).vertex != vertex) {
      index++;
    }
    return index;
  }

  Draft start(int vertex) {
    Draft draft = copy();
    DraftStep step = new DraftStep(Step.Kind.START, Step.NONE, estimates.atStart(vertex));
    step.vertex = vertex;
    step.binds.add(Element.node(vertex));
    step.scanned = step.arrival.whole();
    step.survivors = step.scanned;
    draft.add(step, draft.bound, draft.placed);
    draft.count(step);
    return draft;
  }

  Draft cross(int link, boolean forwards) {
    Draft draft = copy();
    draft.crossed.set(link);
    if (outline.links().get(link).isRepeated()) {
      draft.addRepeat(link, forwards);
    } else {
      draft.addEdge(link, forwards);
    }
    return draft;
  }

  private Draft copy() {
    Draft copy = new Draft(basis, steps, bound, placed, crossed, arrivals);
    copy.matches = matches;
    copy.cost = cost;
    basis.meter.tick(64 + 4 * (steps.size() + outline.tests().size()));
    return copy;
  }

  private void addEdge(int index, boolean forwards) {
    Outline.Link link = outline.links().get(index);
    int from = link.end(!forwards);
    int to = link.end(forwards);
    DraftStep step = crossing(index, forwards, 0, arrival(from));
    step.from = from;
    step.fromStart = from == steps.get(0).vertex;
    step.binds.add(Element.relationship(index));
    if (isBound(to)) {
      step.target = to;
      step.survivors = Math.min(1, step.scanned * closing(link, forwards));
      step.scanned = 0;
    } else {
      step.vertex = to;
      step.binds.add(Element.node(to));
      if (!basis.starts.isListed(from) && arrival(from).equals(estimates.atStart(from))) {
        // From here on a start stands once for each of its relationships, so hubs weigh more.
        arrivals.put(from, estimates.across(link.kinds(0, !forwards)));
      }
    }
    boolean foreseen = step.target != Step.NONE && isForeseen(from, to);
    add(step, bound, placed);
    // The step before has turned away nearly all that cannot close, by its goal.
    cost -= foreseen ? FORESEEN_SHARE * matches * (step.cost() + DraftStep.STATE_COST) : 0;
    count(step);
  }

  /** Whether one end was just bound, and the other stays the same for many such steps. */
  private boolean isForeseen(int one, int other) {
    DraftStep last = steps.get(steps.size() - 1);
    return last.kind == Step.Kind.CROSS
        && (last.vertex == one || last.vertex == other)
        && stepOf(one + other - last.vertex) < stepOf(last.from);
  }

  /** The chance that a hop ends at the link's bound end. */
  private double closing(Outline.Link link, boolean forwards) {
    BitSet back = link.kinds(0, !forwards);
    return estimates.fanOut(arrival(link.end(forwards)), back)
        / Math.max(1, estimates.across(back).whole());
  }

  private DraftStep crossing(int link, boolean forwards, int hop, Estimates.Sample from) {
    BitSet kinds = outline.links().get(link).kinds(hop, forwards);
    DraftStep step = new DraftStep(Step.Kind.CROSS, link, estimates.across(kinds));
    step.forwards = forwards;
    step.kinds = kinds;
    step.hop = hop;
    step.scanned = estimates.fanOut(from, kinds);
    step.survivors = step.scanned;
    return step;
  }

  private void addRepeat(int index, boolean forwards) {
    Outline.Link link = outline.links().get(index);
    int from = link.end(!forwards);
    int to = link.end(forwards);
    Element.Role opening = forwards ? Element.Role.FIRST : Element.Role.LAST;
    Element.Role current = forwards ? Element.Role.LATER : Element.Role.EARLIER;
    Outline.Carry carry = carryAlong(index, forwards);
    int first = steps.size();
    DraftStep enter = new DraftStep(Step.Kind.ENTER, index, arrival(from));
    enter.from = from;
    enter.binds.addAll(members(index, forwards, 0, true, Element.Role.EACH, opening));

    // Tests on each repetition stand twice: in the opening one, and in those after it.
    BitSet inOpening = (BitSet) bound.clone();
    BitSet placedInOpening = (BitSet) placed.clone();
    add(enter, inOpening, placedInOpening);
    addRepetition(index, forwards, opening, inOpening, placedInOpening);
    int later = steps.size();
    bindAll(index, opening, bound);
    placedInOpening.stream()
        .filter(test -> !variesIn(outline.tests().get(test), index))
        .forEach(placed::set);
    BitSet inLater = (BitSet) bound.clone();
    bindAll(index, forwards ? Element.Role.EARLIER : Element.Role.LATER, inLater);
    members(index, forwards, 0, true, Element.Role.EACH, current)
        .forEach(element -> inLater.set(layout.number(element)));
    addRepetition(index, forwards, current, inLater, placed);

    DraftStep exit = new DraftStep(Step.Kind.EXIT, index, steps.get(steps.size() - 1).arrival);
    boolean closes = isBound(to);
    if (closes) {
      exit.survivors = Math.min(1, closing(link, forwards));
    } else {
      exit.vertex = to;
      exit.binds.add(Element.node(to));
    }
    bindAll(index, forwards ? Element.Role.LAST : Element.Role.FIRST, bound);
    add(exit, bound, placed);
    for (int at = first; at < steps.size(); at++) {
      DraftStep step = steps.get(at);
      step.forwards = forwards;
      step.opening = at < later;
      step.fromStart = at <= first + 1 && from == steps.get(0).vertex;
      step.carry = step.kind == Step.Kind.EXIT ? null : carry;
      step.target = closes ? to : Step.NONE;
      step.survivors *= carry != null && step.hop == link.hops().size() - 1 ? FOLD_SHARE : 1;
    }
    countRepeat(link, first, later);
  }

  private void addRepetition(
      int link, boolean forwards, Element.Role role, BitSet known, BitSet done) {
    for (int hop = 0; hop < layout.hops(link); hop++) {
      DraftStep step = crossing(link, forwards, hop, steps.get(steps.size() - 1).arrival);
      step.binds.addAll(members(link, forwards, hop + 1, true, Element.Role.EACH, role));
      step.binds.addAll(members(link, forwards, hop + 1, false, Element.Role.EACH, role));
      add(step, known, done);
    }
  }

  /** The node at a place on the way through a repetition, or the relationship that leads there. */
  List<Element> members(
      int link, boolean forwards, int place, boolean isNode, Element.Role... roles) {
    int index = forwards ? place - (isNode ? 0 : 1) : layout.hops(link) - place;
    return Arrays.stream(roles).map(role -> new Element(isNode, index, link, role)).toList();
  }

  private void bindAll(int link, Element.Role role, BitSet known) {
    for (int index = 0; index <= layout.hops(link); index++) {
      known.set(layout.number(new Element(true, index, link, role)));
      known.set(layout.number(new Element(false, index, link, role)));
    }
  }

  private Outline.@Nullable Carry carryAlong(int link, boolean forwards) {
    return outline.carries().stream()
        .filter(
            carry ->
                carry.link() == link
                    && (forwards || !carry.isExact())
                    && carry.test().reads().stream()
                        .allMatch(element -> element.varies() || bound.get(layout.number(element))))
        .findFirst()
        .orElse(null);
  }

  private static boolean variesIn(Outline.Test test, int link) {
    return test.reads().stream().anyMatch(element -> element.varies() && element.repeat() == link);
  }

  private void add(DraftStep step, BitSet known, BitSet done) {
    step.known = (BitSet) known.clone();
    if (step.kind == Step.Kind.START || step.kind == Step.Kind.CROSS) {
      addRanges(step);
    }
    step.binds.forEach(element -> known.set(layout.number(element)));
    boolean listed = step.vertex != Step.NONE && basis.starts.isListed(step.vertex);
    BitSet missing = new BitSet();
    for (int index = done.nextClearBit(0);
        index < outline.tests().size();
        index = done.nextClearBit(index + 1)) {
      Outline.Test test = outline.tests().get(index);
      missing.or(basis.reads.get(index));
      missing.andNot(known);
      if (missing.isEmpty() && test.whole() == Constraint.Whole.NOTHING) {
        done.set(index);
        step.tests.add(test);
        boolean inList =
            listed
                && !estimates.isShard(test)
                && test.reads().equals(List.of(Element.node(step.vertex)));
        step.survivors *= inList ? 1 : estimates.share(test, step.arrival);
      }
      missing.clear();
    }
    if (listed && step.kind != Step.Kind.START) {
      step.survivors *= (double) basis.starts.size(step.vertex) / Math.max(1, basis.nodeRange);
    }
    if (step.vertex != Step.NONE) {
      arrivals.put(step.vertex, listed ? estimates.atStart(step.vertex) : step.arrival);
    }
    steps.add(step);
  }

  private void addRanges(DraftStep step) {
    for (Implications.Bounds bounds :
        basis.implications.on(step.binds, element -> step.known.get(layout.number(element)))) {
      Estimates.Shares shares = estimates.shares(bounds);
      step.survivors *= shares.byElements();
      step.ranges.add(shares.both() < step.sortedShare ? 0 : step.ranges.size(), bounds);
      step.sortedShare =
          step.kind == Step.Kind.CROSS ? Math.min(shares.both(), step.sortedShare) : 1;
    }
  }

  Estimates.Sample arrival(int vertex) {
    return arrivals.getOrDefault(vertex, estimates.atStart(vertex));
  }

  private void count(DraftStep step) {
    step.arrivals += matches;
    cost += matches * step.cost();
    matches = Math.min(1e100, matches * step.survivors);
  }

  private void countRepeat(Outline.Link link, int first, int later) {
    int last = steps.size() - 1;
    steps.subList(first, later).forEach(this::count);
    int least = Math.min(link.min(), ESTIMATED_REPETITIONS);
    double ending = least == 1 ? matches : 0;
    for (int repetition = 2;
        repetition <= Math.min(link.max(), ESTIMATED_REPETITIONS);
        repetition++) {
      steps.subList(later, last).forEach(this::count);
      ending += repetition >= least ? matches : 0;
    }
    matches = ending;
    count(steps.get(last));
  }
}
