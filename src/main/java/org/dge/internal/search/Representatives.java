package org.dge.internal.search;

import static org.dge.internal.search.PartialMatch.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.query.Counts;
import org.dge.internal.sets.BlockSets;

/**
 * Counts the ways to pick a different member from each of some sets.
 *
 * <p>Equal sets form a group. The members are cut into the regions of the groups' Venn diagram, and
 * the regions hand out members one after another. A state says how many picks each group still
 * needs. All terms are positive, so saturation is exact.
 */
final class Representatives {
  static final int MAX_GROUPS = 8;
  private static final int MAX_STATES = 1 << 11;

  private final BlockSets sets;
  private final Meter meter;
  private final int[] groupSet = new int[MAX_GROUPS];
  private final int[] groupSize = new int[MAX_GROUPS];
  private final boolean[] ordered = new boolean[MAX_GROUPS];
  private final int[] stride = new int[MAX_GROUPS];
  private final int[] cursor = new int[MAX_GROUPS];
  private final long[] words = new long[MAX_GROUPS];
  private final int[] regionSize = new int[1 << MAX_GROUPS];
  private final IntArrayList regions = new IntArrayList();
  private long[] ways = {};
  private long[] picked = {};
  private int groups;
  private int states;

  Representatives(BlockSets sets, Meter meter) {
    this.sets = sets;
    this.meter = meter;
  }

  void clear() {
    groups = 0;
    states = 1;
  }

  /** Returns the set's group, or {@code NONE} if the count would be too much work. */
  int add(int set) {
    int group = 0;
    while (group < groups && !sets.haveSameMembers(groupSet[group], set)) {
      group++;
    }
    if (group == MAX_GROUPS) {
      return NONE;
    }
    if (group == groups) {
      groups++;
      groupSet[group] = set;
      groupSize[group] = 0;
      ordered[group] = false;
    }
    groupSize[group]++;
    states = states / groupSize[group] * (groupSize[group] + 1);
    return states > MAX_STATES ? NONE : group;
  }

  int size(int group) {
    return groupSize[group];
  }

  /** Says that the group's picks must ascend. */
  void markOrdered(int group) {
    ordered[group] = true;
  }

  long count() {
    if (groups == 1) {
      return pickAlone(0, sets.size(groupSet[0]), groupSize[0]);
    }
    if (states == 4) {
      long pairs = (long) sets.size(groupSet[0]) * sets.size(groupSet[1]);
      return pairs - sets.countCommon(groupSet[0], groupSet[1], Integer.MAX_VALUE);
    }
    measureRegions();
    if (ways.length < states) {
      ways = new long[states];
      picked = new long[states];
    }
    for (int group = 0; group < groups; group++) {
      stride[group] = group == 0 ? 1 : stride[group - 1] * (groupSize[group - 1] + 1);
    }
    Arrays.fill(ways, 0, states, 0);
    ways[states - 1] = 1;
    for (int i = 0; i < regions.size(); i++) {
      int region = regions.getInt(i);
      handOut(region, regionSize[region]);
      regionSize[region] = 0;
    }
    regions.clear();
    return ways[0];
  }

  private long pickAlone(int group, int members, int picks) {
    return ordered[group] ? Counts.subsets(members, picks) : Counts.arrangements(members, picks);
  }

  private void measureRegions() {
    for (int group = 0; group < groups; group++) {
      cursor[group] = BlockSets.first(groupSet[group]);
    }
    for (int block = lowestBlock(); block != Integer.MAX_VALUE; block = lowestBlock()) {
      long rest = 0;
      for (int group = 0; group < groups; group++) {
        words[group] = blockAt(group) == block ? sets.word(cursor[group]++) : 0;
        rest |= words[group];
      }
      while (rest != 0) {
        long member = Long.lowestOneBit(rest);
        long alike = rest;
        int region = 0;
        for (int group = 0; group < groups; group++) {
          boolean inside = (words[group] & member) != 0;
          region |= inside ? 1 << group : 0;
          alike &= inside ? words[group] : ~words[group];
        }
        if (regionSize[region] == 0) {
          regions.add(region);
        }
        regionSize[region] += Long.bitCount(alike);
        rest &= ~alike;
      }
      meter.tick(groups);
    }
  }

  private int lowestBlock() {
    int lowest = Integer.MAX_VALUE;
    for (int group = 0; group < groups; group++) {
      lowest = Math.min(lowest, blockAt(group));
    }
    return lowest;
  }

  private int blockAt(int group) {
    return cursor[group] < sets.end(groupSet[group])
        ? sets.block(cursor[group])
        : Integer.MAX_VALUE;
  }

  /** Adds the ways in which a region gives one, two or more of its members to its groups. */
  private void handOut(int region, int members) {
    int most = 0;
    for (int bits = region; bits != 0; bits &= bits - 1) {
      most += groupSize[Integer.numberOfTrailingZeros(bits)];
    }
    System.arraycopy(ways, 0, picked, 0, states);
    for (int given = 1; given <= Math.min(most, members); given++) {
      long subsets = Counts.subsets(members, given);
      // Ascending, each state is moved down before any higher one adds to it.
      for (int state = 0; state < states; state++) {
        long count = picked[state];
        picked[state] = 0;
        for (int bits = count == 0 ? 0 : region; bits != 0; bits &= bits - 1) {
          int group = Integer.numberOfTrailingZeros(bits);
          int needed = state / stride[group] % (groupSize[group] + 1);
          if (needed > 0) {
            int next = state - stride[group];
            long more = ordered[group] ? count : Counts.times(count, needed);
            picked[next] = Counts.plus(picked[next], more);
            ways[next] = Counts.plus(ways[next], Counts.times(more, subsets));
          }
        }
      }
      meter.tick(states);
    }
  }
}
