package org.dge.internal.symmetry;

import java.math.BigInteger;

/**
 * The rules that keep one match of each symmetric set.
 *
 * @param after for each vertex, an earlier one that must take a lower node, or -1
 */
@SuppressWarnings("ArrayRecordComponent")
public record Orderings(int[] after) {

  /** The number of symmetries. Each vertex's orbit is itself and all that are ordered after it. */
  public BigInteger symmetries() {
    int[] orbit = new int[after.length];
    BigInteger product = BigInteger.ONE;
    for (int vertex = after.length - 1; vertex >= 0; vertex--) {
      product = product.multiply(BigInteger.valueOf(++orbit[vertex]));
      if (after[vertex] >= 0) {
        orbit[after[vertex]] += orbit[vertex];
      }
    }
    return product;
  }
}
