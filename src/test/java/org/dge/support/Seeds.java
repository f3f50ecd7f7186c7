package org.dge.support;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The seeds of a random test. {@code -Dseed} moves them, and {@code -Dtimes} multiplies their
 * number, which may be by a fraction.
 */
public final class Seeds {
  private Seeds() {}

  public static IntStream of(int usualCount) {
    int first = Integer.getInteger("seed", 0);
    return IntStream.range(first, first + (int) Math.ceil(usualCount * times()));
  }

  /** The least that a tally of useful draws must pass. A shortened run has too few to tell. */
  public static int floor(int usual) {
    return times() < 1 ? -1 : usual;
  }

  /** A failure names its seed. */
  public static void forEach(int usualCount, Consumer<Random> check) {
    for (int seed : of(usualCount).toArray()) {
      try {
        check.accept(random(seed));
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError("seed " + seed + ": " + failure.getMessage(), failure);
      }
    }
  }

  private static double times() {
    return Double.parseDouble(System.getProperty("times", "1"));
  }

  /** Neighbouring seeds would begin with like numbers. */
  public static Random random(int seed) {
    return new Random(HashCommon.murmurHash3(seed + 1L));
  }
}
