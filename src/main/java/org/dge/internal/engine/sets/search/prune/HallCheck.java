package org.dge.internal.engine.sets.search.prune;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.sets.BlockSets;

/** Checks that unmatched vertices can all get different slots, by bipartite matching. */
final class HallCheck {
  private final PartialMatch match;
  private final BlockSets sets;
  private final long[] taken;
  private final int[] taker;
  private final IntArrayList takenSlots = new IntArrayList();
  private final IntArrayList visited = new IntArrayList();
  private final boolean[] isVisited;

  HallCheck(PartialMatch match) {
    this.match = match;
    this.sets = match.sets();
    this.taken = match.meter().longs(match.used().length);
    this.taker = match.meter().ints(match.slotCount());
    this.isVisited = new boolean[match.vertexCount()];
  }

  /** On failure, blames what narrowed the vertices that have too few slots among them. */
  boolean passes(int[] vertices, int from, int to, long[] culprits) {
    boolean passes = true;
    for (int i = from; i < to && passes; i++) {
      // A vertex with a slot for every vertex can always go last.
      if (sets.size(match.domain(vertices[i])) < isVisited.length) {
        passes = augment(vertices[i]);
        for (int j = 0; j < visited.size(); j++) {
          isVisited[visited.getInt(j)] = false;
          if (!passes) {
            match.blame(visited.getInt(j), culprits);
          }
        }
        visited.clear();
      }
    }
    for (int i = 0; i < takenSlots.size(); i++) {
      taken[takenSlots.getInt(i) >>> 6] = 0;
    }
    takenSlots.clear();
    return passes;
  }

  private boolean augment(int vertex) {
    isVisited[vertex] = true;
    visited.add(vertex);
    int domain = match.domain(vertex);
    int end = sets.end(domain);
    match.tick(sets.size(domain));
    for (int entry = BlockSets.first(domain); entry < end; entry++) {
      int block = sets.block(entry);
      long free = sets.word(entry) & ~match.usedIn(block) & ~taken[block];
      if (free != 0) {
        int slot = sets.member(entry, free);
        taken[block] |= Long.lowestOneBit(free);
        takenSlots.add(slot);
        taker[slot] = vertex;
        return true;
      }
    }
    for (int entry = BlockSets.first(domain); entry < end; entry++) {
      for (long bits = sets.word(entry) & taken[sets.block(entry)]; bits != 0; bits &= bits - 1) {
        int slot = sets.member(entry, bits);
        if (!isVisited[taker[slot]] && augment(taker[slot])) {
          taker[slot] = vertex;
          return true;
        }
      }
    }
    return false;
  }
}
