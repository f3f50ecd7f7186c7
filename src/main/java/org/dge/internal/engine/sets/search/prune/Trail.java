package org.dge.internal.engine.sets.search.prune;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.sets.ScratchSets;

/** Narrowings beyond an assignment's neighbours, with their culprits, for taking them back. */
final class Trail {
  private final PartialMatch match;
  private final ScratchSets scratch;
  private final long[] culprits;

  /** For each matched vertex, the trail's length before its assignment. */
  private final int[] marks;

  private final IntArrayList vertices = new IntArrayList();
  private final IntArrayList oldDomains = new IntArrayList();
  private final LongArrayList oldCulprits = new LongArrayList();

  Trail(PartialMatch match) {
    this.match = match;
    this.scratch = new ScratchSets(match.sets(), match.vertexCount());
    this.culprits = new long[match.vertexCount()];
    this.marks = new int[match.vertexCount()];
  }

  long culprits(int vertex) {
    return culprits[vertex];
  }

  void mark(int assigned) {
    marks[assigned] = vertices.size();
  }

  /** A set for the next {@link #narrow}, which lasts until that is taken back. */
  int setWithRoom(int entries) {
    return scratch.withRoom(vertices.size(), entries);
  }

  void narrow(int vertex, int domain, long causes) {
    vertices.add(vertex);
    oldDomains.add(match.domain(vertex));
    oldCulprits.add(culprits[vertex]);
    match.setDomain(vertex, domain);
    culprits[vertex] |= causes;
  }

  long narrowedSince(int assigned) {
    long narrowed = 0;
    for (int i = marks[assigned]; i < vertices.size(); i++) {
      narrowed |= 1L << vertices.getInt(i);
    }
    return narrowed;
  }

  void undoSince(int assigned) {
    while (vertices.size() > marks[assigned]) {
      int vertex = vertices.popInt();
      match.setDomain(vertex, oldDomains.popInt());
      culprits[vertex] = oldCulprits.popLong();
    }
  }
}
