package org.dge.internal.sets;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.dge.internal.control.Meter;

/**
 * A bit set that allocates only the pages it touches, so a few members of a huge range are cheap.
 */
public final class SparseBitSet {
  private static final int PAGE_SHIFT = 12;
  private static final int WORDS = 1 << (PAGE_SHIFT - 6);
  private static final long[] NO_BITS = new long[WORDS];

  private final Meter meter;
  private long[][] pages = new long[0][];
  private int size;

  /** {@link #contains} answers for members below {@code range}; {@link #add} widens the range. */
  public SparseBitSet(long range, Meter meter) {
    this.meter = meter;
    widen(pageOf(range) + 1);
  }

  public boolean contains(int member) {
    return (pages[member >>> PAGE_SHIFT][(member >>> 6) & (WORDS - 1)] & (1L << member)) != 0;
  }

  /** Returns whether the member is new. */
  public boolean add(long member) {
    int index = pageOf(member);
    if (index >= pages.length) {
      widen(Math.max(index + 1, pages.length * 2));
    }
    long[] page = writablePage(index);
    int word = wordOf(member);
    if ((page[word] & (1L << member)) != 0) {
      return false;
    }
    page[word] |= 1L << member;
    size = Math.incrementExact(size);
    return true;
  }

  /** Adds the first {@code count} members, which must be new, ascending and within the range. */
  public void addAscending(int[] members, int count) {
    int i = 0;
    while (i < count) {
      int index = members[i] >>> PAGE_SHIFT;
      long[] page = writablePage(index);
      for (; i < count && members[i] >>> PAGE_SHIFT == index; i++) {
        page[wordOf(members[i])] |= 1L << members[i];
      }
    }
    size += count;
    meter.tick(count);
  }

  /** Adds the members of a set of the same range. */
  public void addAll(SparseBitSet other) {
    for (int index = 0; index < other.pages.length; index++) {
      long[] added = other.pages[index];
      if (added != NO_BITS) {
        long[] page = writablePage(index);
        for (int word = 0; word < WORDS; word++) {
          size += Long.bitCount(added[word] & ~page[word]);
          page[word] |= added[word];
        }
        meter.tick(WORDS);
      }
    }
  }

  /** Removes a present member. */
  public void remove(int member) {
    pages[member >>> PAGE_SHIFT][wordOf(member)] &= ~(1L << member);
    size--;
  }

  public int size() {
    return size;
  }

  public void forEachAscending(LongConsumer action) {
    for (int index = 0; index < pages.length; index++) {
      long[] page = pages[index];
      for (int word = 0; page != NO_BITS && word < WORDS; word++) {
        long base = (long) index << PAGE_SHIFT | (long) word << 6;
        for (long bits = page[word]; bits != 0; bits &= bits - 1) {
          action.accept(base + Long.numberOfTrailingZeros(bits));
        }
      }
    }
  }

  /** The members, ascending. All must fit an int. */
  public int[] toArray() {
    int[] members = meter.ints(size);
    copyTo(members, 0);
    return members;
  }

  /** Writes the members, ascending, from {@code offset} on. */
  public void copyTo(int[] members, int offset) {
    int count = offset;
    for (int index = 0; index < pages.length; index++) {
      long[] page = pages[index];
      for (int word = 0; page != NO_BITS && word < WORDS; word++) {
        for (long bits = page[word]; bits != 0; bits &= bits - 1) {
          members[count++] = index << PAGE_SHIFT | word << 6 | Long.numberOfTrailingZeros(bits);
        }
      }
    }
    meter.tick(size);
  }

  /** Numbers the members from zero. The set must not change afterwards. */
  public Ranks ranks() {
    int[] starts = meter.ints(pages.length);
    long inUse = Arrays.stream(pages).filter(page -> page != NO_BITS).count();
    long[] halves = meter.longs(2 * WORDS * inUse);
    long count = 0;
    for (int index = 0, at = 0; index < pages.length; index++) {
      starts[index] = at;
      for (int half = 0; pages[index] != NO_BITS && half < 2 * WORDS; half++) {
        int bits = (int) (pages[index][half / 2] >>> (half % 2 * Integer.SIZE));
        halves[at++] = count << Integer.SIZE | Integer.toUnsignedLong(bits);
        count += Integer.bitCount(bits);
      }
    }
    return new Ranks(starts, halves);
  }

  private long[] writablePage(int index) {
    if (pages[index] == NO_BITS) {
      pages[index] = meter.longs(WORDS);
    }
    return pages[index];
  }

  private void widen(int pageCount) {
    int old = pages.length;
    meter.reserve((long) (pageCount - old) * Long.BYTES);
    pages = Arrays.copyOf(pages, pageCount);
    Arrays.fill(pages, old, pageCount, NO_BITS);
  }

  private static int pageOf(long member) {
    return (int) (member >>> PAGE_SHIFT);
  }

  private static int wordOf(long member) {
    return (int) (member >>> 6) & (WORDS - 1);
  }

  /** Each member's position in ascending order. */
  public static final class Ranks {
    private final int[] starts;

    /** Half a word of bits below the count of all before them, so a rank costs one cache miss. */
    private final long[] halves;

    private Ranks(int[] starts, long[] halves) {
      this.starts = starts;
      this.halves = halves;
    }

    public int of(long member) {
      long half = halves[starts[pageOf(member)] + ((int) (member >>> 5) & (2 * WORDS - 1))];
      return (int) (half >>> Integer.SIZE)
          + Integer.bitCount((int) half & ((1 << (int) member) - 1));
    }
  }
}
