package org.dge.internal.engine.walk.prune;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.dge.internal.column.Order;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.engine.walk.step.Range;
import org.dge.internal.engine.walk.step.Sorting;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.graph.Kinds;
import org.jspecify.annotations.Nullable;

/**
 * Two hops that meet at a node, as seen from there: a step's own, and a later one whose keys lie
 * around those of the step's candidate.
 *
 * @param sorted the tie that both hops are sorted by
 * @param also a second tie that a partner must keep
 * @param isSelective whether many candidates are expected to have no partner
 */
record Join(Sorting own, Sorting later, Tie sorted, @Nullable Tie also, boolean isSelective) {
  private static final int STEPS_AHEAD = 4;

  /** With more partners than this for each candidate, few have none. */
  private static final double MOST_PARTNERS = 3;

  /** In place of a frame's distance from the candidate's, for the node that the step leaves. */
  private static final int NEAR_END = -1;

  private static final int ELSEWHERE = -2;

  /** The chains bound a range of the later hop by the candidate's key in a column. */
  record Tie(boolean onNode, int column, Range range, List<Integer> lower, List<Integer> upper) {}

  /** It looks only at the steps that every match takes next, unless its path ends at this one. */
  static List<Join> after(Step step, List<Step> steps) {
    List<Join> found = new ArrayList<>();
    List<Step> ahead = new ArrayList<>(List.of(step));
    boolean gathers = step.kind() == Step.Kind.CROSS || step.kind() == Step.Kind.START;
    for (Step last = step;
        gathers
            && ahead.size() <= STEPS_AHEAD
            && last.next() != Step.NONE
            && (ahead.size() == 1 || !last.endsRepetition()); ) {
      last = steps.get(last.next());
      ahead.add(last);
      Join join = last.kind() == Step.Kind.CROSS ? withLast(ahead) : null;
      if (join != null) {
        found.add(join);
      }
    }
    return found;
  }

  /** Whether the candidate's keys are of its node, or else of its relationship. */
  boolean isOnNode() {
    return sorted.onNode;
  }

  private static @Nullable Join withLast(List<Step> ahead) {
    int reader = ahead.size() - 1;
    Step last = ahead.get(reader);
    List<Tie> ties =
        last.filter().ranges().stream().flatMap(range -> ties(ahead, range).limit(1)).toList();
    for (Tie tie : ties) {
      BitSet kinds = kindsAt(origin(reader, ahead), tie.onNode, ahead);
      if (kinds != null) {
        return new Join(
            new Sorting(tie.column, new Order.Subject(tie.onNode, kinds)),
            Sorting.of(last.move().kinds(), tie.range),
            tie,
            ties.stream()
                .filter(other -> other.onNode == tie.onNode && !other.equals(tie))
                .findFirst()
                .orElse(null),
            last.estimate().scanned() * last.estimate().sortedShare() < MOST_PARTNERS);
      }
    }
    return null;
  }

  private static Stream<Tie> ties(List<Step> ahead, Range range) {
    List<Range.Bound> tied =
        Stream.concat(range.bounds().stream(), range.weaker().stream())
            .filter(
                bound ->
                    bound.other() != null && distance(bound.other(), ahead.size() - 1, ahead) == 0)
            .toList();
    List<Tie> ties = new ArrayList<>();
    for (Range.Bound lower : tied) {
      for (Range.Bound upper : tied) {
        boolean onNode = requireNonNull(lower.other()).isNode();
        if (!lower.upper()
            && upper.upper()
            && lower.column() == upper.column()
            && onNode == requireNonNull(upper.other()).isNode()) {
          ties.add(new Tie(onNode, lower.column(), range, lower.chain(), upper.chain()));
        }
      }
    }
    return ties.stream();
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
}
