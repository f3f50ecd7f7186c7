package org.dge.internal.sets;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * Merges in the manner of QFilter (Han, Zou and Yu, SIGMOD 2018): vector comparisons of block
 * numbers discard eight entries at a time, and only the words of equal blocks are read.
 *
 * <p>Loaded by name, so nothing else depends on the incubator module.
 */
final class VectorMerge implements Merge {
  private static final VectorSpecies<Integer> SPECIES = IntVector.SPECIES_256;
  private static final int LANES = 8;

  VectorMerge() {
    if (IntVector.SPECIES_PREFERRED.length() < LANES) {
      throw new UnsupportedOperationException("This processor would emulate 256-bit vectors");
    }
  }

  @Override
  public int intersect(int[] blocks, long[] words, int a, int aEnd, int b, int bEnd, int out) {
    while (a + LANES <= aEnd && b + LANES <= bEnd) {
      IntVector right = IntVector.fromArray(SPECIES, blocks, b);
      int rightLast = blocks[b + LANES - 1];
      int leftLast = blocks[a + LANES - 1];
      for (int i = a; i < a + LANES; i++) {
        VectorMask<Integer> equal = right.eq(blocks[i]);
        if (equal.anyTrue()) {
          out = ScalarMerge.emit(blocks, words, i, b + equal.firstTrue(), out);
        }
      }
      a += leftLast <= rightLast ? LANES : 0;
      b += rightLast <= leftLast ? LANES : 0;
    }
    return ScalarMerge.merge(blocks, words, a, aEnd, b, bEnd, out);
  }
}
