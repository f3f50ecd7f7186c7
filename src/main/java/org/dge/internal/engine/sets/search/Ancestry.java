package org.dge.internal.engine.sets.search;

import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.sets.Bits;

/**
 * The failing sets of the paper's two searches, which blame a culprit's ancestors with it. Most
 * frames find a match, so ancestors are worked out only when a failure needs them.
 */
final class Ancestry {
  private final PartialMatch match;
  private final boolean editing;
  private final long[][] parents;
  private final long[][] ancestors;
  private final boolean[] known;

  /** For each vertex, those that come before it in the order. */
  private final long[][] earlier;

  private final long[] holders;

  Ancestry(PartialMatch match, Strategy strategy, int[] order) {
    this.match = match;
    this.editing = strategy == Strategy.DGEE;
    this.holders = new long[Bits.wordsFor(order.length)];
    this.parents = new long[order.length][holders.length];
    this.ancestors = new long[order.length][holders.length];
    this.earlier = new long[order.length][holders.length];
    this.known = new boolean[order.length];
    for (int depth = 1; depth < order.length; depth++) {
      Bits.copy(earlier[order[depth - 1]], earlier[order[depth]]);
      Bits.add(earlier[order[depth]], order[depth - 1]);
    }
  }

  boolean isEditing() {
    return editing;
  }

  /** Starts the vertex's frame, with the culprits that its constraints have found. */
  void open(int vertex, long[] culprits) {
    known[vertex] = false;
    Bits.copy(culprits, parents[vertex]);
  }

  /** Completes the failing set of a vertex whose slots have all failed. */
  void close(int vertex, long[] failing) {
    Bits.addAll(failing, ancestorsOf(vertex));
    if (!editing) {
      Bits.clear(holders);
      match.blameHolders(vertex, holders);
      addAncestors(holders, vertex, failing);
    }
  }

  private long[] ancestorsOf(int vertex) {
    long[] own = ancestors[vertex];
    if (!known[vertex]) {
      known[vertex] = true;
      if (editing) {
        match.blame(vertex, parents[vertex]);
      } else {
        for (int neighbour : match.query().neighbours(vertex)) {
          Bits.add(parents[vertex], neighbour);
        }
      }
      Bits.clear(own);
      Bits.add(own, vertex);
      addAncestors(parents[vertex], vertex, own);
    }
    return own;
  }

  private void addAncestors(long[] vertices, int before, long[] to) {
    for (int word = 0; word < vertices.length; word++) {
      for (long bits = vertices[word] & earlier[before][word]; bits != 0; bits &= bits - 1) {
        Bits.addAll(to, ancestorsOf(word << 6 | Long.numberOfTrailingZeros(bits)));
      }
    }
  }
}
