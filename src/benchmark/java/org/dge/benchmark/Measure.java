package org.dge.benchmark;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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

  /** The median of five runs after a warm-up. */
  static double typicalMillis(Runnable work) {
    warmUp(Duration.ofSeconds(1), work);
    return medianMillis(5, work);
  }

  /**
   * As {@link #typicalMillis}, but work that takes seconds runs three times, and from ten seconds
   * on once.
   */
  static double typicalUnlessSlow(Runnable work) {
    double first = millis(work);
    return first > 10_000
        ? first
        : first > 1000
            ? median(new double[] {first, millis(work), millis(work)})
            : typicalMillis(work);
  }

  /** The median and the range of some runs, in milliseconds. */
  record Timing(double median, double least, double most) {
    static Timing of(DoubleList runs) {
      return new Timing(
          Measure.median(runs.toDoubleArray()), Collections.min(runs), Collections.max(runs));
    }

    Timing per(int count) {
      return new Timing(median / count, least / count, most / count);
    }

    @Override
    public String toString() {
      return cell(median) + " (" + cell(least) + "-" + cell(most) + ")";
    }
  }

  /**
   * Warms each side up and then runs them in turns, so that a slow spell of the machine hits them
   * all.
   */
  static List<Timing> inTurns(Runnable... sides) {
    List<DoubleList> runs =
        Stream.<DoubleList>generate(DoubleArrayList::new).limit(sides.length).toList();
    Arrays.stream(sides).forEach(side -> warmUp(Duration.ofSeconds(1), side));
    long end = System.nanoTime() + Duration.ofSeconds(6).toNanos();
    for (int turn = 0; turn < 9 && (turn < 3 || System.nanoTime() < end); turn++) {
      for (int side = 0; side < sides.length; side++) {
        runs.get(side).add(millis(sides[side]));
      }
    }
    return runs.stream().map(Timing::of).toList();
  }

  static double quantile(DoubleList values, double share) {
    return values
        .doubleStream()
        .sorted()
        .skip((long) (share * (values.size() - 1)))
        .findFirst()
        .orElse(Double.NaN);
  }

  static double geometricMean(DoubleList values) {
    return Math.exp(values.doubleStream().map(Math::log).average().orElse(Double.NaN));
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
