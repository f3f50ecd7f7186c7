package org.dge.internal.sets;

/** Intersects two runs of BSR entries of similar length. */
public interface Merge {
  /** A merge may use the first this many places of {@code blocks} as it likes. */
  int LANES = 8;

  /**
   * For each block number in both {@code [a, aEnd)} and {@code [b, bEnd)}, ascending, writes the
   * block and the AND of its two words from {@code out} on, unless that AND is zero. It may
   * overwrite the entry after its last.
   *
   * @return the index after the last entry written
   */
  int intersect(int[] blocks, long[] words, int a, int aEnd, int b, int bEnd, int out);
}
