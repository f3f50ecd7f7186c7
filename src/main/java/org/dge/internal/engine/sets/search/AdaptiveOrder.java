package org.dge.internal.engine.sets.search;

import static org.dge.internal.engine.sets.search.state.PartialMatch.NONE;

import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.sets.search.state.Constraints;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.sets.BlockSets;

/**
 * Chooses the next vertex on the spot: the fewest slots for its unmatched neighbours, its rings and
 * its past failures. Leaves, whose neighbours are all matched, come last.
 */
public final class AdaptiveOrder {
  /** Up to this many entries, leaving out the slots in use is worth the time. */
  private static final int EXACT_LENGTH = 4;

  private static final int RING_WEIGHT = 2;

  private static final float LEAF_PENALTY = 1L << 40;

  private final PartialMatch match;
  private final Constraints constraints;
  private final BlockSets sets;
  private final float[] failures;

  AdaptiveOrder(PartialMatch match, Constraints constraints) {
    this.match = match;
    this.constraints = constraints;
    this.sets = match.sets();
    this.failures = new float[match.vertexCount()];
  }

  void noteFailure(int vertex) {
    failures[vertex]++;
  }

  /** Moves the best of {@code vertices[from, to)} to the front; false if it is just a leaf. */
  public boolean moveBestFirst(int[] vertices, int from, int to) {
    int best = from;
    float bestScore = Float.MAX_VALUE;
    for (int i = from; i < to; i++) {
      int vertex = vertices[i];
      int size = size(vertex);
      if (size <= 1) {
        best = i;
        bestScore = 0;
        if (size == 0) {
          break;
        }
        continue;
      }
      float score = isLeaf(vertex) ? size * LEAF_PENALTY : size / weight(vertex);
      if (score < bestScore) {
        best = i;
        bestScore = score;
      }
    }
    match.tick(8 * (to - from));
    int chosen = bestScore == 0 ? vertices[best] : lowestEqual(vertices[best]);
    for (int i = from; vertices[best] != chosen; i++) {
      best = i;
    }
    vertices[best] = vertices[from];
    vertices[from] = chosen;
    return bestScore < LEAF_PENALTY;
  }

  /** Sorts leaves so that the largest domain is the innermost loop. */
  void sortLeaves(int[] vertices, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      int vertex = vertices[i];
      int at = i;
      for (; at > from && comesBefore(vertex, vertices[at - 1]); at--) {
        vertices[at] = vertices[at - 1];
      }
      vertices[at] = vertex;
      match.tick(i - at);
    }
  }

  private boolean comesBefore(int a, int b) {
    int difference = sets.size(match.domain(a)) - sets.size(match.domain(b));
    return difference < 0 || (difference == 0 && a < b);
  }

  private boolean isLeaf(int vertex) {
    return match.openNeighbours(vertex) == 0 && !constraints.isConditioned(vertex);
  }

  private int size(int vertex) {
    int domain = match.domain(vertex);
    return sets.length(domain) <= EXACT_LENGTH
        ? sets.sizeOutside(domain, match.used())
        : sets.size(domain);
  }

  /** Among symmetric vertices, the one that takes the lowest slot goes first. */
  private int lowestEqual(int vertex) {
    QueryGraph query = match.query();
    int lowest = vertex;
    for (int lower = query.orderedAfter(lowest);
        lower != NONE
            && !match.isMatched(lower)
            && sets.size(match.domain(lower)) == sets.size(match.domain(lowest));
        lower = query.orderedAfter(lower)) {
      lowest = lower;
    }
    return lowest;
  }

  /** A neighbour that is already narrowed means a ring to close, where dead ends show soonest. */
  private float weight(int vertex) {
    int rings = 0;
    for (int neighbour : match.query().neighbours(vertex)) {
      rings += !match.isMatched(neighbour) && match.isNarrowed(neighbour) ? 1 : 0;
    }
    // By their root, or failures would soon outweigh any size.
    float trouble = (float) Math.sqrt(failures[vertex]);
    return (match.openNeighbours(vertex) + trouble + 0.5f) * (1 + RING_WEIGHT * rings);
  }
}
