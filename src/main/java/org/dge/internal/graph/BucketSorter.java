package org.dge.internal.graph;

import static org.dge.internal.graph.Entries.WORDS;

import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.sets.SparseBitSet;

/** Orders one bucket of {@link Entries} at a time by owner, then by neighbour: a radix sort. */
final class BucketSorter implements AutoCloseable {
  private static final int FEWEST_DIGIT_BITS = 4;
  private static final int MOST_DIGIT_BITS = 12;
  private static final int WORDS_PER_TICK = 1 << 12;

  private final Entries entries;
  private final SparseBitSet.Ranks ranks;
  private final int idBits;
  private final Meter meter;
  private final int[] next = new int[1 << MOST_DIGIT_BITS];
  private long[] words = {};
  private long[] spare = {};
  private int length;

  BucketSorter(Entries entries, SparseBitSet.Ranks ranks, Meter meter) {
    this.ranks = ranks;
    this.entries = entries;
    this.idBits = entries.idBits();
    this.meter = meter;
  }

  /** Takes a bucket out, with its neighbours as node numbers. The next call overwrites it. */
  long[] sort(int bucket) {
    length = entries.words(bucket);
    if (words.length < length) {
      close();
      words = meter.longs(length);
      spare = meter.longs(length);
    }
    entries.moveTo(bucket, words);
    sortBy(Entries.NEIGHBOUR_SHIFT, idBits);
    // The neighbours ascend just now, so looking them up misses no cache.
    for (int from = 0, to; from < length; from = to) {
      to = endOfTick(from);
      numberNeighbours(from, to);
    }
    sortBy(Entries.PLACE_SHIFT, Entries.PLACE_BITS);
    return words;
  }

  @Override
  public void close() {
    meter.release((long) (words.length + spare.length) * Long.BYTES);
    words = new long[0];
    spare = words;
  }

  /** A stable sort by some bits of the keys. Short buckets get narrow digits, with few counters. */
  private void sortBy(int shift, int bits) {
    int widest =
        Math.max(
            FEWEST_DIGIT_BITS,
            Math.min(MOST_DIGIT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(length)));
    for (int passes = (bits + widest - 1) / widest; passes > 0 && length > WORDS; passes--) {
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
    long[] sorted = spare;
    spare = words;
    words = sorted;
  }

  private int endOfTick(int from) {
    int steps = Math.min(WORDS_PER_TICK, length - from);
    meter.tick(steps);
    return from + steps;
  }

  private void numberNeighbours(int from, int to) {
    for (int at = from; at < to; at += WORDS) {
      words[at] = Entries.withNeighbour(words[at], ranks.of(Entries.neighbour(words[at])));
    }
  }

  private void count(int from, int to, int shift, int mask) {
    for (int at = from; at < to; at += WORDS) {
      next[(int) (words[at] >>> shift) & mask] += WORDS;
    }
  }

  private void scatter(int from, int to, int shift, int mask) {
    for (int at = from; at < to; at += WORDS) {
      long key = words[at];
      int digit = (int) (key >>> shift) & mask;
      int target = next[digit];
      next[digit] = target + WORDS;
      spare[target] = key;
      spare[target + 1] = words[at + 1];
    }
  }
}
