package org.dge.internal.engine.sets.count;

import static org.dge.internal.engine.sets.search.state.PartialMatch.NONE;

import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.sets.search.state.Constraints;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.sets.UnionFind;

/** Splits unmatched vertices into parts whose counts multiply. */
final class Parts {
  // Where splitting keeps failing, as when all vertices compete, it is tried only now and then.
  private static final int TRIAL_SPLITS = 512;
  private static final int RETRY_INTERVAL = 32;
  private static final int GAIN_OF_A_SPLIT = 64;

  private final PartialMatch match;
  private final Constraints constraints;
  private final QueryGraph query;
  private final UnionFind joined;
  private final int[] sizes;
  private final int[] keys;
  private final int[] previousInFamily;
  private final int[] latestOfFamily;

  /** For each number of vertices, what splitting has gained less what it has cost. */
  private final long[] credit;

  private long skipped;

  Parts(PartialMatch match, Constraints constraints) {
    this.match = match;
    this.constraints = constraints;
    this.query = match.query();
    this.joined = new UnionFind(query.size());
    this.credit = new long[query.size() + 1];
    this.sizes = new int[query.size()];
    this.keys = new int[query.size()];
    this.previousInFamily = new int[query.size()];
    this.latestOfFamily = new int[match.familyCount()];
  }

  /**
   * Sorts {@code vertices[from, to)} into parts, smallest first, and writes into {@code ends} at
   * each part's first index where it ends.
   */
  void split(int[] vertices, int from, int to, int[] ends) {
    ends[from] = to;
    // Under `induced` any two vertices can exclude each other.
    if (to - from == 1 || query.inducedKinds() != null) {
      return;
    }
    int size = to - from;
    if (credit[size] < -TRIAL_SPLITS
        && ++skipped % RETRY_INTERVAL != 0
        && hasOpenEdge(vertices, from, to)) {
      return;
    }
    int parts = joinTied(vertices, from, to);
    credit[size]--;
    if (parts > 1 && joinRivals(vertices, from, to, parts) > 1) {
      arrange(vertices, from, to, ends);
      credit[size] += splitsOffAnEdge(vertices, from, to, ends) ? GAIN_OF_A_SPLIT : 1;
    }
  }

  /** Splitting off leaves saves little, since they are counted by formula anyway. */
  private boolean splitsOffAnEdge(int[] vertices, int from, int to, int[] ends) {
    int largestStart = from;
    while (ends[largestStart] < to) {
      largestStart = ends[largestStart];
    }
    return hasOpenEdge(vertices, from, largestStart);
  }

  private boolean hasOpenEdge(int[] vertices, int from, int to) {
    for (int i = from; i < to; i++) {
      if (match.openNeighbours(vertices[i]) > 0) {
        return true;
      }
    }
    return false;
  }

  private int joinTied(int[] vertices, int from, int to) {
    for (int i = from; i < to; i++) {
      joined.reset(vertices[i]);
    }
    int parts = to - from;
    int conditioned = NONE;
    for (int i = from; i < to; i++) {
      int vertex = vertices[i];
      if (match.openNeighbours(vertex) > 0) {
        for (int neighbour : query.neighbours(vertex)) {
          parts -=
              neighbour < vertex && !match.isMatched(neighbour) && joined.join(vertex, neighbour)
                  ? 1
                  : 0;
        }
      }
      int lower = query.orderedAfter(vertex);
      parts -= lower != NONE && !match.isMatched(lower) && joined.join(vertex, lower) ? 1 : 0;
      // Even separate conditions can meet in the choice among parallel relationships.
      if (constraints.isConditioned(vertex)) {
        parts -= conditioned != NONE && joined.join(vertex, conditioned) ? 1 : 0;
        conditioned = vertex;
      }
      match.tick(4 + match.openNeighbours(vertex));
    }
    return parts;
  }

  private int joinRivals(int[] vertices, int from, int to, int parts) {
    for (int i = from; i < to; i++) {
      latestOfFamily[match.familyOf(vertices[i])] = NONE;
    }
    // The largest domain meets the most others, which spares comparing those among themselves.
    int largest = vertices[from];
    for (int i = from; i < to; i++) {
      largest =
          match.sets().size(match.domain(vertices[i])) > match.sets().size(match.domain(largest))
              ? vertices[i]
              : largest;
    }
    for (int i = from; i < to && parts > 1; i++) {
      parts -=
          match.familyOf(vertices[i]) == match.familyOf(largest)
                  && joinIfRivals(vertices[i], largest)
              ? 1
              : 0;
    }
    for (int i = from; i < to && parts > 1; i++) {
      int vertex = vertices[i];
      if (vertex == largest) {
        continue;
      }
      previousInFamily[vertex] = latestOfFamily[match.familyOf(vertex)];
      latestOfFamily[match.familyOf(vertex)] = vertex;
      for (int rival = previousInFamily[vertex]; rival != NONE; rival = previousInFamily[rival]) {
        parts -= joinIfRivals(vertex, rival) ? 1 : 0;
      }
      match.tick(i - from);
    }
    return parts;
  }

  private boolean joinIfRivals(int a, int b) {
    if (joined.find(a) == joined.find(b)) {
      return false;
    }
    match.tick(
        Math.min(match.sets().length(match.domain(a)), match.sets().length(match.domain(b))));
    return match.sets().overlapOutside(match.domain(a), match.domain(b), match.used())
        && joined.join(a, b);
  }

  private void arrange(int[] vertices, int from, int to, int[] ends) {
    for (int i = from; i < to; i++) {
      sizes[vertices[i]] = 0;
    }
    for (int i = from; i < to; i++) {
      sizes[joined.find(vertices[i])]++;
    }
    for (int i = from; i < to; i++) {
      int vertex = vertices[i];
      int root = joined.find(vertex);
      keys[vertex] = sizes[root] * sizes.length + root;
      int at = i;
      for (; at > from && keys[vertices[at - 1]] > keys[vertex]; at--) {
        vertices[at] = vertices[at - 1];
      }
      vertices[at] = vertex;
      match.tick(i - at);
    }
    for (int start = from; start < to; start = ends[start]) {
      ends[start] = start + sizes[joined.find(vertices[start])];
    }
  }
}
