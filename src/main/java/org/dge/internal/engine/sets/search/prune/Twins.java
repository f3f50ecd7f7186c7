package org.dge.internal.engine.sets.search.prune;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.query.Arc;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.sets.search.state.Constraints;
import org.dge.internal.engine.sets.search.state.Numbering;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.graph.Page;
import org.dge.internal.sets.BlockSets;

/**
 * Slots that can trade places in every match (after VEQ: Kim et al., SIGMOD 2021). They are
 * candidates of the same vertices, none with a condition or ordering, and have the same
 * relationships with every node that could be their neighbour in a match.
 */
final class Twins {
  private static final int HASH_TABLE_BYTES = 32;
  private static final int NONE = -1;

  private final PartialMatch match;
  private final QueryGraph query;
  private final BlockSets sets;
  private final Meter meter;

  private final int[] kindClass;

  // Vertices are bits here, modulo 64. Sharing a bit only makes more neighbours count.
  private final long[] verticesOfNode;
  private final long[] verticesAround;
  private final boolean[] toldApart;

  private final LongArrayList left = new LongArrayList();
  private final LongArrayList right = new LongArrayList();

  /** Links each group of twins into a ring. */
  private final int[] next;

  Twins(PartialMatch match, Constraints constraints) {
    this.match = match;
    this.query = match.query();
    this.sets = match.sets();
    this.meter = match.meter();

    this.kindClass = query.kindClasses(meter);
    this.verticesOfNode = meter.longs(query.graph().nodeRange());
    this.verticesAround = meter.longs(match.slotCount());
    this.toldApart = new boolean[match.slotCount()];
    this.next = meter.ints(match.slotCount());
    for (int vertex = 0; vertex < query.size(); vertex++) {
      markCandidates(vertex, constraints.apply(vertex));
    }
    meter.reserve(2L * match.slotCount() * HASH_TABLE_BYTES);
    linkAll();
    meter.release(2L * match.slotCount() * HASH_TABLE_BYTES);
  }

  /** Removes the slot's twins from a set of unused slots, and returns how many there were. */
  int removeFrom(int set, int slot) {
    int removed = 0;
    for (int twin = next[slot]; twin != slot && sets.size(set) > 0; twin = next[twin]) {
      removed += sets.remove(set, twin) ? 1 : 0;
      meter.tick(4);
    }
    return removed;
  }

  private void markCandidates(int vertex, boolean constrained) {
    long around = 0;
    for (Arc arc : query.arcs(vertex)) {
      around |= 1L << arc.to;
      constrained |= arc.isConditional();
    }
    int candidates = match.candidates(vertex);
    for (int entry = BlockSets.first(candidates); entry < sets.end(candidates); entry++) {
      for (long bits = sets.word(entry); bits != 0; bits &= bits - 1) {
        int slot = sets.member(entry, bits);
        verticesOfNode[match.nodeOf(slot)] |= 1L << vertex;
        verticesAround[slot] |= around;
        toldApart[slot] |= constrained;
      }
      meter.tick(64);
    }
  }

  /** A hash only proposes twins. Those that are neighbours hash alike once each counts itself. */
  private void linkAll() {
    Long2IntOpenHashMap firstWithHash = new Long2IntOpenHashMap(2 * next.length);
    firstWithHash.defaultReturnValue(NONE);
    for (int slot = 0; slot < next.length; slot++) {
      next[slot] = slot;
      int node = match.nodeOf(slot);
      if (toldApart[slot] || node == Numbering.PADDING) {
        continue;
      }
      describe(slot, NONE, left);
      long hash = HashCommon.mix(verticesOfNode[node]);
      for (int i = 0; i < left.size(); i++) {
        boolean parallel = i > 0 && left.getLong(i) >>> 32 == left.getLong(i - 1) >>> 32;
        hash += parallel ? 0 : HashCommon.murmurHash3(1 + (left.getLong(i) >>> 32));
      }
      if (!link(firstWithHash.putIfAbsent(hash, slot), slot)
          && (verticesAround[slot] & verticesOfNode[node]) != 0) {
        link(firstWithHash.putIfAbsent(hash + HashCommon.murmurHash3(1L + node), slot), slot);
      }
    }
  }

  private boolean link(int first, int slot) {
    if (first == NONE || !haveSameVertices(first, slot)) {
      return false;
    }
    describe(first, match.nodeOf(slot), left);
    describe(slot, match.nodeOf(first), right);
    if (!left.equals(right)) {
      return false;
    }
    next[slot] = next[first];
    next[first] = slot;
    return true;
  }

  private boolean haveSameVertices(int a, int b) {
    for (int vertex = 0; query.size() > Long.SIZE && vertex < query.size(); vertex++) {
      meter.tick(8);
      if (sets.contains(match.candidates(vertex), a)
          != sets.contains(match.candidates(vertex), b)) {
        return false;
      }
    }
    return verticesOfNode[match.nodeOf(a)] == verticesOfNode[match.nodeOf(b)];
  }

  /** Lists the slot's relationships that matter. Those with {@code partner} go last, unnamed. */
  private void describe(int slot, int partner, LongArrayList entries) {
    int node = match.nodeOf(slot);
    Page page = query.graph().page(node);
    int end = page.end(node);
    entries.clear();
    for (int entry = page.start(node); entry < end; entry++) {
      int neighbour = page.neighbour(entry);
      if ((verticesOfNode[neighbour] & verticesAround[slot]) != 0
          && neighbour != node
          && neighbour != partner
          && kindClass[page.kind(entry)] != 0) {
        entries.add((long) neighbour << 32 | kindClass[page.kind(entry)]);
      }
    }
    for (int entry = page.seek(page.start(node), end, partner);
        entry < end && page.neighbour(entry) == partner;
        entry++) {
      entries.add(-1L << 32 | kindClass[page.kind(entry)]);
    }
    meter.tick(8 + end - page.start(node));
  }
}
