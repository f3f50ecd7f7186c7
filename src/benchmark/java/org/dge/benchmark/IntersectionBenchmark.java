package org.dge.benchmark;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.dge.internal.sets.Merge;
import org.dge.internal.sets.Merges;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The two merges, over enough different sets that the processor cannot learn their branches. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(
    value = 1,
    jvmArgs = {"--add-modules=jdk.incubator.vector", "-Xmx1g"})
@Warmup(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
public class IntersectionBenchmark {
  private static final int ENTRIES = 1 << 17;

  @Param({"scalar", "vector"})
  public String merge;

  /** The entries of the shorter set. */
  @Param({"16", "256"})
  public int length;

  @Param({"1", "7"})
  public int lengthRatio;

  /** The percentage of all blocks that the longer set has. */
  @Param({"2", "20", "50"})
  public int density;

  private final int[] blocks = new int[2 * ENTRIES];
  private final long[] words = new long[2 * ENTRIES];
  private Merge implementation;
  private int pairLength;
  private int next = Merge.LANES;

  static void run(Arguments arguments) throws RunnerException {
    Measure.header("Entries", "Length ratio", "Density", "Merge", "ns");
    new Runner(
            new OptionsBuilder()
                .include(IntersectionBenchmark.class.getName())
                .verbosity(VerboseMode.SILENT)
                .build())
        .run()
        .forEach(
            result ->
                Measure.row(
                    result.getParams().getParam("length"),
                    result.getParams().getParam("lengthRatio"),
                    result.getParams().getParam("density"),
                    result.getParams().getParam("merge"),
                    result.getPrimaryResult().getScore()));
  }

  @Setup
  public void drawSets() {
    implementation = merge.equals("vector") ? Merges.vector().orElseThrow() : Merges.scalar();
    Random random = new Random(1);
    pairLength = length * (1 + lengthRatio);
    int range = length * lengthRatio * 100 / density;
    for (int start = Merge.LANES; start + pairLength <= ENTRIES; start += pairLength) {
      draw(random, start, length, range);
      draw(random, start + length, length * lengthRatio, range);
    }
  }

  @Benchmark
  public int intersect() {
    next = next + 2 * pairLength > ENTRIES ? Merge.LANES : next + pairLength;
    return implementation.intersect(
        blocks, words, next, next + length, next + length, next + pairLength, ENTRIES);
  }

  private void draw(Random random, int start, int count, int range) {
    System.arraycopy(
        random.ints(0, range).distinct().limit(count).sorted().toArray(), 0, blocks, start, count);
    for (int entry = start; entry < start + count; entry++) {
      words[entry] = random.nextLong();
    }
  }
}
