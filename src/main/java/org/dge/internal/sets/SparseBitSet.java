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
    int[][] before = new int[pages.length][];
    int count = 0;
    for (int index = 0; index < pages.length; index++) {
      if (pages[index] != NO_BITS) {
        before[index] = meter.ints(WORDS);
        for (int word = 0; word < WORDS; word++) {
          before[index][word] = count;
          count += Long.bitCount(pages[index][word]);
        }
      }
    }
    return new Ranks(pages, before);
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
    private final long[][] pages;
    private final int[][] before;

    private Ranks(long[][] pages, int[][] before) {
      this.pages = pages;
      this.before = before;
    }

    public int of(long member) {
      int page = pageOf(member);
      int word = wordOf(member);
      return before[page][word] + Long.bitCount(pages[page][word] & ((1L << member) - 1));
    }
  }
}
