package org.dge.internal.planner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.walk.Pruner;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.engine.walk.prune.Pruning;
import org.dge.internal.engine.walk.step.Goal;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.graph.Kinds;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.problem.PlanArguments;
import org.jspecify.annotations.Nullable;

/**
 * Turns a finished draft into a {@link WalkPlan}: who follows whom, and where each finds what it
 * reads.
 */
final class Linker {
  private static final double SORTED_BELOW_SHARE = 0.7;

  /** One hop from a goal, a scan for its neighbours reads less than a wide seek. */
  private static final double SORTED_BELOW_SHARE_BESIDE_GOAL = 0.25;

  private static final int SORTED_FROM_ENTRIES = 2;

  private final Draft draft;
  private final Outline outline;
  private final PlanArguments arguments;
  private final MatchDemand wanted;
  private final Tuning tuning;
  private final Places places;
  private final Routes routes;
  private final List<Step> steps = new ArrayList<>();

  private Linker(Draft draft, PlanArguments arguments, MatchDemand wanted, Tuning tuning) {
    this.draft = draft;
    this.outline = draft.basis.outline();
    this.arguments = arguments;
    this.wanted = wanted;
    this.tuning = tuning;
    this.places = new Places(draft);
    this.routes = new Routes(draft, places, tuning.forced());
  }

  /** {@code together} asks for every choice of a mapping in a row. */
  static WalkPlan link(
      Draft draft, PlanArguments arguments, MatchDemand wanted, boolean together, Tuning tuning) {
    return new Linker(draft, arguments, wanted, tuning).link(together);
  }

  private WalkPlan link(boolean together) {
    while (steps.size() < draft.steps().size()) {
      steps.add(step(steps.size()));
    }
    List<Outline.Test> whole = wholeTests();
    WalkPlan.Choosing choosing = choosing(whole, together);
    WalkPlan bare =
        new WalkPlan(
            List.copyOf(steps),
            choosing,
            keeping(choosing),
            List.of(),
            whole.stream().map(Outline.Test::constraint).distinct().toList(),
            assembly(),
            whole.isEmpty() && countsLastStep(),
            draft.cost());
    Outline.Traits traits = outline.traits();
    return bare.with(
        steps.stream()
            .map(
                step ->
                    new Pruning.Site(
                        step,
                        bare,
                        wanted,
                        traits.induced(),
                        traits.parallel(),
                        traits.whole(),
                        tuning.forced()))
            .map(
                site ->
                    Arrays.stream(Pruning.values())
                        .filter(pruning -> tuning.uses(pruning) && pruning.suits(site))
                        .<Pruner.Kind>map(pruning -> pruning)
                        .toList())
            .toList());
  }

  private List<Outline.Test> wholeTests() {
    Set<Integer> carried =
        draft.steps().stream()
            .map(step -> step.carry)
            .filter(carry -> carry != null && carry.isExact())
            .map(carry -> carry.test().constraint())
            .collect(Collectors.toSet());
    return IntStream.range(0, outline.tests().size())
        .filter(test -> !draft.isPlaced(test))
        .mapToObj(outline.tests()::get)
        .filter(test -> !carried.contains(test.constraint()))
        .toList();
  }

  private WalkPlan.Choosing choosing(List<Outline.Test> whole, boolean together) {
    if (!outline.traits().parallel()) {
      return WalkPlan.Choosing.EACH;
    } else if (!wanted.everyChoice()) {
      return together ? WalkPlan.Choosing.TOGETHER : WalkPlan.Choosing.ONE;
    }
    boolean weighs =
        wanted.use() == MatchDemand.Use.TOTALS
            && tuning.uses(Planning.WEIGHTS)
            && whole.stream().noneMatch(Outline.Test::readsRelationships)
            && wanted.reads().stream().allMatch(Element::isNode);
    return weighs ? WalkPlan.Choosing.WEIGHED : WalkPlan.Choosing.EACH;
  }

  private boolean countsLastStep() {
    DraftStep last = draft.steps().get(steps.size() - 1);
    return wanted.use() == MatchDemand.Use.TOTALS
        && tuning.uses(Planning.LAST_STEP_COUNTS)
        && last.kind != Step.Kind.EXIT
        && Collections.disjoint(last.binds, wanted.reads());
  }

  private Step step(int index) {
    DraftStep step = draft.steps().get(index);
    Outline.Link link = step.link == Step.NONE ? null : outline.links().get(step.link);
    Step.Turn turn =
        link == null || !link.isRepeated()
            ? null
            : new Step.Turn(
                link.min(),
                link.max(),
                link.hops().size(),
                step.hop,
                step.opening,
                places.firstStep(step.link),
                places.lastStep(step.link),
                rest(link, index));
    boolean endsRepetition = turn != null && step.hop == turn.hops() - 1;
    int next =
        turn != null && endsRepetition
            ? turn.exit() - turn.hops()
            : index + 1 < draft.steps().size() ? index + 1 : Step.NONE;
    Step.Move move =
        new Step.Move(
            step.kind,
            link == null
                ? null
                : step.from == Step.NONE ? new Place(index, -1) : places.ofVertex(step.from),
            step.vertex,
            step.target == Step.NONE ? null : places.ofVertex(step.target),
            step.kinds,
            standsFor(step, link),
            outline.seed() != null
                && (index == 0 || (link != null && step.link == outline.seed().link())));
    draft.basis.meter().tick(16 * draft.steps().size());
    return new Step(index, move, turn, next, filter(step, index, endsRepetition), step.estimate());
  }

  private Step.@Nullable Rest rest(Outline.Link link, int index) {
    Outline.Joint joint = link.joint();
    return joint == null || places.lastStep(joint.other()) > index
        ? null
        : new Step.Rest(places.lastStep(joint.other()), joint.min(), joint.max());
  }

  private List<Element> standsFor(DraftStep step, Outline.@Nullable Link link) {
    List<Element> elements =
        new ArrayList<>(step.vertex == Step.NONE ? List.of() : outline.vertices().get(step.vertex));
    if (link != null && step.kind == Step.Kind.CROSS) {
      elements.add(link.hop(step.hop, step.forwards).relationship());
    }
    if (link != null && link.isRepeated() && step.kind != Step.Kind.EXIT) {
      elements.addAll(
          Outline.nodeOrigins(
              link.hops().get(0).relationship(), step.binds.get(0).index(), link.hops().size()));
    }
    return List.copyOf(elements);
  }

  private Step.Filter filter(DraftStep step, int index, boolean endsRepetition) {
    boolean crosses = step.kind == Step.Kind.CROSS;
    boolean closes = step.target != Step.NONE && step.from != Step.NONE;
    Outline.Carry carry = step.carry;
    Goal.Aim aim = crosses ? routes.aim(index) : null;
    double widest =
        aim != null && aim.hopsBeyond() == 1 && !outline.links().get(step.link).isRepeated()
            ? SORTED_BELOW_SHARE_BESIDE_GOAL
            : SORTED_BELOW_SHARE;
    return new Step.Filter(
        step.ranges.stream().map(bounds -> places.rangeWithWeakerBounds(bounds, index)).toList(),
        crosses
            && !closes
            && !step.ranges.isEmpty()
            && outline.traits().whole()
            && tuning.takes(
                Planning.SEEKS, step.sortedShare < widest && step.scanned >= SORTED_FROM_ENTRIES),
        step.tests.stream()
            .filter(test -> !tuning.uses(Planning.RANGES_FOR_TESTS) || !rangesSayAll(step, test))
            .sorted(Comparator.comparing(Outline.Test::needsLoading))
            .map(test -> check(test, index, element -> true))
            .toList(),
        carry == null
            ? null
            : check(
                carry.test(),
                index,
                element -> endsRepetition || (step.kind == Step.Kind.ENTER && !element.varies())),
        crosses && step.target != Step.NONE && (closes || endsRepetition)
            ? rivals(step, index)
            : List.of(),
        aim);
  }

  private boolean rangesSayAll(DraftStep step, Outline.Test test) {
    return test.bounds() > 0
        && step.ranges.stream()
                .flatMap(bounds -> bounds.needed().stream())
                .map(side -> side.implied().fact())
                .filter(
                    fact ->
                        fact.chain().size() == 1
                            && fact.chain().get(0) != PlanArguments.ORDER
                            && arguments.owner(fact.chain().get(0)) == test.constraint()
                            && Stream.of(fact.low(), fact.high())
                                .allMatch(
                                    key -> key == null || test.reads().contains(key.element())))
                .distinct()
                .count()
            == test.bounds();
  }

  private Step.Check check(Outline.Test test, int index, Predicate<Element> readHere) {
    int[] read =
        IntStream.range(0, test.reads().size())
            .filter(i -> readHere.test(test.reads().get(i)))
            .toArray();
    return new Step.Check(
        test.constraint(),
        Arrays.stream(read).mapToObj(test.own()::get).toList(),
        Arrays.stream(read).mapToObj(i -> places.read(test.reads().get(i), index)).toList(),
        test.needsLoading());
  }

  /**
   * Since all nodes differ, only a step that closes on a bound pair can meet a relationship again.
   */
  private List<Place> rivals(DraftStep step, int index) {
    List<Place> rivals = new ArrayList<>();
    Outline.Link own = outline.links().get(step.link);
    int from = own.end(!step.forwards);
    for (int other = 0; other < outline.links().size(); other++) {
      Outline.Link link = outline.links().get(other);
      int first = places.firstStep(other) + (link.isRepeated() ? 1 : 0);
      DraftStep earlier = draft.steps().get(first);
      boolean sameWay = link.end(!earlier.forwards) == from;
      boolean samePair =
          link.end(earlier.forwards == sameWay) == step.target
              && link.end(earlier.forwards != sameWay) == from;
      boolean isRing = from == step.target;
      if (first < index
          && samePair
          && (other != step.link || isRing)
          && ((isRing && other != step.link)
              || overlap(earlier.kinds, step.kinds, other == step.link || !sameWay))) {
        rivals.add(new Place(first, 0));
      }
    }
    return rivals;
  }

  private static boolean overlap(BitSet a, BitSet b, boolean opposite) {
    return a.stream().anyMatch(kind -> b.get(opposite ? Kinds.reversed(kind) : kind));
  }

  private List<WalkPlan.Keeping> keeping(WalkPlan.Choosing choosing) {
    if (choosing == WalkPlan.Choosing.EACH) {
      return Collections.nCopies(steps.size(), new WalkPlan.Keeping(List.of(), null, false));
    }
    List<List<Place>> reads =
        steps.stream()
            .map(
                step ->
                    step.reads()
                        .filter(read -> !read.isNode())
                        .map(Place.Read::place)
                        .distinct()
                        .toList())
            .toList();
    Set<Integer> singly =
        new HashSet<>(tuning.uses(Planning.ONE_BY_ONE) ? goalAnchors() : Set.of());
    // A start takes all states of the frame before at once.
    singly.removeIf(
        index ->
            steps.get(index).next() != Step.NONE
                && steps.get(steps.get(index).next()).kind() == Step.Kind.START);
    List<WalkPlan.Keeping> keeping = new ArrayList<>();
    int settled = Step.NONE;
    for (Step step : steps) {
      List<Place> live = Liveness.after(step, steps, reads, draft.basis.meter());
      int sharedUpTo = settled;
      List<Place> apart = live.stream().filter(place -> place.anchor() > sharedUpTo).toList();
      keeping.add(
          new WalkPlan.Keeping(
              live, tuning.uses(Planning.MERGING) ? apart : null, singly.contains(step.index())));
      settled = singly.contains(step.index()) ? step.index() : settled;
    }
    return keeping;
  }

  /** For each goal, the last step whose relationship it depends on. */
  private Set<Integer> goalAnchors() {
    return steps.stream()
        .map(step -> step.filter().aim())
        .filter(
            aim ->
                aim != null
                    && (aim.goal().isOftenCutOff() || aim.goal().trend() != 0 || tuning.forced()))
        .flatMap(
            aim ->
                aim
                    .goal()
                    .reads()
                    .filter(read -> !read.isNode())
                    .map(read -> read.place().anchor())
                    .max(Integer::compare)
                    .stream())
        .collect(Collectors.toSet());
  }

  private WalkPlan.Assembly assembly() {
    return new WalkPlan.Assembly(
        IntStream.range(0, outline.traits().vertices()).mapToObj(draft::stepOf).toList(),
        IntStream.range(0, outline.traits().edges()).mapToObj(places::firstStep).toList(),
        outline.paths().stream()
            .map(
                links ->
                    links.stream()
                        .map(places::lastStep)
                        .map(step -> new WalkPlan.Stretch(step, draft.steps().get(step).forwards))
                        .toList())
            .toList());
  }
}
