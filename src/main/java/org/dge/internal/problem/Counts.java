package org.dge.internal.problem;

import org.dge.internal.control.DgeException;

/** Arithmetic on counts that saturates at {@link #OVERFLOW}, which stands for 2^63 or more. */
public final class Counts {
  /** As an unsigned number this is 2^63. As a limit it means none. */
  public static final long OVERFLOW = Long.MIN_VALUE;

  private Counts() {}

  /** Throws if the count has overflowed. */
  public static long checked(long count) {
    if (count == OVERFLOW) {
      throw new DgeException(
          "The count overflows: it is past 2^63-1, the largest integer in Cypher. Set `limit` or"
              + " `distinct`, or narrow the pattern.");
    }
    return count;
  }

  public static long plus(long a, long b) {
    long sum = a + b;
    return (a | b | sum) < 0 ? OVERFLOW : sum;
  }

  public static long times(long a, long b) {
    if (a == 0 || b == 0) {
      return 0;
    }
    long product = a * b;
    return (a | b | product) < 0 || Math.multiplyHigh(a, b) != 0 ? OVERFLOW : product;
  }

  public static boolean reaches(long count, long limit) {
    return Long.compareUnsigned(count, limit) >= 0;
  }

  public static long capped(long count, long limit) {
    return reaches(count, limit) ? limit : count;
  }

  /** The least count that reaches {@code limit} when multiplied by a positive {@code factor}. */
  public static long share(long limit, long factor) {
    if (factor == 1) {
      return limit;
    }
    return factor < 0 ? 1 : (limit - 1) / factor + 1;
  }

  /** The ways to pick {@code picks} of {@code members} in order. */
  public static long arrangements(int members, int picks) {
    long ways = 1;
    for (int i = 0; i < picks && ways != 0; i++) {
      ways = times(ways, members - i);
    }
    return ways;
  }

  /** The binomial coefficient. */
  public static long subsets(int members, int picks) {
    long ways = picks > members ? 0 : 1;
    for (int i = 1; i <= Math.min(picks, members - picks) && ways != OVERFLOW; i++) {
      long factor = members - i + 1L;
      ways = plus(times(ways / i, factor), ways % i * factor / i);
    }
    return ways;
  }
}
