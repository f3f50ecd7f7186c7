package org.dge.internal.engine.sets.count;

import static org.dge.internal.engine.sets.search.state.PartialMatch.NONE;

import java.util.Arrays;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.problem.Counts;

/**
 * Counts the ways to pick a different unused slot from each of some sets.
 *
 * <p>Equal sets form a group. The shared regions of the groups' Venn diagram hand out slots one
 * after another, and each group takes the rest from what it has alone. A state says how many picks
 * each group still needs. All terms are positive, so saturation is exact.
 */
final class Representatives {
  static final int MAX_GROUPS = RegionSizes.MAX_SETS;
  private static final int MAX_STATES = 1 << 11;

  private final PartialMatch match;
  private final RegionSizes regions;
  private final int[] groupSet = new int[MAX_GROUPS];
  private final int[] groupSize = new int[MAX_GROUPS];
  private final boolean[] ordered = new boolean[MAX_GROUPS];
  private final int[] stride = new int[MAX_GROUPS];

  /** For each state and group, the picks still needed. */
  private int[] needed = {};

  private long[] ways = {};
  private long[] picked = {};
  private int groups;
  private int states;

  Representatives(PartialMatch match) {
    this.match = match;
    this.regions = new RegionSizes(match);
  }

  void clear() {
    groups = 0;
    states = 1;
  }

  /** Returns the set's group, or {@code NONE} if the count would be too much work. */
  int add(int set) {
    int group = 0;
    while (group < groups && !match.sets().haveSameMembers(groupSet[group], set)) {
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

  int groups() {
    return groups;
  }

  int set(int group) {
    return groupSet[group];
  }

  /** Must follow the last {@link #add}, and come before the counts. */
  void measure() {
    regions.measure(groupSet, groups);
  }

  /** The count with a slot fewer in each of two regions. Region zero is outside all sets. */
  long countWithout(int one, int other) {
    regions.grow(one, -1);
    regions.grow(other, -1);
    long count = count();
    regions.grow(one, 1);
    regions.grow(other, 1);
    return count;
  }

  long count() {
    if (regions.shared().isEmpty()) {
      return pickAlone(groupSize, 0);
    }
    listStates();
    for (int i = 0; i < regions.shared().size(); i++) {
      handOut(regions.shared().getInt(i));
    }
    long total = 0;
    for (int state = 0; state < states; state++) {
      if (ways[state] != 0) {
        total = Counts.plus(total, Counts.times(ways[state], pickAlone(needed, state * groups)));
      }
    }
    return total;
  }

  private long pickAlone(int[] picks, int offset) {
    long product = 1;
    for (int group = 0; group < groups && product != 0; group++) {
      int own = regions.size(1 << group);
      int count = picks[offset + group];
      product =
          Counts.times(
              product,
              ordered[group] ? Counts.subsets(own, count) : Counts.arrangements(own, count));
    }
    return product;
  }

  private void listStates() {
    if (ways.length < states) {
      ways = new long[2 * states];
      picked = new long[2 * states];
      needed = new int[2 * states * MAX_GROUPS];
    }
    for (int group = 0; group < groups; group++) {
      stride[group] = group == 0 ? 1 : stride[group - 1] * (groupSize[group - 1] + 1);
      needed[group] = 0;
    }
    for (int at = groups; at < states * groups; at += groups) {
      int carry = 1;
      for (int group = 0; group < groups; group++) {
        int digit = needed[at - groups + group] + carry;
        carry = digit > groupSize[group] ? 1 : 0;
        needed[at + group] = carry == 1 ? 0 : digit;
      }
    }
    Arrays.fill(ways, 0, states, 0);
    ways[states - 1] = 1;
  }

  /** Adds the ways in which a region gives one, two or more of its slots to its groups. */
  private void handOut(int region) {
    int most = 0;
    for (int bits = region; bits != 0; bits &= bits - 1) {
      most += groupSize[Integer.numberOfTrailingZeros(bits)];
    }
    System.arraycopy(ways, 0, picked, 0, states);
    for (int given = 1; given <= Math.min(most, regions.size(region)); given++) {
      long subsets = Counts.subsets(regions.size(region), given);
      // Ascending, each state is moved down before any higher one adds to it.
      for (int state = 0; state < states; state++) {
        long count = picked[state];
        if (count != 0) {
          picked[state] = 0;

          giveOne(region, state, count);
        }
      }
      for (int state = 0; state < states; state++) {
        ways[state] = Counts.plus(ways[state], Counts.times(picked[state], subsets));
      }
      match.tick(states);
    }
  }

  private void giveOne(int region, int state, long count) {
    for (int bits = region; bits != 0; bits &= bits - 1) {
      int group = Integer.numberOfTrailingZeros(bits);
      int takers = needed[state * groups + group];
      if (takers > 0) {
        int next = state - stride[group];
        picked[next] =
            Counts.plus(picked[next], ordered[group] ? count : Counts.times(count, takers));
      }
    }
  }
}
