package org.dge.internal.sets;

/** Intersects two runs of BSR entries of similar length. */
public interface Merge {
  /**
   * For each block number in both {@code [a, aEnd)} and {@code [b, bEnd)}, ascending, writes the
   * block and the AND of its two words from {@code out} on, unless that AND is zero.
   *
   * @return the index after the last entry written
   */
  int intersect(int[] blocks, long[] words, int a, int aEnd, int b, int bEnd, int out);
}
