package org.dge.internal.sets;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;

/**
 * Merges in the manner of QFilter (Han, Zou and Yu, SIGMOD 2018): vector comparisons find the equal
 * block numbers among eight entries of each set, with no branch to mispredict.
 *
 * <p>Loaded by name, so nothing else depends on the incubator module. No field or signature names a
 * vector type, or Neo4j would warn when it scans the jar without the module.
 */
final class VectorMerge implements Merge {

  VectorMerge() {
    if (IntVector.SPECIES_PREFERRED.length() < LANES) {
      throw new UnsupportedOperationException("This processor would emulate 256-bit vectors");
    }
  }

  @Override
  public int intersect(int[] blocks, long[] words, int a, int aEnd, int b, int bEnd, int out) {
    while (a + LANES <= aEnd && b + LANES <= bEnd) {
      int leftLast = blocks[a + LANES - 1];
      int rightLast = blocks[b + LANES - 1];
      if (findPartners(blocks, a, b)) {
        for (int lane = 0; lane < LANES; lane++) {
          int partner = blocks[lane];
          long common = words[a + lane] & words[b + (partner & (LANES - 1))] & ~(partner >> 31);
          blocks[out] = blocks[a + lane];
          words[out] = common;
          out += (int) ((common | -common) >>> 63);
        }
      }
      a += ((rightLast - leftLast) >> 31 & LANES) ^ LANES;
      b += ((leftLast - rightLast) >> 31 & LANES) ^ LANES;
    }
    return ScalarMerge.merge(blocks, words, a, aEnd, b, bEnd, out);
  }

  /**
   * Writes for each left lane the right lane with its block, or -1. Returns whether any has one.
   */
  private static boolean findPartners(int[] blocks, int a, int b) {
    IntVector left = IntVector.fromArray(IntVector.SPECIES_256, blocks, a);
    IntVector partners =
        IntVector.broadcast(IntVector.SPECIES_256, -1)
            .blend(0, left.eq(blocks[b]))
            .blend(1, left.eq(blocks[b + 1]))
            .blend(2, left.eq(blocks[b + 2]))
            .blend(3, left.eq(blocks[b + 3]))
            .blend(4, left.eq(blocks[b + 4]))
            .blend(5, left.eq(blocks[b + 5]))
            .blend(6, left.eq(blocks[b + 6]))
            .blend(7, left.eq(blocks[b + 7]));
    partners.intoArray(blocks, 0);
    return partners.reduceLanes(VectorOperators.AND) != -1;
  }
}
