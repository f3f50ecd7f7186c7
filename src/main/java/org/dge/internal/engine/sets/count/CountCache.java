package org.dge.internal.engine.sets.count;

import org.dge.internal.engine.sets.search.state.Memo;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.sets.Bits;

/**
 * Remembers the counts of parts during one call. An unconstrained part's count depends only on the
 * slots that its vertices have left, so those are its key.
 */
final class CountCache {
  private static final int TRIAL_LOOKUPS = 4096;

  private final Memo memo;
  private final long[] members;
  private long found;

  /** For each size of part, the assignments that hits have saved, less the misses. */
  private final long[] credit;

  CountCache(PartialMatch match) {

    this.memo = new Memo(match);
    this.credit = new long[match.vertexCount() + 1];
    this.members = new long[Bits.wordsFor(match.vertexCount())];
  }

  /** Returns false if the part is not worth keeping. */
  boolean lookUp(int[] vertices, int from, int to) {
    int size = to - from;
    if (credit[size] < -TRIAL_LOOKUPS || !writeKey(vertices, from, to)) {
      return false;
    }
    int value = memo.find();
    found = value == Memo.ABSENT ? Leaves.UNKNOWN : memo.get(value);
    credit[size] += value == Memo.ABSENT ? -1 : memo.get(value + 1);
    return true;
  }

  /** The count of the part just looked up, or {@link Leaves#UNKNOWN}. */
  long found() {
    return found;
  }

  void put(int[] vertices, int from, int to, long count, long assignments) {
    if (writeKey(vertices, from, to)) {
      int value = memo.add(2);
      memo.set(value, count);
      memo.set(value + 1, Math.min(assignments, Integer.MAX_VALUE));
    }
  }

  /** Returns false if the key is not worth keeping. */
  private boolean writeKey(int[] vertices, int from, int to) {
    Bits.clear(members);
    for (int i = from; i < to; i++) {
      Bits.add(members, vertices[i]);
    }
    memo.beginKey();
    int vertex = Bits.next(members, 0);
    while (vertex >= 0 && memo.addToKey(vertex)) {
      vertex = Bits.next(members, vertex + 1);
    }
    return vertex < 0;
  }
}
