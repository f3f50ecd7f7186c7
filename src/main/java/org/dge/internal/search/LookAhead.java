package org.dge.internal.search;

import static org.dge.internal.search.PartialMatch.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.dge.internal.graph.Page;
import org.dge.internal.sets.Bits;
import org.dge.internal.sets.BlockSets;
import org.dge.internal.sets.SparseBitSet;

/**
 * Closes short rings from the far side. A vertex two steps from the match, with several narrowed
 * neighbours, needs a node next to that many of their slots. One pass finds those nodes, where
 * matching the neighbours first would walk every path to them.
 */
final class LookAhead {
  /** A neighbour's domain is worth a pass only up to this multiple of the smallest. */
  private static final int SIZE_RATIO = 8;

  private final PartialMatch match;
  private final BlockSets sets;
  private final boolean forced;
  private final IntArrayList bridges = new IntArrayList();
  private final IntArrayList visited = new IntArrayList();
  private final IntArrayList reached = new IntArrayList();
  private long[] isVisited = {};
  private int[] supports = {};

  LookAhead(PartialMatch match, boolean forced) {
    this.forced = forced;
    this.match = match;
    this.sets = match.sets;
  }

  /** The neighbour of {@code vertex} that closes the most rings, or {@code NONE}. */
  int beyond(int vertex) {
    int best = NONE;
    int most = 1;
    for (int neighbour : match.query.neighbours(vertex)) {
      if (findBridges(neighbour) > most && bridges.contains(vertex)) {
        best = neighbour;
        most = bridges.size();
      }
    }
    return best;
  }

  /** The unused slots that close the vertex's rings, or {@code NONE} if it closes none. */
  int options(int vertex, long[] culprits) {
    if (findBridges(vertex) < 2) {
      return NONE;
    }
    if (supports.length == 0) {
      supports = match.meter.ints(match.numbering.slotCount());
      isVisited = match.meter.longs(match.used.length);
    }
    for (int i = 0; i < bridges.size(); i++) {
      match.blame(bridges.getInt(i), culprits);
      spreadFrom(match.domain[bridges.getInt(i)], vertex);
    }
    for (int i = 0; i < visited.size(); i++) {
      Bits.remove(isVisited, visited.getInt(i));
    }
    visited.clear();
    int[] slots = reached.elements();
    int kept = 0;
    for (int i = 0; i < reached.size(); i++) {
      int slot = slots[i];
      if (supports[slot] >= bridges.size() && !Bits.has(match.used, slot)) {
        slots[kept++] = slot;
      }
      supports[slot] = 0;
    }
    Arrays.sort(slots, 0, kept);
    match.meter.tick(8 * kept);
    reached.clear();
    return match.validFrom(vertex, slots, kept);
  }

  /** Lists the narrowed, unmatched neighbours of a vertex that nothing has narrowed. */
  private int findBridges(int vertex) {
    bridges.clear();
    if (match.isMatched(vertex) || match.isNarrowed(vertex) || match.openNeighbours[vertex] < 2) {
      return 0;
    }
    int[] neighbours = match.query.neighbours(vertex);
    long bound = forced ? Integer.MAX_VALUE : sets.size(match.domain[vertex]) / SIZE_RATIO;
    for (int neighbour : neighbours) {
      if (!match.isMatched(neighbour) && match.isNarrowed(neighbour)) {
        bound = Math.min(bound, (long) SIZE_RATIO * sets.size(match.domain[neighbour]));
      }
    }
    for (int neighbour : neighbours) {
      if (!match.isMatched(neighbour)
          && match.isNarrowed(neighbour)
          && sets.size(match.domain[neighbour]) <= bound) {
        bridges.add(neighbour);
      }
    }
    match.meter.tick(neighbours.length);
    return bridges.size();
  }

  private void spreadFrom(int domain, int vertex) {
    SparseBitSet wanted = match.numbering.candidates.members(vertex);
    Numbering.Family family = match.numbering.family(vertex);
    for (int entry = BlockSets.first(domain), last = sets.end(domain); entry < last; entry++) {
      int block = sets.block(entry);
      for (long bits = sets.word(entry) & ~match.used[block] & ~isVisited[block];
          bits != 0;
          bits &= bits - 1) {
        int slot = sets.member(entry, bits);
        Bits.add(isVisited, slot);
        visited.add(slot);
        support(match.numbering.nodeOf[slot], wanted, family);
      }
    }
  }

  /** Counts relationships of any kind, which can only let more slots through. */
  private void support(int node, SparseBitSet wanted, Numbering.Family family) {
    Page page = match.query.graph.page(node);
    int end = page.end(node);
    for (int entry = page.start(node); entry < end; entry++) {
      int neighbour = page.neighbour(entry);
      if (wanted.contains(neighbour)) {
        int slot = family.slotOf(neighbour);
        if (supports[slot]++ == 0) {
          reached.add(slot);
        }
      }
    }
    match.meter.tick(4 + end - page.start(node));
  }
}
