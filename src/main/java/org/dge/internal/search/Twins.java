package org.dge.internal.search;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import org.dge.internal.query.Arc;
import org.dge.internal.sets.BlockSets;

/**
 * Slots that can trade places in every match (after VEQ: Kim et al., SIGMOD 2021). They are
 * candidates of the same vertices, none of them constrained, and have the same conditional sets
 * apart from each other.
 */
final class Twins {
  private static final int HASH_TABLE_BYTES = 32;

  private final PartialMatch match;
  private final BlockSets sets;

  /** Links each group of twins into a ring. */
  private final int[] next;

  Twins(PartialMatch match, Constraints constraints) {
    this.match = match;
    this.sets = match.sets;
    int slots = match.numbering.slotCount();
    this.next = match.meter.ints(slots);
    for (int slot = 0; slot < slots; slot++) {
      next[slot] = slot;
    }
    long[] apart = match.meter.longs(slots);
    long[] adjacent = match.meter.longs(slots);
    boolean[] toldApart = new boolean[slots];
    for (int vertex = 0; vertex < match.query.size(); vertex++) {
      hashCandidates(vertex, constraints.apply(vertex), apart, adjacent, toldApart);
    }
    match.meter.reserve((long) slots * HASH_TABLE_BYTES);
    link(apart, toldApart);
    link(adjacent, toldApart);
    match.meter.release((long) slots * (HASH_TABLE_BYTES + 2 * Long.BYTES));
  }

  /** Removes the slot's twins from a set of unused slots, and returns how many there were. */
  int removeFrom(int set, int slot) {
    int removed = 0;
    for (int twin = next[slot]; twin != slot; twin = next[twin]) {
      removed += sets.remove(set, twin) ? 1 : 0;
      match.meter.tick(4);
    }
    return removed;
  }

  /**
   * Twins that are not neighbours get equal hashes in {@code apart}, others in {@code adjacent}.
   */
  private void hashCandidates(
      int vertex, boolean constrained, long[] apart, long[] adjacent, boolean[] toldApart) {
    int candidates = match.candidates[vertex];
    for (int entry = BlockSets.first(candidates); entry < sets.end(candidates); entry++) {
      for (long bits = sets.word(entry); bits != 0; bits &= bits - 1) {
        int slot = sets.member(entry, bits);
        toldApart[slot] |= constrained;
        if (toldApart[slot]) {
          continue;
        }
        long hash = HashCommon.murmurHash3(vertex + 1L);
        long selves = 0;
        for (Arc arc : match.query.arcs(vertex)) {
          hash += hash(arc, match.conditional.along(arc, slot));
          selves +=
              sets.contains(match.candidates[arc.to], slot)
                  ? weight(arc, slot >>> 6) * spread(1L << slot)
                  : 0;
        }
        apart[slot] += hash;
        adjacent[slot] += hash + selves;
      }
    }
  }

  private long hash(Arc arc, int set) {
    long hash = 0;
    for (int entry = BlockSets.first(set), end = sets.end(set); entry < end; entry++) {
      hash += weight(arc, sets.block(entry)) * spread(sets.word(entry));
    }
    match.meter.tick(8 + sets.length(set));
    return hash;
  }

  private static long weight(Arc arc, int block) {
    return HashCommon.murmurHash3((arc.index + 1L) << 32 | block) | 1;
  }

  /** Additive in the word's bits, and keeps high bits from vanishing in a product. */
  private static long spread(long word) {
    return (word & 0xFFFFFFFFL) + (word >>> 32) * 0x9E3779B97F4A7C15L;
  }

  private void link(long[] hashes, boolean[] toldApart) {
    Long2IntOpenHashMap firstWithHash = new Long2IntOpenHashMap(next.length);
    firstWithHash.defaultReturnValue(-1);
    for (int slot = 0; slot < next.length; slot++) {
      if (hashes[slot] != 0 && !toldApart[slot] && next[slot] == slot) {
        int first = firstWithHash.putIfAbsent(hashes[slot], slot);
        if (first >= 0 && areInterchangeable(first, slot)) {
          next[slot] = next[first];
          next[first] = slot;
        }
      }
      match.meter.tick(8);
    }
  }

  private boolean areInterchangeable(int a, int b) {
    for (int vertex = 0; vertex < match.query.size(); vertex++) {
      boolean candidate = sets.contains(match.candidates[vertex], a);
      if (candidate != sets.contains(match.candidates[vertex], b)) {
        return false;
      }
      for (int i = 0; candidate && i < match.query.arcs(vertex).length; i++) {
        if (!haveSameNeighbours(match.query.arcs(vertex)[i], a, b)) {
          return false;
        }
      }
      match.meter.tick(8);
    }
    return true;
  }

  private boolean haveSameNeighbours(Arc arc, int a, int b) {
    int ofA = match.conditional.along(arc, a);
    int ofB = match.conditional.along(arc, b);
    boolean joined = sets.contains(ofA, b);
    match.meter.tick(sets.length(ofA));
    return sets.size(ofA) == sets.size(ofB)
        && joined == sets.contains(ofB, a)
        && sets.countCommon(ofA, ofB, Integer.MAX_VALUE) == sets.size(ofA) - (joined ? 1 : 0);
  }
}
