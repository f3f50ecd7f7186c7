package org.dge.internal.sets;

/** Sets of small integers in plain {@code long[]} words. */
public final class Bits {
  private Bits() {}

  public static int wordsFor(int members) {
    return (members + 63) >>> 6;
  }

  public static boolean has(long[] set, int member) {
    return (set[member >>> 6] & (1L << member)) != 0;
  }

  public static void add(long[] set, int member) {
    set[member >>> 6] |= 1L << member;
  }

  public static void remove(long[] set, int member) {
    set[member >>> 6] &= ~(1L << member);
  }

  // The first word stands outside each loop: most sets have no other, and loop set-up shows.

  public static void addAll(long[] set, long[] other) {
    set[0] |= other[0];
    for (int word = 1; word < set.length; word++) {
      set[word] |= other[word];
    }
  }

  public static void copy(long[] from, long[] to) {
    to[0] = from[0];
    for (int word = 1; word < to.length; word++) {
      to[word] = from[word];
    }
  }

  public static void clear(long[] set) {
    set[0] = 0;
    for (int word = 1; word < set.length; word++) {
      set[word] = 0;
    }
  }

  /** The lowest member at or above {@code from}, or -1. */
  public static int next(long[] set, int from) {
    for (int word = from >>> 6; word < set.length; word++) {
      long bits = word == from >>> 6 ? set[word] & (-1L << from) : set[word];
      if (bits != 0) {
        return word << 6 | Long.numberOfTrailingZeros(bits);
      }
    }
    return -1;
  }
}
