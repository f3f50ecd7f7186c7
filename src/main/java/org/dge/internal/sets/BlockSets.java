package org.dge.internal.sets;

import java.util.Arrays;
import org.dge.internal.control.Meter;

/**
 * One thread's store of integer sets in base-and-state representation (BSR): ascending block
 * numbers, each with a word of 64 member bits.
 *
 * <p>A set is an {@code int}, the index of its header, so the search keeps no references and
 * allocates nothing. Its entries run from {@link #first} to {@link #end}. Zero is never a set.
 */
public final class BlockSets {
  // The vector merge wins on sets this long, if the longer has at most one in this many blocks.
  private static final int VECTOR_LENGTH = 16;
  private static final int VECTOR_SPARSENESS = 5;

  /** The ratio of lengths from which galloping beats merging. */
  public static final int GALLOP_RATIO = 8;

  private static final Merge LONG_MERGE = Merges.vector().orElseGet(Merges::scalar);
  private static final int ENTRY_BYTES = Integer.BYTES + Long.BYTES;

  private final Meter meter;
  // A header holds the number of entries in blocks. In words, it holds the number of members, with
  // the sign bit for a lasting set.
  private int[] blocks = new int[512];
  private long[] words = new long[512];
  private int top = Merge.LANES;

  public BlockSets(Meter meter) {
    this.meter = meter;
  }

  /** A new empty set with room for {@code capacity} entries. */
  public int allocate(int capacity) {
    long needed = top + 1L + capacity;
    if (needed > blocks.length) {
      int length = Meter.arrayLength(Math.max(needed, blocks.length * 2L));
      meter.reserve((long) (length - blocks.length) * ENTRY_BYTES);
      blocks = Arrays.copyOf(blocks, length);
      words = Arrays.copyOf(words, length);
    }
    int set = top;
    top = (int) needed;
    return set;
  }

  /** A new lasting set of the first {@code count} members, which must ascend. */
  public int of(int[] members, int count) {
    int length = 0;
    for (int i = 0; i < count; i++) {
      length += i == 0 || members[i] >>> 6 != members[i - 1] >>> 6 ? 1 : 0;
    }
    int set = allocate(length);
    fill(set, members, count);
    words[set] |= Long.MIN_VALUE;
    return set;
  }

  /** A lasting set must never be changed, so that its number can stand for its members. */
  public boolean isLasting(int set) {
    return words[set] < 0;
  }

  public void clear(int set) {
    blocks[set] = 0;
    words[set] = 0;
  }

  /** Adds the members of a block above all others, to a set with room. */
  public void append(int set, int block, long word) {
    if (word != 0) {
      int entry = set + ++blocks[set];
      blocks[entry] = block;
      words[entry] = word;
      words[set] += Long.bitCount(word);
    }
  }

  /** Overwrites a set that has room with the first {@code count} members, which must ascend. */
  public void fill(int set, int[] members, int count) {
    int entry = set;
    for (int i = 0; i < count; i++) {
      if (i == 0 || members[i] >>> 6 != blocks[entry]) {
        blocks[++entry] = members[i] >>> 6;
        words[entry] = 0;
      }
      words[entry] |= 1L << members[i];
    }
    blocks[set] = entry - set;
    words[set] = count;
  }

  public int size(int set) {
    return (int) words[set];
  }

  /** The number of entries. */
  public int length(int set) {
    return blocks[set];
  }

  public static int first(int set) {
    return set + 1;
  }

  public int end(int set) {
    return set + 1 + blocks[set];
  }

  public int block(int entry) {
    return blocks[entry];
  }

  public long word(int entry) {
    return words[entry];
  }

  /** The member that the lowest of {@code bits}, a part of the entry's word, stands for. */
  public int member(int entry, long bits) {
    return blocks[entry] << 6 | Long.numberOfTrailingZeros(bits);
  }

  /** Removes {@code bits} from an entry, which stays in place even if it becomes empty. */
  public void removeBits(int set, int entry, long bits) {
    words[set] -= Long.bitCount(words[entry] & bits);
    words[entry] &= ~bits;
  }

  /** Removes and returns the lowest member of an entry that has one. */
  public int takeLowest(int set, int entry) {
    long word = words[entry];
    words[entry] = word & (word - 1);
    words[set]--;
    return member(entry, word);
  }

  public boolean contains(int set, int member) {
    int entry = find(set, member);
    return entry >= 0 && (words[entry] & (1L << member)) != 0;
  }

  /** Returns whether the member was present. */
  public boolean remove(int set, int member) {
    int entry = find(set, member);
    if (entry < 0 || (words[entry] & (1L << member)) == 0) {
      return false;
    }
    removeBits(set, entry, 1L << member);
    return true;
  }

  /** Keeps the members from {@code low} to below {@code high}; returns whether any went. */
  public boolean retainRange(int set, int low, int high) {
    int before = size(set);
    for (int entry = first(set), end = end(set); entry < end; entry++) {
      int base = blocks[entry] << 6;
      removeBits(set, entry, below(low - base) | ~below(high - base));
    }
    return size(set) < before;
  }

  /** Removes the {@code count} highest members, or all if there are fewer. */
  public void removeHighest(int set, int count) {
    for (int entry = end(set) - 1; entry > set; entry--) {
      for (; count > 0 && words[entry] != 0; count--) {
        removeBits(set, entry, Long.highestOneBit(words[entry]));
      }
    }
  }

  /** Removes the members of {@code other}; returns whether any went. */
  public boolean removeAll(int set, int other) {
    int before = size(set);
    int at = first(other);
    int otherEnd = end(other);
    for (int entry = first(set), end = end(set); entry < end && at < otherEnd; entry++) {
      at = gallop(at, otherEnd, blocks[entry]);
      if (at < otherEnd && blocks[at] == blocks[entry]) {
        removeBits(set, entry, words[at]);
      }
    }
    return size(set) < before;
  }

  /** Writes into {@code out} the members of {@code set} that are not in the plain bit set. */
  public void difference(int set, long[] without, int out) {
    int next = first(out);
    int size = 0;
    for (int entry = first(set), end = end(set); entry < end; entry++) {
      long bits = words[entry] & ~without[blocks[entry]];
      if (bits != 0) {
        blocks[next] = blocks[entry];
        words[next++] = bits;
        size += Long.bitCount(bits);
      }
    }
    blocks[out] = next - first(out);
    words[out] = size;
  }

  /** Neither set may have an entry that removals have emptied, or the answer may be false. */
  public boolean haveSameMembers(int a, int b) {
    return a == b
        || (size(a) == size(b)
            && Arrays.equals(blocks, first(a), end(a), blocks, first(b), end(b))
            && Arrays.equals(words, first(a), end(a), words, first(b), end(b)));
  }

  /** Whether the sets share a member that is not in the plain bit set. */
  public boolean overlapOutside(int a, int b, long[] without) {
    int small = blocks[a] <= blocks[b] ? a : b;
    int large = small == a ? b : a;
    int at = first(large);
    int largeEnd = end(large);
    for (int entry = first(small), end = end(small); entry < end; entry++) {
      at = gallop(at, largeEnd, blocks[entry]);
      if (at == largeEnd) {
        break;
      }
      if (blocks[at] == blocks[entry] && (words[at] & words[entry] & ~without[blocks[at]]) != 0) {
        return true;
      }
    }
    return false;
  }

  /** The number of members that are not in the plain bit set. */
  public int sizeOutside(int set, long[] without) {
    int size = 0;
    for (int entry = first(set), end = end(set); entry < end; entry++) {
      size += Long.bitCount(words[entry] & ~without[blocks[entry]]);
    }
    return size;
  }

  /** Removes the {@code count} highest members and returns them, ascending. */
  public int[] takeHighest(int set, int count) {
    int[] taken = new int[count];
    for (int entry = end(set) - 1; count > 0; entry--) {
      while (count > 0 && words[entry] != 0) {
        long highest = Long.highestOneBit(words[entry]);
        taken[--count] = member(entry, highest);
        removeBits(set, entry, highest);
      }
    }
    return taken;
  }

  /**
   * Writes the intersection into {@code out}, with room for one entry more than the shorter set.
   */
  public void intersect(int a, int b, int out) {
    int small = blocks[a] <= blocks[b] ? a : b;
    int large = small == a ? b : a;
    int end;
    if (blocks[large] >= (long) GALLOP_RATIO * blocks[small]) {
      end = gallopingIntersect(small, large, first(out));
    } else if (blocks[small] >= VECTOR_LENGTH && span(large) >= VECTOR_SPARSENESS * blocks[large]) {
      end =
          LONG_MERGE.intersect(
              blocks, words, first(small), end(small), first(large), end(large), first(out));
    } else {
      end = ScalarMerge.merge(blocks, words, first(a), end(a), first(b), end(b), first(out));
    }
    int size = 0;
    for (int entry = first(out); entry < end; entry++) {
      size += Long.bitCount(words[entry]);
    }
    blocks[out] = end - first(out);
    words[out] = size;
  }

  private int gallopingIntersect(int small, int large, int out) {
    int at = first(large);
    int largeEnd = end(large);
    for (int entry = first(small), end = end(small); entry < end; entry++) {
      at = gallop(at, largeEnd, blocks[entry]);
      if (at == largeEnd) {
        break;
      }
      if (blocks[at] == blocks[entry]) {
        out = ScalarMerge.emit(blocks, words, entry, at, out);
      }
    }
    return out;
  }

  /** The first entry in {@code [from, end)} whose block is at least {@code block}, or end. */
  public int gallop(int from, int end, int block) {
    int high = from;
    for (int step = 1; high < end && blocks[high] < block; step *= 2) {
      from = high + 1;
      high += step;
    }
    high = Math.min(high, end);
    while (from < high) {
      int middle = (from + high) >>> 1;
      if (blocks[middle] < block) {
        from = middle + 1;
      } else {
        high = middle;
      }
    }
    return from;
  }

  private int span(int set) {
    return blocks[end(set) - 1] - blocks[first(set)];
  }

  private int find(int set, int member) {
    return Arrays.binarySearch(blocks, first(set), end(set), member >>> 6);
  }

  private static long below(int bit) {
    return bit <= 0 ? 0 : bit >= 64 ? -1L : (1L << bit) - 1;
  }
}
