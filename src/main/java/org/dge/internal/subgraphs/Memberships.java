package org.dge.internal.subgraphs;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongIterator;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.function.IntUnaryOperator;
import org.dge.internal.control.Meter;

/** Which elements are known to be in which groups. A group may since have joined another. */
final class Memberships {
  /** The table is between a third and three quarters full, and stands twice while it grows. */
  private static final int BYTES_PER_PAIR = 32;

  private final Meter meter;
  private final LongOpenHashSet pairs = new LongOpenHashSet();

  Memberships(Meter meter) {
    this.meter = meter;
  }

  boolean has(int group, int element) {
    return pairs.contains(pair(group, element));
  }

  /** Returns whether that is new. */
  boolean add(int group, int element) {
    boolean isNew = pairs.add(pair(group, element));
    if (isNew) {
      meter.reserve(BYTES_PER_PAIR);
    }
    return isNew;
  }

  void addAll(Memberships other) {
    // Keys that come in another table's order would pile up in a smaller one.
    pairs.ensureCapacity(pairs.size() + other.pairs.size());
    other.pairs.forEach(
        pair -> {
          add(group(pair), (int) pair);
          meter.tick(16);
        });
  }

  /** Each group's elements, once each. {@code current} gives what a group has become. */
  GroupLists byGroup(int groups, IntUnaryOperator current) {
    LongArrayList stale = new LongArrayList();
    for (LongIterator all = pairs.iterator(); all.hasNext(); meter.tick(8)) {
      long pair = all.nextLong();
      if (current.applyAsInt(group(pair)) != group(pair)) {
        stale.add(pair);
      }
    }
    stale.forEach(
        pair -> {
          pairs.remove(pair);
          pairs.add(pair(current.applyAsInt(group(pair)), (int) pair));
          meter.tick(32);
        });
    int[] starts = meter.ints(groups + 1L);
    for (LongIterator all = pairs.iterator(); all.hasNext(); meter.tick(8)) {
      starts[group(all.nextLong())]++;
    }
    for (int group = 0; group < groups; group++) {
      starts[group + 1] += starts[group];
    }
    int[] elements = meter.ints(pairs.size());
    for (LongIterator all = pairs.iterator(); all.hasNext(); meter.tick(8)) {
      long pair = all.nextLong();
      elements[--starts[group(pair)]] = (int) pair;
    }
    return new GroupLists(starts, elements);
  }

  private static long pair(int group, int element) {
    return (long) group << Integer.SIZE | element;
  }

  private static int group(long pair) {
    return (int) (pair >>> Integer.SIZE);
  }
}
