package org.dge.internal.graph;

import java.util.Arrays;
import org.dge.internal.control.Meter;

/** Orders one {@link Bucket} at a time by owner, then by neighbour: a radix sort. */
final class BucketSorter implements AutoCloseable {
  private static final int FEWEST_DIGIT_BITS = 4;
  private static final int MOST_DIGIT_BITS = 12;
  private static final int ENTRIES_PER_TICK = 1 << 12;

  private final NodeBlocks nodes;
  private final Meter meter;
  private int[] next = {};
  private long[] keys = {};
  private long[] spareKeys = {};
  private int[] relationships = {};
  private int[] spareRelationships = {};
  private int length;

  BucketSorter(NodeBlocks nodes, Meter meter) {
    this.nodes = nodes;
    this.meter = meter;
  }

  /** Empties the bucket, and returns the number of its entries. Neighbours become node numbers. */
  int sort(Bucket bucket) {
    length = Meter.arrayLength(bucket.size());
    if (keys.length < length) {
      close();
      keys = meter.longs(length);
      spareKeys = meter.longs(length);
      relationships = meter.ints(length);
      spareRelationships = meter.ints(length);
    }
    for (int chunk = 0, at = 0; chunk < bucket.chunks(); at += bucket.length(chunk++)) {
      numberNeighbours(bucket.keys(chunk), bucket.length(chunk), at);
      System.arraycopy(bucket.relationships(chunk), 0, relationships, at, bucket.length(chunk));
    }
    bucket.freeRelationships();
    bucket.freeKeys();
    sortBy(Bucket.NEIGHBOUR_SHIFT, Integer.SIZE - Integer.numberOfLeadingZeros(nodes.size()));
    sortBy(Bucket.PLACE_SHIFT, NodeBlocks.PLACE_BITS);
    return length;
  }

  long key(int entry) {
    return keys[entry];
  }

  int relationship(int entry) {
    return relationships[entry];
  }

  @Override
  public void close() {
    meter.release(2L * keys.length * Bucket.ENTRY_BYTES);
    keys = new long[0];
    spareKeys = keys;
    relationships = new int[0];
    spareRelationships = relationships;
  }

  private void numberNeighbours(long[] chunk, int count, int at) {
    for (int i = 0; i < count; i++) {
      keys[at + i] = Bucket.withNeighbour(chunk[i], nodes.node(Bucket.neighbour(chunk[i])));
    }
    meter.tick(2 * count);
  }

  /** A stable sort by some bits of the keys. Short buckets get narrow digits, with few counters. */
  private void sortBy(int shift, int bits) {
    int widest =
        Math.max(
            FEWEST_DIGIT_BITS,
            Math.min(MOST_DIGIT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(length)));
    if (next.length < 1 << widest) {
      next = new int[1 << widest];
    }
    for (int passes = (bits + widest - 1) / widest; passes > 0 && length > 1; passes--) {
      int digitBits = bits / passes;
      sortByDigit(shift, (1 << digitBits) - 1);
      shift += digitBits;
      bits -= digitBits;
    }
  }

  private void sortByDigit(int shift, int mask) {
    Arrays.fill(next, 0, mask + 1, 0);
    for (int from = 0, to; from < length; from = to) {
      to = endOfTick(from);
      count(from, to, shift, mask);
    }
    for (int digit = 0, start = 0; digit <= mask; digit++) {
      int count = next[digit];
      next[digit] = start;
      start += count;
    }
    for (int from = 0, to; from < length; from = to) {
      to = endOfTick(from);
      scatter(from, to, shift, mask);
    }
    long[] sortedKeys = spareKeys;
    spareKeys = keys;
    keys = sortedKeys;
    int[] sortedRelationships = spareRelationships;
    spareRelationships = relationships;
    relationships = sortedRelationships;
  }

  private int endOfTick(int from) {
    int steps = Math.min(ENTRIES_PER_TICK, length - from);
    meter.tick(steps);
    return from + steps;
  }

  private void count(int from, int to, int shift, int mask) {
    for (int at = from; at < to; at++) {
      next[(int) (keys[at] >>> shift) & mask]++;
    }
  }

  private void scatter(int from, int to, int shift, int mask) {
    for (int at = from; at < to; at++) {
      long key = keys[at];
      int target = next[(int) (key >>> shift) & mask]++;
      spareKeys[target] = key;
      spareRelationships[target] = relationships[at];
    }
  }
}
