package org.dge.internal.sets;

import java.util.Arrays;

/** Numbered sets that are overwritten again and again, and move only when they must grow. */
public final class ScratchSets {
  private final BlockSets sets;
  private int[] set;
  private int[] capacity;

  public ScratchSets(BlockSets sets, int count) {
    this.sets = sets;
    this.set = new int[count];
    this.capacity = new int[count];
  }

  /** An index past the last makes more sets. */
  public int withRoom(int index, int entries) {
    if (index >= set.length) {
      set = Arrays.copyOf(set, 2 * index);
      capacity = Arrays.copyOf(capacity, 2 * index);
    }
    if (entries >= capacity[index]) {
      capacity[index] = Math.max(entries + 1, capacity[index] * 2);
      set[index] = sets.allocate(capacity[index]);
    }
    return set[index];
  }
}
