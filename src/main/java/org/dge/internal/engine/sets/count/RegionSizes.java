package org.dge.internal.engine.sets.count;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.sets.BlockSets;

/** Measures the regions of a few sets' Venn diagram, without the slots in use. */
final class RegionSizes {
  static final int MAX_SETS = 8;

  private final IntArrayList sharedRegions = new IntArrayList();

  private final PartialMatch match;
  private final BlockSets sets;
  private final int[] size = new int[1 << MAX_SETS];
  private final int[] cursor = new int[MAX_SETS];
  private final int[] end = new int[MAX_SETS];
  private final long[] words = new long[MAX_SETS];

  RegionSizes(PartialMatch match) {
    this.match = match;
    this.sets = match.sets();
  }

  /** The regions that lie in two sets or more, each as one bit per set. */
  IntList shared() {
    return sharedRegions;
  }

  int size(int region) {
    return size[region];
  }

  void grow(int region, int slots) {
    size[region] += slots;
  }

  void measure(int[] measured, int count) {
    for (int i = 0; i < sharedRegions.size(); i++) {
      size[sharedRegions.getInt(i)] = 0;
    }
    sharedRegions.clear();
    for (int i = 0; i < count; i++) {
      cursor[i] = BlockSets.first(measured[i]);
      end[i] = sets.end(measured[i]);
      size[1 << i] = sets.sizeOutside(measured[i], match.used());
      match.tick(sets.length(measured[i]));
    }
    // No block below the second lowest can be in two sets, so long sets are mostly skipped.
    for (int block = secondLowest(count); block != Integer.MAX_VALUE; block = secondLowest(count)) {
      long once = 0;
      long twice = 0;
      for (int i = 0; i < count; i++) {
        cursor[i] = sets.gallop(cursor[i], end[i], block);
        words[i] =
            cursor[i] < end[i] && sets.block(cursor[i]) == block ? sets.word(cursor[i]++) : 0;
        twice |= once & words[i];
        once |= words[i];
      }
      addShared(twice & ~match.usedIn(block), count);
    }
  }

  private int secondLowest(int count) {
    int lowest = Integer.MAX_VALUE;
    int second = Integer.MAX_VALUE;
    for (int i = 0; i < count; i++) {
      int block = cursor[i] < end[i] ? sets.block(cursor[i]) : Integer.MAX_VALUE;
      second = Math.min(second, Math.max(lowest, block));
      lowest = Math.min(lowest, block);
    }
    return second;
  }

  private void addShared(long shared, int count) {
    while (shared != 0) {
      long member = Long.lowestOneBit(shared);
      long alike = shared;
      int region = 0;
      for (int i = 0; i < count; i++) {
        boolean inside = (words[i] & member) != 0;
        region |= inside ? 1 << i : 0;
        alike &= inside ? words[i] : ~words[i];
      }
      if (size[region] == 0) {
        sharedRegions.add(region);
      }
      size[region] += Long.bitCount(alike);
      for (int rest = region; rest != 0; rest &= rest - 1) {
        size[Integer.lowestOneBit(rest)] -= Long.bitCount(alike);
      }
      shared &= ~alike;
    }
  }
}
