package org.dge.internal.engine.algebra;

import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Counts;
import org.dge.internal.sets.Bits;

/**
 * Counts the cliques whose lowest node is a given one, without listing them, for one thread (after
 * Jain and Seshadhri, "The Power of Pivoting for Exact Clique Counting", WSDM 2020). Counts follow
 * {@link Counts}.
 */
final class CliqueCounter implements IntToLongFunction {
  private final Links links;
  private final int size;
  private final Meter meter;

  /** For the node's higher neighbours, their places among them plus one. */
  private final int[] placeOf;

  /** A row of bits for each of those. The sets of the recursion follow. */
  private long[] bits = {};

  private int words;

  CliqueCounter(Links links, int size, Meter meter) {
    this.links = links;
    this.size = size;
    this.meter = meter;
    this.placeOf = meter.ints(links.size);
  }

  @Override
  public long applyAsLong(int node) {
    int first = links.higher[node];
    int count = links.offsets[node + 1] - first;
    if (count < size - 1 || size == 2) {
      return size == 2 ? count : 0;
    }
    for (int place = 0; place < count; place++) {
      placeOf[links.neighbours[first + place]] = place + 1;
    }
    long cliques =
        size == 3 ? countLinks(first, count) : extend(fillRows(first, count), size - 1, 0);
    for (int place = 0; place < count; place++) {
      placeOf[links.neighbours[first + place]] = 0;
    }
    return cliques;
  }

  private long countLinks(int first, int count) {
    long found = 0;
    for (int place = 0; place < count - 1; place++) {
      int node = links.neighbours[first + place];
      for (int entry = links.higher[node]; entry < links.offsets[node + 1]; entry++) {
        found += -placeOf[links.neighbours[entry]] >>> 31;
      }
      meter.tick(2 + links.offsets[node + 1] - links.higher[node]);
    }
    return found;
  }

  /** Returns where the set of all the neighbours is. */
  private int fillRows(int first, int count) {
    words = Bits.wordsFor(count);
    int length = Meter.arrayLength((long) words * (count + size + 2));
    if (bits.length < length) {
      meter.release((long) bits.length * Long.BYTES);
      bits = meter.longs(length);
    }
    Arrays.fill(bits, 0, length, 0);
    int all = count * words;
    for (int place = 0; place < count; place++) {
      int node = links.neighbours[first + place];
      for (int entry = links.higher[node]; entry < links.offsets[node + 1]; entry++) {
        int other = placeOf[links.neighbours[entry]] - 1;
        if (other >= 0) {
          bits[row(place) + (other >>> 6)] |= 1L << other;
          bits[row(other) + (place >>> 6)] |= 1L << place;
        }
      }
      bits[all + (place >>> 6)] |= 1L << place;
      meter.tick(words + links.offsets[node + 1] - links.higher[node]);
    }
    return all;
  }

  private int row(int place) {
    return place * words;
  }

  /**
   * The ways to take {@code wanted} more nodes from a clique within the set, and from the pivots,
   * which are linked to all.
   */
  private long extend(int set, int wanted, int pivots) {
    long total = 0;
    for (; ; pivots++) {
      int members = 0;
      long ends = 0;
      int pivot = -1;
      int most = -1;
      for (int word = 0; word < words; word++) {
        for (long left = bits[set + word]; left != 0; left &= left - 1) {
          int place = word << 6 | Long.numberOfTrailingZeros(left);
          int degree = common(set, row(place));
          members++;
          ends += degree;
          pivot = degree > most ? place : pivot;
          most = Math.max(most, degree);
        }
      }
      meter.tick(4 + members * words);
      if (most + 1 + pivots < wanted) {
        return total;
      }
      if (wanted == 2) {
        return Counts.plus(total, Counts.subsets(pivots, 2) + (long) pivots * members + ends / 2);
      }
      if (ends == (long) members * (members - 1)) {
        return Counts.plus(total, Counts.subsets(members + pivots, wanted));
      }
      total = Counts.plus(total, holdStrangers(set, pivot, wanted, pivots));
    }
  }

  /**
   * Counts the cliques with a node that the pivot is not linked to, and leaves the set with the
   * pivot's neighbours.
   */
  private long holdStrangers(int set, int pivot, int wanted, int pivots) {
    long total = 0;
    bits[set + (pivot >>> 6)] &= ~(1L << pivot);
    for (int word = 0; word < words; word++) {
      for (long left = bits[set + word] & ~bits[row(pivot) + word]; left != 0; left &= left - 1) {
        int held = row(word << 6 | Long.numberOfTrailingZeros(left));
        bits[set + word] &= ~Long.lowestOneBit(left);
        for (int i = 0; i < words; i++) {
          bits[set + words + i] = bits[set + i] & bits[held + i];
        }
        total = Counts.plus(total, extend(set + words, wanted - 1, pivots));
      }
    }
    return total;
  }

  private int common(int first, int second) {
    int count = Long.bitCount(bits[first] & bits[second]);
    for (int word = 1; word < words; word++) {
      count += Long.bitCount(bits[first + word] & bits[second + word]);
    }
    return count;
  }
}
