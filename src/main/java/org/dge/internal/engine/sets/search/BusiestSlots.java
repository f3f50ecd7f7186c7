package org.dge.internal.engine.sets.search;

import static org.dge.internal.engine.sets.search.state.PartialMatch.NONE;

import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.graph.Graph;
import org.dge.internal.sets.BlockSets;

/**
 * The slots of a set whose nodes have the most relationships. Most matches tend to lie around
 * those, so a search that tries them first often reaches a limit at once.
 */
public final class BusiestSlots {
  private static final int MOST = 256;

  private final BlockSets sets;
  private final int set;

  /** By rising degree. The first {@link #left} have not been taken. */
  private final int[] slots;

  private int left;

  BusiestSlots(PartialMatch match, int set) {
    this.sets = match.sets();
    this.set = set;
    Graph graph = match.query().graph();
    LongHeapPriorityQueue busiest = new LongHeapPriorityQueue();
    int least = -1;
    for (int entry = BlockSets.first(set), end = sets.end(set); entry < end; entry++) {
      for (long bits = sets.word(entry); bits != 0; bits &= bits - 1) {
        int slot = sets.member(entry, bits);
        int degree = graph.degree(match.nodeOf(slot));
        if (degree > least) {
          busiest.enqueue((long) degree << Integer.SIZE | slot);
          least = busiest.size() > MOST ? (int) (busiest.dequeueLong() >>> Integer.SIZE) : least;
        }
      }
      match.tick(2 * Long.bitCount(sets.word(entry)));
    }
    this.slots = new int[busiest.size()];
    while (left < slots.length) {
      slots[left++] = (int) busiest.dequeueLong();
    }
  }

  /** Removes from the set the busiest of them that it still has. {@code NONE} if it has none. */
  public int take() {
    while (left > 0) {
      if (sets.remove(set, slots[--left])) {
        return slots[left];
      }
    }
    return NONE;
  }
}
