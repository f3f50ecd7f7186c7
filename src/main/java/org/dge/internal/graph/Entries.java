package org.dge.internal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.jspecify.annotations.Nullable;

/**
 * Collects a build's entries in buckets of nodes with nearby ids. Appending to a bucket keeps the
 * writes sequential, and a bucket is then small enough to sort in the processor's cache.
 *
 * <p>An entry is two words: a key, and the relationship's id. From the top, the key holds the
 * owner's place in its bucket, the neighbour's id and the kind.
 */
final class Entries {
  static final int WORDS = 2;
  static final int BYTES = WORDS * Long.BYTES;
  static final int PLACE_BITS = 12;
  static final int PLACE_SHIFT = Long.SIZE - PLACE_BITS;
  static final int NEIGHBOUR_SHIFT = Character.SIZE;

  private static final long ID_RANGE = 1L << (PLACE_SHIFT - NEIGHBOUR_SHIFT);
  private static final int FIRST_BLOCK = 4 * WORDS;
  private static final int LARGEST_BLOCK = 256 * WORDS;
  private static final int BLOCK_OVERHEAD = 64;

  private final Meter meter;
  private @Nullable Bucket[] buckets = {};
  private int highestBucket;

  private static final class Bucket {
    final List<long[]> blocks = new ArrayList<>(1);
    long[] last = {};
    int usedOfLast;
    long capacity;
  }

  Entries(Meter meter) {
    this.meter = meter;
  }

  static long owner(int bucket, long key) {
    return (long) bucket << PLACE_BITS | key >>> PLACE_SHIFT;
  }

  static long neighbour(long key) {
    return key >>> NEIGHBOUR_SHIFT & (ID_RANGE - 1);
  }

  static long withNeighbour(long key, long neighbour) {
    return key ^ (neighbour(key) ^ neighbour) << NEIGHBOUR_SHIFT;
  }

  static char kind(long key) {
    return (char) key;
  }

  void add(long owner, long neighbour, char kind, long relationship) {
    Bucket bucket = bucketOf(owner);
    if (bucket.usedOfLast == bucket.last.length) {
      addBlock(bucket);
    }
    bucket.last[bucket.usedOfLast] = owner << PLACE_SHIFT | neighbour << NEIGHBOUR_SHIFT | kind;
    bucket.last[bucket.usedOfLast + 1] = relationship;
    bucket.usedOfLast += WORDS;
  }

  int bucketCount() {
    return buckets.length;
  }

  /** Enough bits for every id, since each neighbour also owns an entry. */
  int idBits() {
    return PLACE_BITS + Integer.SIZE - Integer.numberOfLeadingZeros(highestBucket);
  }

  int words(int index) {
    Bucket bucket = buckets[index];
    return bucket == null
        ? 0
        : Meter.arrayLength(bucket.capacity - bucket.last.length + bucket.usedOfLast);
  }

  /** Copies a bucket's words to the start of {@code target}, and frees the bucket. */
  void moveTo(int index, long[] target) {
    Bucket bucket = buckets[index];
    if (bucket == null) {
      return;
    }
    int words = words(index);
    int at = 0;
    for (long[] block : bucket.blocks) {
      System.arraycopy(block, 0, target, at, Math.min(block.length, words - at));
      at += block.length;
      meter.tick(block.length);
    }
    buckets[index] = null;
    meter.release(bucket.capacity * Long.BYTES + (long) bucket.blocks.size() * BLOCK_OVERHEAD);
  }

  private Bucket bucketOf(long owner) {
    if (owner >>> PLACE_BITS >= buckets.length) {
      widen(owner);
    }
    int index = (int) (owner >>> PLACE_BITS);
    Bucket bucket = buckets[index];
    if (bucket == null) {
      bucket = new Bucket();
      buckets[index] = bucket;
      highestBucket = Math.max(highestBucket, index);
    }
    return bucket;
  }

  private void widen(long owner) {
    if (owner >= ID_RANGE) {
      throw new DgeException(
          "dge reads only nodes whose internal id is below "
              + ID_RANGE
              + ", but met "
              + owner
              + ".");
    }
    long wanted = Math.max((owner >>> PLACE_BITS) + 1, 2L * buckets.length);
    int count = (int) Math.min(wanted, ID_RANGE >>> PLACE_BITS);
    meter.reserve((long) (count - buckets.length) * Long.BYTES);
    buckets = Arrays.copyOf(buckets, count);
  }

  private void addBlock(Bucket bucket) {
    int length = (int) Math.min(LARGEST_BLOCK, FIRST_BLOCK + bucket.capacity / 4 / WORDS * WORDS);
    meter.reserve((long) length * Long.BYTES + BLOCK_OVERHEAD);
    bucket.last = new long[length];
    bucket.usedOfLast = 0;
    bucket.capacity += length;
    bucket.blocks.add(bucket.last);
  }
}
