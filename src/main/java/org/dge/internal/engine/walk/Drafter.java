package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.column.SortableColumn;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Layout;
import org.jspecify.annotations.Nullable;

/** Adds moves to an order of steps, each with the checks and ranges that fall due there. */
final class Drafter {
  /** Beyond so many repetitions an estimate means nothing. */
  private static final int ESTIMATED_REPETITIONS = 6;

  private static final double FOLD_SHARE = 0.5;
  private static final double FORESEEN_SHARE = 0.9;

  /** What all drafts of one plan share. {@code reads} has each check's elements, by number. */
  record Givens(
      WalkPattern pattern,
      Starts starts,
      List<Check> checks,
      List<BitSet> reads,
      List<Fold> folds,
      Map<Element, List<Implications.Implied>> facts,
      Estimates estimates,
      Meter meter) {}

  private final Givens givens;
  private final WalkPattern pattern;
  private final Layout layout;
  private final Estimates estimates;

  private final List<Step> steps;
  private final BitSet bound;
  private final BitSet placed;
  private final BitSet crossed;
  private final Map<Integer, Estimates.Sample> arrivals;
  private double matches = 1;
  private double cost;

  Drafter(Givens givens) {
    this(givens, List.of(), new BitSet(), new BitSet(), new BitSet(), Map.of());
  }

  private Drafter(
      Givens givens,
      List<Step> steps,
      BitSet bound,
      BitSet placed,
      BitSet crossed,
      Map<Integer, Estimates.Sample> arrivals) {
    this.givens = givens;
    this.pattern = givens.pattern;
    this.layout = pattern.layout();
    this.estimates = givens.estimates;
    this.steps = new ArrayList<>(steps);
    this.bound = (BitSet) bound.clone();
    this.placed = (BitSet) placed.clone();
    this.crossed = (BitSet) crossed.clone();
    this.arrivals = new HashMap<>(arrivals);
  }

  List<Step> steps() {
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

  boolean isPlaced(int check) {
    return placed.get(check);
  }

  Drafter start(int vertex) {
    Drafter draft = copy();
    Step step = new Step(Step.Kind.START, Step.NONE);
    step.vertex = vertex;
    step.binds.add(Element.node(vertex));
    step.arrival = estimates.atStart(vertex);
    step.scanned = step.arrival.whole();
    step.survivors = step.scanned;
    draft.add(step, draft.bound, draft.placed);
    draft.count(step);
    return draft;
  }

  Drafter cross(int link, boolean forwards) {
    Drafter draft = copy();
    draft.crossed.set(link);
    int from = forwards ? pattern.left(link) : pattern.right(link);
    WalkPattern.Repeat repeat = pattern.repeat(link);
    if (repeat == null) {
      draft.addEdge(link, from, forwards);
    } else {
      draft.addRepeat(link, repeat, from, forwards);
    }
    return draft;
  }

  private Drafter copy() {
    Drafter copy = new Drafter(givens, steps, bound, placed, crossed, arrivals);
    copy.matches = matches;
    copy.cost = cost;
    givens.meter.tick(64 + 4 * (steps.size() + givens.checks.size()));
    return copy;
  }

  private void addEdge(int link, int from, boolean forwards) {
    int to = pattern.other(link, from);
    Step step = crossing(link, forwards, pattern.firstKinds(link, forwards), arrival(from));
    step.from = from;
    step.fromStart = from == steps.get(0).vertex;
    step.binds.add(Element.relationship(link));
    if (isBound(to)) {
      step.target = to;
      step.survivors = Math.min(1, step.scanned * closing(link, forwards));
      step.scanned = 0;
    } else {
      step.vertex = to;
      step.binds.add(Element.node(to));
      if (!givens.starts.isListed(from) && arrival(from).equals(estimates.atStart(from))) {
        // From here on a start stands once for each of its relationships, so hubs weigh more.
        arrivals.put(from, estimates.across(pattern.firstKinds(link, !forwards)));
      }
    }
    boolean foreseen = step.target != Step.NONE && isForeseen(from, to);
    add(step, bound, placed);
    Step last = steps.get(steps.size() - 2);
    if (step.sortedShare < 1 && last.leadsToOneNode() && last.vertex == from && last.fromStart) {
      // The probe looks through the hop, so only the states that lead on cost its frames.
      cost -= FORESEEN_SHARE * matches * Math.max(0, 1 - step.survivors) * Step.FRAME_COST;
    }
    // The step before has turned away nearly all that cannot close, by its goal.
    cost -= foreseen ? FORESEEN_SHARE * matches * (step.cost() + Step.STATE_COST) : 0;
    count(step);
  }

  /** Whether one end was just bound, and the other stays the same for many such steps. */
  private boolean isForeseen(int one, int other) {
    Step last = steps.get(steps.size() - 1);
    return last.kind == Step.Kind.CROSS
        && (last.vertex == one || last.vertex == other)
        && placeOf(one + other - last.vertex) < placeOf(last.from);
  }

  /** The step that binds a bound vertex. */
  int placeOf(int vertex) {
    int place = 0;
    while (steps.get(place).vertex != vertex) {
      place++;
    }
    return place;
  }

  /** The chance that a hop ends at the link's bound end. */
  private double closing(int link, boolean forwards) {
    boolean[] back = pattern.firstKinds(link, !forwards);
    return estimates.fanOut(arrival(forwards ? pattern.right(link) : pattern.left(link)), back)
        / Math.max(1, estimates.across(back).whole());
  }

  private Step crossing(int link, boolean forwards, boolean[] kinds, Estimates.Sample from) {
    Step step = new Step(Step.Kind.CROSS, link);
    step.forwards = forwards;
    step.kinds = kinds;
    step.arrival = estimates.across(kinds);
    step.scanned = estimates.fanOut(from, kinds);
    step.survivors = step.scanned;
    return step;
  }

  private void addRepeat(int link, WalkPattern.Repeat repeat, int from, boolean forwards) {
    int index = link - pattern.edges().size();
    int to = pattern.other(link, from);
    Element.Role opening = forwards ? Element.Role.FIRST : Element.Role.LAST;
    Element.Role current = forwards ? Element.Role.LATER : Element.Role.EARLIER;
    int first = steps.size();
    Step enter = new Step(Step.Kind.ENTER, link);
    enter.from = from;
    enter.arrival = arrival(from);
    enter.binds.addAll(members(index, forwards, 0, true, Element.Role.EACH, opening));
    Fold fold = forwards ? foldOver(index) : null;
    // Checks on each repetition stand twice: in the opening one, and in those after it.
    BitSet inOpening = (BitSet) bound.clone();
    BitSet placedInOpening = (BitSet) placed.clone();
    add(enter, inOpening, placedInOpening);
    addRepetition(link, forwards, opening, inOpening, placedInOpening);
    int later = steps.size();
    bindAll(index, opening, bound);
    placedInOpening.stream()
        .filter(check -> !variesIn(givens.checks.get(check), index))
        .forEach(placed::set);
    BitSet inLater = (BitSet) bound.clone();
    bindAll(index, forwards ? Element.Role.EARLIER : Element.Role.LATER, inLater);
    members(index, forwards, 0, true, Element.Role.EACH, current)
        .forEach(element -> inLater.set(layout.number(element)));
    addRepetition(link, forwards, current, inLater, placed);
    Step exit = new Step(Step.Kind.EXIT, link);
    exit.arrival = steps.get(steps.size() - 1).arrival;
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
      Step step = steps.get(at);
      step.repeat = repeat;
      step.forwards = forwards;
      step.opening = at < later;
      step.fromStart = at <= first + 1 && from == steps.get(0).vertex;
      step.fold = fold;
      step.target = closes ? to : Step.NONE;
      step.survivors *= fold != null && step.endsRepetition() ? FOLD_SHARE : 1;
    }
    countRepeat(repeat, first, later);
  }

  private void addRepetition(
      int link, boolean forwards, Element.Role role, BitSet known, BitSet done) {
    int index = link - pattern.edges().size();
    WalkPattern.Repeat repeat = pattern.repeats().get(index);
    for (int hop = 0; hop < repeat.hops().size(); hop++) {
      Step step =
          crossing(
              link,
              forwards,
              repeat.kinds(hop, forwards),
              requireNonNull(steps.get(steps.size() - 1).arrival));
      step.hop = hop;
      step.binds.addAll(members(index, forwards, hop + 1, true, Element.Role.EACH, role));
      step.binds.addAll(members(index, forwards, hop + 1, false, Element.Role.EACH, role));
      add(step, known, done);
    }
  }

  /** The node at a place on the way through a repetition, or the relationship that leads there. */
  private List<Element> members(
      int repeat, boolean forwards, int place, boolean isNode, Element.Role... roles) {
    int index = forwards ? place - (isNode ? 0 : 1) : layout.hops(repeat) - place;
    return Arrays.stream(roles).map(role -> new Element(isNode, index, repeat, role)).toList();
  }

  private void bindAll(int repeat, Element.Role role, BitSet known) {
    for (int index = 0; index <= layout.hops(repeat); index++) {
      known.set(layout.number(new Element(true, index, repeat, role)));
      known.set(layout.number(new Element(false, index, repeat, role)));
    }
  }

  private @Nullable Fold foldOver(int repeat) {
    return givens.folds.stream()
        .filter(
            fold ->
                fold.repeat() == repeat
                    && fold.elements().stream()
                        .allMatch(element -> element.varies() || bound.get(layout.number(element))))
        .findFirst()
        .orElse(null);
  }

  private static boolean variesIn(Check check, int repeat) {
    return check.elements().stream()
        .anyMatch(element -> element.varies() && element.repeat() == repeat);
  }

  private void add(Step step, BitSet known, BitSet done) {
    Estimates.Sample sample = requireNonNull(step.arrival);
    if (step.kind != Step.Kind.EXIT && step.kind != Step.Kind.ENTER) {
      addRanges(step, known);
    }
    step.binds.forEach(element -> known.set(layout.number(element)));
    boolean listed = step.vertex != Step.NONE && givens.starts.isListed(step.vertex);
    BitSet missing = new BitSet();
    for (int check = done.nextClearBit(0);
        check < givens.checks.size();
        check = done.nextClearBit(check + 1)) {
      missing.or(givens.reads.get(check));
      missing.andNot(known);
      if (missing.isEmpty()) {
        Check due = givens.checks.get(check);
        done.set(check);
        step.checks.add(due);
        boolean inList =
            listed && !due.isShard() && due.elements().equals(List.of(Element.node(step.vertex)));
        step.survivors *= inList ? 1 : estimates.share(due, sample);
      }
      missing.clear();
    }
    if (listed && step.kind != Step.Kind.START) {
      step.survivors *=
          (double) givens.starts.size(step.vertex) / Math.max(1, pattern.graph().nodeRange());
    }
    if (step.vertex != Step.NONE) {
      arrivals.put(step.vertex, listed ? estimates.atStart(step.vertex) : sample);
    }
    steps.add(step);
  }

  private void addRanges(Step step, BitSet known) {
    Map<SortableColumn, List<List<Inequality>>> bySource = new LinkedHashMap<>();
    Map<SortableColumn, List<List<Inequality>>> withRedundant = new HashMap<>();
    Map<SortableColumn, Boolean> onNode = new HashMap<>();
    for (Element element : step.binds) {
      for (Implications.Implied implied : givens.facts.getOrDefault(element, List.of())) {
        Inequality fact = implied.fact();
        boolean upper = fact.low() != null && fact.low().element().equals(element);
        Inequality.Key own = requireNonNull(upper ? fact.low() : fact.high());
        Inequality.Key other = upper ? fact.high() : fact.low();
        if (other == null || known.get(layout.number(other.element()))) {
          boolean redundant =
              implied.through().stream().anyMatch(via -> known.get(layout.number(via)));
          for (Map<SortableColumn, List<List<Inequality>>> facts :
              redundant ? List.of(withRedundant) : List.of(withRedundant, bySource)) {
            facts
                .computeIfAbsent(
                    own.column(), unused -> List.of(new ArrayList<>(), new ArrayList<>()))
                .get(upper ? 0 : 1)
                .add(fact);
          }
          onNode.put(own.column(), element.isNode());
        }
      }
    }
    bySource.forEach(
        (source, facts) -> {
          Range range =
              new Range(
                  onNode.getOrDefault(source, false), source, facts.get(0), facts.get(1), layout);
          // Shares are sampled for one bound element at a time, so a fact that adds nothing still
          // tells the estimate something.
          List<List<Inequality>> all = withRedundant.getOrDefault(source, facts);
          double[] shares =
              new Range(range.onNode, source, all.get(0), all.get(1), layout).shares(estimates);
          double share = shares[0] * shares[1];
          step.survivors *= shares[0];
          step.ranges.add(share < step.sortedShare ? 0 : step.ranges.size(), range);
          step.sortedShare = step.kind == Step.Kind.CROSS ? Math.min(share, step.sortedShare) : 1;
        });
  }

  private Estimates.Sample arrival(int vertex) {
    return requireNonNull(arrivals.get(vertex));
  }

  private void count(Step step) {
    cost += matches * step.cost();
    matches = Math.min(1e100, matches * step.survivors);
  }

  private void countRepeat(WalkPattern.Repeat repeat, int first, int later) {
    int last = steps.size() - 1;
    steps.subList(first, later).forEach(this::count);
    int least = Math.min(repeat.min(), ESTIMATED_REPETITIONS);
    double ending = least == 1 ? matches : 0;
    for (int repetition = 2;
        repetition <= Math.min(repeat.max(), ESTIMATED_REPETITIONS);
        repetition++) {
      steps.subList(later, last).forEach(this::count);
      ending += repetition >= least ? matches : 0;
    }
    matches = ending;
    count(steps.get(last));
  }
}
