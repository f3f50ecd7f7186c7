package org.dge.internal.sets;

/** Numbered sets that are overwritten again and again, and move only when they must grow. */
public final class ScratchSets {
  private final BlockSets sets;
  private final int[] set;
  private final int[] capacity;

  public ScratchSets(BlockSets sets, int count) {
    this.sets = sets;
    this.set = new int[count];
    this.capacity = new int[count];
  }

  public int withRoom(int index, int entries) {
    if (entries >= capacity[index]) {
      capacity[index] = Math.max(entries + 1, capacity[index] * 2);
      set[index] = sets.allocate(capacity[index]);
    }
    return set[index];
  }
}
