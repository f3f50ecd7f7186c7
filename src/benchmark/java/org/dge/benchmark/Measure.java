package org.dge.benchmark;

import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Timing, checking and printing for all suites. */
final class Measure {
  static final Duration PATIENCE = Duration.ofSeconds(2);

  private Measure() {}

  static double millis(Runnable work) {
    long started = System.nanoTime();
    work.run();
    return (System.nanoTime() - started) / 1e6;
  }

  static double medianMillis(int runs, Runnable work) {
    return median(IntStream.range(0, runs).mapToDouble(run -> millis(work)).toArray());
  }

  /** The best of five runs after a warm-up, as the hand-written loop reports its own. */
  static double bestMillis(Runnable work) {
    warmUp(Duration.ofSeconds(1), work);
    return IntStream.range(0, 5).mapToDouble(run -> millis(work)).min().orElseThrow();
  }

  /**
   * As {@link #bestMillis}, but work that takes seconds runs twice, and from ten seconds on once.
   */
  static double bestUnlessSlow(Runnable work) {
    double first = millis(work);
    return first > 10_000 ? first : first > 1000 ? Math.min(first, millis(work)) : bestMillis(work);
  }

  static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[sorted.length / 2];
  }

  /** Repeats the work for a while, at least once, so that the JIT compiler has seen it. */
  static void warmUp(Duration time, Runnable work) {
    long end = System.nanoTime() + time.toNanos();
    do {
      work.run();
    } while (System.nanoTime() - end < 0);
  }

  /** A time for a wrong answer is worth nothing. */
  static void expect(Object actual, Object expected, String what) {
    if (!actual.equals(expected)) {
      throw new AssertionError(what + " gave " + actual + " and not " + expected);
    }
  }

  /** Rethrows anything but a timeout. */
  static void acceptTimeout(RuntimeException failure) {
    if (!String.valueOf(failure.getMessage()).contains("timeout")) {
      throw failure;
    }
  }

  static void header(String... columns) {
    System.out.println();
    row((Object[]) columns);
    System.out.println("|---".repeat(columns.length) + "|");
  }

  static void row(Object... cells) {
    System.out.println(
        Arrays.stream(cells).map(Measure::cell).collect(Collectors.joining(" | ", "| ", " |")));
  }

  static String cell(Object value) {
    if (value instanceof Double number) {
      return number.isNaN()
          ? ""
          : String.format(
              Locale.ROOT,
              number >= 100 ? "%,.0f" : number >= 10 ? "%.1f" : number >= 1 ? "%.2f" : "%.3f",
              number);
    }
    return value instanceof Number whole
        ? String.format(Locale.ROOT, "%,d", whole.longValue())
        : String.valueOf(value);
  }
}
