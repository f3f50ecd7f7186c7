package org.dge.internal.sets;

/** The plain loop that every {@link Merge} must equal. */
final class ScalarMerge implements Merge {
  @Override
  public int intersect(int[] blocks, long[] words, int a, int aEnd, int b, int bEnd, int out) {
    return merge(blocks, words, a, aEnd, b, bEnd, out);
  }

  static int merge(int[] blocks, long[] words, int a, int aEnd, int b, int bEnd, int out) {
    while (a < aEnd && b < bEnd) {
      int left = blocks[a];
      int right = blocks[b];
      if (left == right) {
        out = emit(blocks, words, a++, b++, out);
      } else if (left < right) {
        a++;
      } else {
        b++;
      }
    }
    return out;
  }

  /** Writes the intersection of two entries of one block, if it has members. */
  static int emit(int[] blocks, long[] words, int a, int b, int out) {
    long common = words[a] & words[b];
    if (common == 0) {
      return out;
    }
    blocks[out] = blocks[a];
    words[out] = common;
    return out + 1;
  }
}
