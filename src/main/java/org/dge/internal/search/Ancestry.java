package org.dge.internal.search;

import org.dge.internal.sets.Bits;

/** The failing sets of the paper's two searches, which blame a culprit's ancestors with it. */
final class Ancestry {
  private final PartialMatch match;
  private final boolean editing;
  private final long[][] ancestors;
  private final long[] holders;

  Ancestry(PartialMatch match, Strategy strategy) {
    this.match = match;
    this.editing = strategy == Strategy.DGEE;
    this.holders = new long[Bits.wordsFor(match.query.size())];
    this.ancestors = new long[match.query.size()][holders.length];
  }

  boolean isEditing() {
    return editing;
  }

  /** Turns the culprits that the constraints found into the vertex's first failing set. */
  void open(int vertex, long[] failing) {
    if (editing) {
      match.blame(vertex, failing);
    } else {
      for (int neighbour : match.query.neighbours(vertex)) {
        if (match.isMatched(neighbour)) {
          Bits.add(failing, neighbour);
        }
      }
    }
    long[] own = ancestors[vertex];
    Bits.clear(own);
    Bits.remove(failing, vertex);
    addAncestors(failing, own);
    Bits.add(own, vertex);
    Bits.copy(own, failing);
  }

  /** Completes the failing set of a vertex whose slots have all failed. */
  void close(int vertex, long[] failing) {
    if (!editing) {
      Bits.clear(holders);
      match.blameHolders(vertex, holders);
      addAncestors(holders, failing);
    }
  }

  private void addAncestors(long[] vertices, long[] to) {
    for (int word = 0; word < vertices.length; word++) {
      for (long bits = vertices[word]; bits != 0; bits &= bits - 1) {
        Bits.addAll(to, ancestors[word << 6 | Long.numberOfTrailingZeros(bits)]);
      }
    }
  }
}
