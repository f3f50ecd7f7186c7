package org.dge.internal.engine.sets.count;

import static org.dge.internal.engine.sets.search.state.PartialMatch.NONE;

import org.dge.internal.engine.sets.search.state.Constraints;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.sets.BlockSets;

/** Counts the ways to match vertices that have no unmatched neighbour, without trying them. */
final class Leaves {
  /** The answer when the vertices are not such leaves, or too varied for the formula. */
  static final long UNKNOWN = -1;

  private final PartialMatch match;
  private final Constraints constraints;
  private final BlockSets sets;
  private final Representatives formula;
  private final int[] groupOf;
  private final int[] orderedLinks = new int[Representatives.MAX_GROUPS];
  private final boolean[] hasSuccessor;

  Leaves(PartialMatch match, Constraints constraints) {
    this.match = match;
    this.constraints = constraints;
    this.sets = match.sets();
    this.formula = new Representatives(match);
    this.groupOf = new int[match.vertexCount()];
    this.hasSuccessor = new boolean[match.vertexCount()];
  }

  /** What the constraints reject is added to {@code culprits}. */
  long count(int[] vertices, int from, int to, long[] culprits) {
    if (to - from == 1) {
      match.tick(sets.length(match.domain(vertices[from])));
      return sets.sizeOutside(slots(vertices[from], culprits), match.used());
    }
    if (!competeOnlyForSlots(vertices, from, to)) {
      return UNKNOWN;
    }
    formula.clear();
    boolean ordered = false;
    for (int i = from; i < to; i++) {
      int vertex = vertices[i];
      groupOf[vertex] = formula.add(slots(vertex, culprits));
      if (groupOf[vertex] == NONE) {
        return UNKNOWN;
      }
      ordered |= constraints.isOrdered(vertex);
    }
    if (ordered && !orderingsAreChains(vertices, from, to)) {
      return UNKNOWN;
    }
    formula.measure();
    return formula.count();
  }

  /** The set may still hold slots in use. */
  private int slots(int vertex, long[] culprits) {
    if (!constraints.apply(vertex)) {
      return match.domain(vertex);
    }
    int valid = match.valid(vertex);
    constraints.restrict(vertex, valid, culprits);
    return valid;
  }

  boolean competeOnlyForSlots(int[] vertices, int from, int to) {
    int conditioned = 0;
    for (int i = from; i < to; i++) {
      if (match.openNeighbours(vertices[i]) > 0) {
        return false;
      }
      conditioned += constraints.isConditioned(vertices[i]) ? 1 : 0;
    }
    return conditioned <= 1 && match.query().inducedKinds() == null;
  }

  /** The formula knows one kind of ordering: all of a group in a row, which picks a subset. */
  private boolean orderingsAreChains(int[] vertices, int from, int to) {
    for (int i = from; i < to; i++) {
      hasSuccessor[vertices[i]] = false;
      orderedLinks[groupOf[vertices[i]]] = 0;
    }
    for (int i = from; i < to; i++) {
      int vertex = vertices[i];
      int lower = match.query().orderedAfter(vertex);
      if (lower != NONE && !match.isMatched(lower)) {
        if (groupOf[lower] != groupOf[vertex] || hasSuccessor[lower]) {
          return false;
        }
        hasSuccessor[lower] = true;
        orderedLinks[groupOf[vertex]]++;
      }
    }
    for (int i = from; i < to; i++) {
      int group = groupOf[vertices[i]];
      if (orderedLinks[group] > 0) {
        if (orderedLinks[group] != formula.size(group) - 1) {
          return false;
        }
        formula.markOrdered(group);
      }
    }
    return true;
  }
}
