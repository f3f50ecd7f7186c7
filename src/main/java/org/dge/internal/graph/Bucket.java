package org.dge.internal.graph;

import java.util.ArrayList;
import java.util.List;
import org.dge.internal.control.Meter;

/**
 * The entries of one block of nodes during a build. Appending keeps the writes sequential, and most
 * buckets are then small enough to sort in the processor's cache.
 *
 * <p>An entry is a key and the relationship's number. From the top, the key holds the owner's place
 * in its block, the neighbour and the kind.
 */
final class Bucket {
  static final int ENTRY_BYTES = Long.BYTES + Integer.BYTES;
  static final int NEIGHBOUR_SHIFT = Character.SIZE;
  static final int PLACE_SHIFT = NEIGHBOUR_SHIFT + NodeBlocks.ALIAS_BITS;

  private static final int FIRST_CHUNK = 8;
  private static final int LARGEST_CHUNK = 512;
  private static final int CHUNK_OVERHEAD = 64;

  private final Meter meter;
  private final List<long[]> keys = new ArrayList<>(1);
  private final List<int[]> relationships = new ArrayList<>(1);
  private long[] lastKeys = {};
  private int[] lastRelationships = {};
  private int usedOfLast;
  private long capacity;

  Bucket(Meter meter) {
    this.meter = meter;
  }

  static int place(long key) {
    return (int) (key >>> PLACE_SHIFT);
  }

  static long neighbour(long key) {
    return key >>> NEIGHBOUR_SHIFT & ((1L << NodeBlocks.ALIAS_BITS) - 1);
  }

  static long withNeighbour(long key, long neighbour) {
    return key ^ (neighbour(key) ^ neighbour) << NEIGHBOUR_SHIFT;
  }

  static char kind(long key) {
    return (char) key;
  }

  void add(long owner, long neighbour, char kind, int relationship) {
    if (usedOfLast == lastKeys.length) {
      addChunk();
    }
    lastKeys[usedOfLast] = owner << PLACE_SHIFT | neighbour << NEIGHBOUR_SHIFT | kind;
    lastRelationships[usedOfLast++] = relationship;
  }

  long size() {
    return capacity - lastKeys.length + usedOfLast;
  }

  int chunks() {
    return keys.size();
  }

  int length(int chunk) {
    return chunk == keys.size() - 1 ? usedOfLast : keys.get(chunk).length;
  }

  long[] keys(int chunk) {
    return keys.get(chunk);
  }

  int[] relationships(int chunk) {
    return relationships.get(chunk);
  }

  void freeRelationships() {
    relationships.clear();
    meter.release(capacity * Integer.BYTES);
  }

  void freeKeys() {
    meter.release(capacity * Long.BYTES + (long) keys.size() * CHUNK_OVERHEAD);
    keys.clear();
  }

  private void addChunk() {
    int length = (int) Math.min(LARGEST_CHUNK, FIRST_CHUNK + capacity / 4);
    meter.reserve((long) length * ENTRY_BYTES + CHUNK_OVERHEAD);
    lastKeys = new long[length];
    lastRelationships = new int[length];
    usedOfLast = 0;
    capacity += length;
    keys.add(lastKeys);
    relationships.add(lastRelationships);
  }
}
