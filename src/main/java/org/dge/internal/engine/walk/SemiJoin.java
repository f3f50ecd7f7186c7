package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.dge.internal.column.Order;
import org.dge.internal.column.Sheet;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Slope;
import org.dge.internal.sets.Bits;
import org.jspecify.annotations.Nullable;

/**
 * Drops a candidate whose key leaves a later hop beside it nothing to take. One pass over all
 * nodes, in the order of memory, finds the keys that do have a partner. The walk then goes to a
 * node, and waits for its entries, only for those.
 */
final class SemiJoin implements Pruner.OfCandidates {
  private static final int STEPS_AHEAD = 4;

  /** With more partners than this for each candidate, few have none. */
  private static final double MOST_PARTNERS = 3;

  /** The pass costs about as much as going on from one in so many relationships. */
  private static final int RELATIONSHIPS_PER_CANDIDATE = 6;

  /** Where so many are expected, it waits only for this part of them, in case of a limit. */
  private static final int PART_AWAITED = 16;

  /** In place of a frame's distance from the candidate's, for the node that the step leaves. */
  private static final int NEAR_END = -1;

  private static final int ELSEWHERE = -2;

  private final Walk walk;
  private final Stage stage;
  private final Join join;
  private long candidatesLeft;
  private long @Nullable [] marks;

  /**
   * Two hops that meet at a node, as seen from there. The chains bound the later's key by the own.
   */
  private record Join(Sorting own, Sorting later, List<Integer> lower, List<Integer> upper) {}

  SemiJoin(Stage stage, Walk walk) {
    this.walk = walk;
    this.stage = stage;
    this.join = requireNonNull(find(stage.step, walk.loaded.plan.steps(), true));
    Step.Estimate estimate = stage.step.estimate();
    long pays = walk.graph.traits().relationships() / RELATIONSHIPS_PER_CANDIDATE;
    boolean isExpected =
        estimate.arrivals() * estimate.scanned() * estimate.sortedShare() > (double) pays;
    this.candidatesLeft =
        walk.loaded.tuning.threshold(
            Pruning.SEMI_JOINS, isExpected ? pays / PART_AWAITED : 2 * pays);
  }

  static boolean suits(Pruning.Site site) {
    return find(site.step(), site.plan().steps(), site.forced()) != null;
  }

  static Stream<Sorting> sortings(Step step, WalkPlan plan) {
    Join join = requireNonNull(find(step, plan.steps(), true));
    return Stream.of(join.own, join.later);
  }

  /** It looks only at the steps that every match takes next, unless its path ends at this one. */
  private static @Nullable Join find(Step step, List<Step> steps, boolean always) {
    List<Step> ahead = new ArrayList<>(List.of(step));
    boolean gathers = step.kind() == Step.Kind.CROSS || step.kind() == Step.Kind.START;
    for (Step last = step;
        gathers
            && ahead.size() <= STEPS_AHEAD
            && last.next() != Step.NONE
            && (ahead.size() == 1 || !last.endsRepetition()); ) {
      last = steps.get(last.next());
      ahead.add(last);
      for (Range range :
          last.kind() == Step.Kind.CROSS ? last.filter().ranges() : List.<Range>of()) {
        Join join = join(ahead, range);
        if (join != null) {
          return always || last.estimate().scanned() * last.estimate().sortedShare() < MOST_PARTNERS
              ? join
              : null;
        }
      }
    }
    return null;
  }

  private static @Nullable Join join(List<Step> ahead, Range range) {
    int reader = ahead.size() - 1;
    List<Range.Bound> tied =
        range.bounds().stream()
            .filter(bound -> bound.other() != null && distance(bound.other(), reader, ahead) == 0)
            .toList();
    for (Range.Bound lower : tied) {
      for (Range.Bound upper : tied) {
        boolean onNode = requireNonNull(lower.other()).isNode();
        BitSet kinds = kindsAt(origin(reader, ahead), onNode, ahead);
        if (kinds != null
            && !lower.upper()
            && upper.upper()
            && lower.column() == upper.column()
            && onNode == requireNonNull(upper.other()).isNode()) {
          return new Join(
              new Sorting(lower.column(), new Order.Subject(onNode, kinds)),
              Sorting.of(ahead.get(reader).move().kinds(), range),
              lower.chain(),
              upper.chain());
        }
      }
    }
    return null;
  }

  /** The kinds by which a frame's node leads to the candidate, or null if it is not beside it. */
  private static @Nullable BitSet kindsAt(int frame, boolean onNode, List<Step> ahead) {
    if (frame == NEAR_END) {
      return ahead.get(0).move().kinds();
    }
    boolean isBeside =
        onNode
            ? frame > 0 && ahead.get(frame).kind() == Step.Kind.CROSS && origin(frame, ahead) == 0
            : frame == 0;
    return isBeside ? Kinds.reversed(ahead.get(frame).move().kinds()) : null;
  }

  private static int origin(int reader, List<Step> ahead) {
    return distance(
        new Place.Read(requireNonNull(ahead.get(reader).move().from()), true), reader, ahead);
  }

  private static int distance(Place.Read read, int reader, List<Step> ahead) {
    int anchor = reader;
    while (anchor >= 0 && ahead.get(anchor).index() != read.place().anchor()) {
      anchor--;
    }
    int frame = anchor + read.place().offset();
    if (anchor < 0 || frame < 0) {
      return anchor < 0 && read.isNode() && read.place().equals(ahead.get(0).move().from())
          ? NEAR_END
          : ELSEWHERE;
    }
    return ahead.get(frame).kind() == Step.Kind.ENTER ? origin(frame, ahead) : frame;
  }

  @Override
  public void sift(Frame frame, int from, int first) {
    States states = walk.states;
    if (marks == null && (candidatesLeft -= states.top - first) < 0) {
      marks = walk.loaded.shared(join, long[].class, this::mark);
    }
    long[] partnered = marks;
    boolean mayEnd = stage.endsRepetition && frame.repetitions >= frame.least;
    if (partnered == null || (mayEnd && stage.target == null)) {
      return;
    }
    int end = mayEnd ? walk.frame(requireNonNull(stage.target)).node : -1;
    int[] owners = join.own.subject().byNeighbour() ? states.nodes : states.relationships;
    int kept = first;
    for (int candidate = first, top = states.top; candidate < top; candidate++) {
      int passes =
          ((int) (partnered[owners[candidate] >>> 6] >>> owners[candidate]) & 1)
              | (states.nodes[candidate] == end ? 1 : 0);
      states.moveCandidate(candidate, kept);
      kept += passes;
    }
    states.top = kept;
  }

  private long[] mark() {
    Graph graph = walk.graph;
    boolean onNode = join.own.subject().byNeighbour();
    long[] found =
        walk.meter.longs(Bits.wordsFor(onNode ? graph.nodeRange() : graph.relationshipRange()));
    Slope lower = walk.loaded.givens.slope(join.lower);
    Slope upper = walk.loaded.givens.slope(join.upper);
    Order ownOrder = walk.loaded.order(join.own);
    Order laterOrder = walk.loaded.order(join.later);
    for (int node = 0; node < graph.nodeRange(); node++) {
      Page page = graph.page(node);
      Sheet own = ownOrder.sheet(node, page);
      Sheet later = laterOrder.sheet(node, page);
      if (own != null && later != null && lower != null && upper != null) {
        markPartnered(node, own, later, lower, upper, found);
      } else {
        for (int entry = page.start(node); entry < page.end(node); entry++) {
          Bits.add(found, onNode ? page.neighbour(entry) : page.relationship(entry));
        }
      }
      walk.meter.tick(4 + page.end(node) - page.start(node));
    }
    return found;
  }

  /** A stray on either side is in every range. */
  private void markPartnered(
      int node, Sheet own, Sheet later, Slope lower, Slope upper, long[] found) {
    int start = later.start(node);
    int end = later.end(node);
    boolean onNode = join.own.subject().byNeighbour();
    boolean hasStray = start < end && later.key(start) == Double.NEGATIVE_INFINITY;
    int nearest = start;
    double before = Double.NEGATIVE_INFINITY;
    for (int item = own.start(node), last = start < end ? own.end(node) : 0; item < last; item++) {
      double key = own.key(item);
      double low = lower.lower(key);
      nearest = low >= before ? nearest : start;
      before = low;
      while (nearest < end && later.key(nearest) < low) {
        nearest++;
      }
      boolean fails =
          (nearest == end || later.key(nearest) > upper.upper(key))
              && Double.isFinite(low)
              && !hasStray;
      int owner = onNode ? own.neighbour(item) : own.relationship(item);
      found[owner >>> 6] |= (fails ? 0L : 1L) << owner;
    }
  }
}
