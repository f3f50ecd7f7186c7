package org.dge.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import org.junit.jupiter.api.Test;

class CountsTest {
  @Test
  void combinatoricsAreExactUntilTheySaturate() {
    for (int members = 0; members < 140; members++) {
      BigInteger arrangements = BigInteger.ONE;
      BigInteger orders = BigInteger.ONE;
      for (int picks = 0; picks < members + 3; picks++) {
        assertThat(Counts.arrangements(members, picks)).isEqualTo(saturated(arrangements));
        assertThat(Counts.subsets(members, picks))
            .isEqualTo(saturated(arrangements.divide(orders)));
        arrangements = arrangements.multiply(BigInteger.valueOf(members - picks));
        orders = orders.multiply(BigInteger.valueOf(picks + 1L));
      }
    }
  }

  @Test
  void theLargestCountIsNotAnOverflow() {
    assertThat(Counts.plus(Long.MAX_VALUE - 1, 1)).isEqualTo(Long.MAX_VALUE);
    assertThat(Counts.plus(Long.MAX_VALUE, 1)).isEqualTo(Counts.OVERFLOW);
    assertThat(Counts.times(Counts.OVERFLOW, 0)).isZero();
    assertThat(Counts.times(Counts.share(Counts.OVERFLOW, 7), 7)).isEqualTo(Counts.OVERFLOW);
    assertThat(Counts.times(Counts.share(Counts.OVERFLOW, 7) - 1, 7)).isEqualTo(Long.MAX_VALUE);
  }

  private static long saturated(BigInteger count) {
    return count.bitLength() > 63 ? Counts.OVERFLOW : count.longValue();
  }
}
