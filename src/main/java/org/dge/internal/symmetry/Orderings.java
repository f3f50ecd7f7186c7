package org.dge.internal.symmetry;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * The rules that keep one match of each symmetric set.
 *
 * @param after for each vertex, an earlier one that must take a lower node, or -1
 */
@SuppressWarnings("ArrayRecordComponent")
public record Orderings(int[] after) {
  public static Orderings none(int vertices) {
    int[] after = new int[vertices];
    Arrays.fill(after, -1);
    return new Orderings(after);
  }

  public boolean isNone() {
    return Arrays.stream(after).allMatch(lower -> lower < 0);
  }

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
