package org.dge.internal.engine.sets.search.state;

import static org.dge.internal.engine.sets.search.state.PartialMatch.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.sets.query.SpanningTester;
import org.dge.internal.problem.Binding;
import org.dge.internal.sets.Bits;
import org.dge.internal.sets.BlockSets;
import org.jspecify.annotations.Nullable;

/**
 * All that rejects a slot apart from the pattern's edges: orderings, absent edges and conditions.
 * Whatever rejects a slot is blamed, or the failing sets would skip matches.
 */
public final class Constraints {
  private static final int[] NO_VERTICES = {};

  private final PartialMatch match;
  private final QueryGraph query;
  private final BlockSets sets;
  private final boolean[] constrained;

  /** For each vertex, all that must take higher slots. */
  private final int[][] above;

  private final long[] marks;
  private @Nullable Binding binding;
  private @Nullable SpanningTester tester;

  public Constraints(PartialMatch match) {
    this.match = match;
    this.query = match.query();
    this.sets = match.sets();
    this.above = closeOrderings(query);
    this.marks = new long[Bits.wordsFor(query.size())];
    this.constrained = new boolean[query.size()];
    for (int vertex = 0; vertex < query.size(); vertex++) {
      constrained[vertex] =
          query.inducedKinds() != null || isOrdered(vertex) || isConditioned(vertex);
    }
  }

  /** Whether anything but its edges can tell two of the vertex's slots apart. */
  public boolean apply(int vertex) {
    return constrained[vertex];
  }

  public boolean isOrdered(int vertex) {
    return query.orderedAfter(vertex) != NONE || above[vertex].length > 0;
  }

  public boolean isConditioned(int vertex) {
    return query.spanningConditions(vertex).length > 0;
  }

  /** The slots that are worth trying for the vertex. */
  public int options(int vertex, long[] culprits) {
    int valid = match.valid(vertex);
    if (constrained[vertex]) {
      leaveRoomAbove(vertex, valid, culprits);
      restrict(vertex, valid, culprits);
    }
    return valid;
  }

  /** Removes the slots that the matched vertices rule out. */
  public void restrict(int vertex, int valid, long[] culprits) {
    if (isOrdered(vertex)) {
      keepOrder(vertex, valid, culprits);
    }
    boolean[] counted = query.inducedKinds();
    if (counted != null) {
      keepApart(vertex, valid, counted, culprits);
    }
    if (isConditioned(vertex) && sets.size(valid) > 0) {
      keepConditions(vertex, valid, culprits);
    }
  }

  /** Without this, the ordered leaves of a star would try every subset that is too short. */
  private void leaveRoomAbove(int vertex, int valid, long[] culprits) {
    int waiting = 0;
    for (int higher : above[vertex]) {
      if (!match.isMatched(higher)
          && sets.haveSameMembers(match.domain(vertex), match.domain(higher))) {
        waiting++;
        match.blameNarrowers(higher, culprits);
      }
      match.tick(sets.length(valid));
    }
    sets.removeHighest(valid, waiting);
  }

  private void keepOrder(int vertex, int valid, long[] culprits) {
    int lower = query.orderedAfter(vertex);
    while (lower != NONE && !match.isMatched(lower)) {
      lower = query.orderedAfter(lower);
    }
    if (lower != NONE && sets.retainRange(valid, match.slotOf(lower), Integer.MAX_VALUE)) {
      Bits.add(culprits, lower);
    }
    int upper = NONE;
    for (int higher : above[vertex]) {
      if (match.isMatched(higher)
          && (upper == NONE || match.slotOf(higher) < match.slotOf(upper))) {
        upper = higher;
      }
    }
    if (upper != NONE && sets.retainRange(valid, 0, match.slotOf(upper))) {
      Bits.add(culprits, upper);
    }
  }

  private void keepApart(int vertex, int valid, boolean[] counted, long[] culprits) {
    Bits.clear(marks);
    for (int neighbour : query.neighbours(vertex)) {
      Bits.add(marks, neighbour);
    }
    int family = match.familyOf(vertex);
    for (int i = 0; i < match.depth() && sets.size(valid) > 0; i++) {
      int other = match.matchedAt(i);
      if (!Bits.has(marks, other)
          && sets.removeAll(
              valid, match.conditionalSets().touching(match.slotOf(other), family, counted))) {
        Bits.add(culprits, other);
      }
      match.tick(sets.length(valid));
    }
  }

  private void keepConditions(int vertex, int valid, long[] culprits) {
    if (binding == null || tester == null) {
      binding = query.newBinding(match.meter());
      tester = new SpanningTester(query, binding, match.meter());
    }
    Bits.clear(marks);
    for (int i = 0; i < match.depth(); i++) {
      Bits.add(marks, match.matchedAt(i));
      binding.nodes[match.matchedAt(i)] = match.nodeOf(match.slotOf(match.matchedAt(i)));
    }
    if (!tester.select(vertex, marks)) {
      return;
    }
    for (int entry = BlockSets.first(valid), end = sets.end(valid); entry < end; entry++) {
      for (long bits = sets.word(entry); bits != 0; bits &= bits - 1) {
        if (!tester.admits(vertex, match.nodeOf(sets.member(entry, bits)), marks, culprits)) {
          sets.removeBits(valid, entry, Long.lowestOneBit(bits));
        }
      }
    }
  }

  private static int[][] closeOrderings(QueryGraph query) {
    IntArrayList[] lists = new IntArrayList[query.size()];
    for (int vertex = 0; vertex < query.size(); vertex++) {
      for (int lower = query.orderedAfter(vertex);
          lower != NONE;
          lower = query.orderedAfter(lower)) {
        if (lists[lower] == null) {
          lists[lower] = new IntArrayList();
        }
        lists[lower].add(vertex);
      }
    }
    int[][] above = new int[query.size()][];
    for (int vertex = 0; vertex < above.length; vertex++) {
      above[vertex] = lists[vertex] == null ? NO_VERTICES : lists[vertex].toIntArray();
    }
    return above;
  }
}
