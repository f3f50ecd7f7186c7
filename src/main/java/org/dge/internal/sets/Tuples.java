package org.dge.internal.sets;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.dge.internal.control.Meter;

/** Numbers tuples of longs from zero, in the order that they come. */
public final class Tuples {
  private final int width;
  private final Meter meter;
  private long[] members;
  private int[] slots = new int[16];
  private int size;

  public Tuples(int width, Meter meter) {
    this.width = width;
    this.meter = meter;
    this.members = new long[width * slots.length / 2];
  }

  public int size() {
    return size;
  }

  /** The tuple's number, which for a new one is the size before. */
  public int add(long[] tuple) {
    int slot = slotOf(tuple, 0);
    if (slots[slot] == 0) {
      if (2 * size == slots.length) {
        grow();
        slot = slotOf(tuple, 0);
      }
      for (int i = 0; i < width; i++) {
        members[size * width + i] = tuple[i];
      }
      slots[slot] = ++size;
    }
    return slots[slot] - 1;
  }

  /** The tuple's number, or -1 if it has not come. */
  public int find(long[] tuple) {
    return slots[slotOf(tuple, 0)] - 1;
  }

  public void copyTo(int number, long[] tuple) {
    System.arraycopy(members, number * width, tuple, 0, width);
  }

  /** It costs what the tuples do, and not what the table does. */
  public void clear() {
    if (16L * size > slots.length) {
      Arrays.fill(slots, 0);
      size = 0;
    }
    // Taken out last first, each tuple is still where it was put.
    while (size > 0) {
      slots[slotOf(members, --size * width)] = 0;
    }
  }

  private int slotOf(long[] tuples, int from) {
    long hash = 0;
    for (int i = 0; i < width; i++) {
      hash = HashCommon.mix(hash + tuples[from + i]);
    }
    for (int slot = (int) hash & slots.length - 1; ; slot = (slot + 1) & slots.length - 1) {
      int other = (slots[slot] - 1) * width;
      int same = 0;
      while (slots[slot] != 0 && same < width && members[other + same] == tuples[from + same]) {
        same++;
      }
      if (slots[slot] == 0 || same == width) {
        return slot;
      }
    }
  }

  private void grow() {
    meter.reserve((long) members.length * Long.BYTES + (long) slots.length * Integer.BYTES);
    members = Arrays.copyOf(members, Meter.arrayLength(2L * members.length));
    slots = new int[Meter.arrayLength(2L * slots.length)];
    for (int number = 0; number < size; number++) {
      slots[slotOf(members, number * width)] = number + 1;
      meter.tick(8);
    }
  }
}
