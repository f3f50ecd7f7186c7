package org.dge.internal.engine.sets.search.prune;

import org.dge.internal.engine.sets.query.Arc;
import org.dge.internal.engine.sets.search.state.Memo;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.sets.BlockSets;
import org.dge.internal.sets.ScratchSets;

/**
 * Finds the free slots at the two ends of an unmatched edge that have a partner at the other end.
 * The same two domains come back on many branches, so the answers are remembered.
 */
final class Supports {
  private final PartialMatch match;
  private final BlockSets sets;
  private final Memo memo;
  private final ScratchSets scratch;

  /**
   * The far end's free slots that nothing has reached yet, and those reached. Empty between calls.
   */
  private final long[] wanted;

  private final long[] reached;

  private int near;
  private int far;

  Supports(PartialMatch match) {
    this.match = match;
    this.sets = match.sets();
    this.memo = new Memo(match);
    this.scratch = new ScratchSets(sets, 2);
    this.wanted = match.meter().longs(match.used().length);
    this.reached = match.meter().longs(match.used().length);
  }

  /** The supported slots at the arc's source, until the next {@link #find}. */
  int near() {
    return near;
  }

  /** The same at its target. */
  int far() {
    return far;
  }

  void find(Arc arc) {
    near = scratch.withRoom(0, sets.length(match.domain(arc.from)));
    far = scratch.withRoom(1, sets.length(match.domain(arc.to)));
    memo.beginKey();
    boolean keyed = memo.addToKey(arc.from) && memo.addToKey(arc.to);
    int value = keyed ? memo.find() : Memo.ABSENT;
    if (value != Memo.ABSENT) {
      load(load(value, near), far);
      return;
    }
    walk(arc);
    if (keyed) {
      store(store(memo.add(2 + 2 * (sets.length(near) + sets.length(far))), near), far);
    }
  }

  private void walk(Arc arc) {
    int from = match.domain(arc.from);
    int to = match.domain(arc.to);
    for (int entry = BlockSets.first(to), end = sets.end(to); entry < end; entry++) {
      wanted[sets.block(entry)] = sets.word(entry) & ~match.usedIn(sets.block(entry));
    }
    sets.clear(near);
    for (int entry = BlockSets.first(from), end = sets.end(from); entry < end; entry++) {
      long supported = 0;
      for (long bits = sets.word(entry) & ~match.usedIn(sets.block(entry));
          bits != 0;
          bits &= bits - 1) {
        supported |=
            reaches(match.conditionalSets().along(arc, sets.member(entry, bits)), to)
                ? Long.lowestOneBit(bits)
                : 0;
      }
      sets.append(near, sets.block(entry), supported);
    }
    sets.clear(far);
    for (int entry = BlockSets.first(to), end = sets.end(to); entry < end; entry++) {
      int block = sets.block(entry);
      sets.append(far, block, reached[block]);
      wanted[block] = 0;
      reached[block] = 0;
    }
  }

  private boolean reaches(int set, int to) {
    long any = 0;
    if (sets.length(set) > BlockSets.GALLOP_RATIO * sets.length(to)) {
      int at = BlockSets.first(set), setEnd = sets.end(set);
      for (int entry = BlockSets.first(to), end = sets.end(to); entry < end; entry++) {
        int block = sets.block(entry);
        at = sets.gallop(at, setEnd, block);
        long common = at < setEnd && sets.block(at) == block ? sets.word(at) & wanted[block] : 0;
        reached[block] |= common;
        any |= common;
      }
      match.tick(8 * sets.length(to));
      return any != 0;
    }
    for (int entry = BlockSets.first(set), end = sets.end(set); entry < end; entry++) {
      long common = sets.word(entry) & wanted[sets.block(entry)];
      reached[sets.block(entry)] |= common;
      any |= common;
    }
    match.tick(4 + sets.length(set));
    return any != 0;
  }

  private int store(int at, int set) {
    memo.set(at++, sets.length(set));
    for (int entry = BlockSets.first(set), end = sets.end(set); entry < end; entry++) {
      memo.set(at++, sets.block(entry));
      memo.set(at++, sets.word(entry));
    }
    return at;
  }

  private int load(int at, int set) {
    sets.clear(set);
    for (long length = memo.get(at++); length > 0; length--, at += 2) {
      sets.append(set, (int) memo.get(at), memo.get(at + 1));
    }
    return at;
  }
}
