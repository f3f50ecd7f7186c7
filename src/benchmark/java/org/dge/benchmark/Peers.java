package org.dge.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.dge.benchmark.Contestant.Outcome;
import org.dge.support.GraphFile;
import org.dge.support.SharedData;

/** Runs other matchers' executables, and takes their own times, which leave out loading. */
final class Peers {
  /** For each graph, the quickest of twelve combinations of filter, order and engine. */
  static final Map<String, String> BEST_OF_SURVEY =
      Map.of(
          "yeast",
          "RM+RM+RM",
          "hprd",
          "DPiso+RI+LFTJ",
          "human",
          "GQL+RI+LFTJ",
          "wordnet",
          "DPiso+RI+LFTJ");

  private static final String CAP = String.valueOf(SharedData.CAP);

  private Peers() {}

  /**
   * RapidsAtHKUST/SubgraphMatching, or JackChuengQAQ/SubgraphMatchingSurvey, which extends it.
   * {@code methods} are its filter, order and engine, as in {@code GQL+RI+LFTJ}.
   */
  static Contestant framework(String executable, GraphFile graph, String methods) {
    String data = write(graph, true);
    String[] names = methods.split("\\+", -1);
    return Contestant.oneByOne(
        query -> {
          String output =
              execute(
                  Measure.PATIENCE.plus(loading(graph)),
                  executable,
                  "-d",
                  data,
                  "-q",
                  write(query, true),
                  "-filter",
                  names[0],
                  "-order",
                  names[1],
                  "-engine",
                  names[2],
                  "-num",
                  CAP);
          return output == null
              ? null
              : outcome(
                  1000 * number(output, "Total time \\(seconds\\):"),
                  number(output, "#Embeddings:"),
                  Measure.PATIENCE);
        });
  }

  /** SNUCSE-CTA/DAF. */
  static Contestant daf(String executable, GraphFile graph, Duration patience) {
    String data = write(graph, false);
    Duration allowed = patience.plus(loading(graph));
    return Contestant.oneByOne(
        query -> {
          String output =
              execute(allowed, executable, "-d", data, "-q", write(query, false), "-m", CAP);
          return output == null
              ? null
              : outcome(number(output, "Total time:"), number(output, "#Matches:"), patience);
        });
  }

  private static Duration loading(GraphFile graph) {
    return Duration.ofMillis(1000 + graph.edges().size() / 500);
  }

  private static Outcome outcome(double millis, double count, Duration patience) {
    return millis > patience.toMillis()
        ? null
        : new Outcome(millis, (long) Math.min(count, SharedData.CAP));
  }

  /** The peers take no parallel edges, which add no match. */
  private static String write(GraphFile graph, boolean withDegrees) {
    long[] all =
        graph.edges().stream()
            .mapToLong(edge -> (long) Math.min(edge[0], edge[1]) << 32 | Math.max(edge[0], edge[1]))
            .toArray();
    Arrays.sort(all);
    int[] degrees = new int[graph.labels().length];
    int count = 0;
    for (long pair : all) {
      if (count == 0 || pair != all[count - 1]) {
        all[count++] = pair;
        degrees[(int) (pair >>> 32)]++;
        degrees[(int) pair]++;
      }
    }
    try {
      Path file = temporaryFile();
      try (PrintWriter lines = new PrintWriter(Files.newBufferedWriter(file))) {
        lines.println("t " + degrees.length + " " + count);
        for (int node = 0; node < degrees.length; node++) {
          lines.println(
              "v " + node + " " + graph.labels()[node] + (withDegrees ? " " + degrees[node] : ""));
        }
        Arrays.stream(all, 0, count)
            .forEach(pair -> lines.println("e " + (pair >>> 32) + " " + (int) pair));
      }
      return file.toString();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** What it prints, or null if it crashed or the time ran out. */
  private static String execute(Duration allowed, String... command) {
    try {
      Path output = temporaryFile();
      Process process =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(output.toFile())
              .start();
      if (!process.waitFor(allowed.toMillis(), TimeUnit.MILLISECONDS)) {
        process.destroyForcibly().waitFor();
      } else if (process.exitValue() != 0) {
        System.out.printf(
            "Counted as unsolved: %s crashed with status %d%n", command[0], process.exitValue());
      }
      return process.exitValue() == 0 ? Files.readString(output) : null;
    } catch (IOException | InterruptedException failure) {
      throw new IllegalStateException("Could not run " + command[0], failure);
    }
  }

  private static Path temporaryFile() throws IOException {
    Path file = Files.createTempFile("dge-peer", ".txt");
    file.toFile().deleteOnExit();
    return file;
  }

  private static double number(String output, String label) {
    return Programs.numbers(output, label + "\\s*([0-9.e+-]+)")
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("No '" + label + "' in:\n" + output));
  }
}
