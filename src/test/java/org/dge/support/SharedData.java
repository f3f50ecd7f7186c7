package org.dge.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assumptions;

/** The public graphs in {@code ../shared/data}, which are not part of the project. */
public final class SharedData {
  public static final Path FOLDER = Path.of("..", "shared", "data");
  public static final List<String> GRAPHS = List.of("yeast", "hprd", "human", "wordnet");
  public static final long CAP = 100_000;

  /** A benchmark query. {@code exact} is null where the full count is not known. */
  public record Case(
      String name, Path file, GraphFile query, long candidates, long capped, Long exact) {
    public int number() {
      return Integer.parseInt(name.substring(name.lastIndexOf('_') + 1));
    }
  }

  private SharedData() {}

  /** Skips the test if the data is absent, except in CI, where that is a failure. */
  public static void assumePresent() {
    if (!Files.isDirectory(FOLDER)) {
      skipOutsideCi(FOLDER + " is absent");
    }
  }

  public static void skipOutsideCi(String reason) {
    if (System.getenv("CI") != null) {
      throw new AssertionError(reason + ", and CI skips nothing");
    }
    System.out.println("Skipped: " + reason);
    Assumptions.abort(reason);
  }

  public static Path graphFile(String graph) {
    return FOLDER.resolve(graph).resolve(graph + ".graph");
  }

  public static List<Case> cases(String graph) {
    return lines(FOLDER.resolve(graph).resolve("expected.tsv")).stream()
        .skip(1)
        .map(line -> readCase(graph, line.split("\t", -1)))
        .toList();
  }

  static List<String> lines(Path file) {
    try {
      return Files.readAllLines(file);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static Case readCase(String graph, String[] fields) {
    Path file = FOLDER.resolve(graph).resolve("queries").resolve(fields[0] + ".graph");
    Long exact = fields[3].matches("\\d+") ? Long.valueOf(fields[3]) : null;
    return new Case(
        fields[0],
        file,
        GraphFile.read(file),
        Long.parseLong(fields[1]),
        Long.parseLong(fields[2]),
        exact);
  }
}
