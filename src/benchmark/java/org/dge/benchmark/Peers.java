package org.dge.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dge.benchmark.Contestant.Outcome;
import org.dge.support.GraphFile;
import org.dge.support.SharedData;

/** Runs other matchers' executables, and takes their own times, which leave out loading. */
final class Peers {
  private static final String CAP = String.valueOf(SharedData.CAP);
  private static final long LOADING_MILLIS = 1000;

  private Peers() {}

  /** RapidsAtHKUST/SubgraphMatching. */
  static Contestant baseline(String executable, String graph) {
    return query -> {
      String output =
          execute(
              executable,
              "-d",
              SharedData.graphFile(graph).toString(),
              "-q",
              query.file().toString(),
              "-filter",
              "GQL",
              "-order",
              "RI",
              "-engine",
              "LFTJ",
              "-num",
              CAP);
      return output == null
          ? null
          : outcome(
              1000 * number(output, "Total time \\(seconds\\):"),
              number(output, "#Embeddings:"),
              number(output, "Call Count:"));
    };
  }

  /** SNUCSE-CTA/DAF. */
  static Contestant daf(String executable, String graph) {
    String data = dafFile(GraphFile.read(SharedData.graphFile(graph)));
    return query -> {
      String output = execute(executable, "-d", data, "-q", dafFile(query.query()), "-m", CAP);
      return output == null
          ? null
          : outcome(number(output, "Total time:"), number(output, "#Matches:"), Double.NaN);
    };
  }

  private static Outcome outcome(double millis, double count, double searchNodes) {
    return millis > Measure.PATIENCE.toMillis()
        ? null
        : new Outcome(millis, (long) Math.min(count, SharedData.CAP), searchNodes);
  }

  private static String dafFile(GraphFile graph) {
    List<String> lines =
        new ArrayList<>(List.of("t " + graph.labels().length + " " + graph.edges().size()));
    for (int vertex = 0; vertex < graph.labels().length; vertex++) {
      lines.add("v " + vertex + " " + graph.labels()[vertex]);
    }
    graph.edges().forEach(edge -> lines.add("e " + edge[0] + " " + edge[1]));
    try {
      return Files.write(temporaryFile(), lines).toString();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static String execute(String... command) {
    try {
      Path output = temporaryFile();
      Process process =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(output.toFile())
              .start();
      if (!process.waitFor(Measure.PATIENCE.toMillis() + LOADING_MILLIS, TimeUnit.MILLISECONDS)) {
        process.destroyForcibly().waitFor();
        return null;
      }
      return Files.readString(output);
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
    Matcher matcher = Pattern.compile(label + "\\s*([0-9.e+-]+)").matcher(output);
    if (!matcher.find()) {
      throw new IllegalStateException("No '" + label + "' in:\n" + output);
    }
    return Double.parseDouble(matcher.group(1));
  }
}
