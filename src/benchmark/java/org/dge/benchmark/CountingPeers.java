package org.dge.benchmark;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Times the programs that count motifs and paths, each of which an option names. A missing one
 * gives NaN.
 */
final class CountingPeers {
  private static final String IGRAPH =
      """
      import igraph, sys, time
      graph = igraph.Graph.Read_Edgelist(sys.argv[1]).simplify()
      started = time.perf_counter()
      graph.motifs_randesu(size=int(sys.argv[2]))
      print("seconds", time.perf_counter() - started)
      """;

  private final Arguments arguments;
  private final Path folder =
      Files.createTempDirectory(Files.createDirectories(Path.of("target")), "peers")
          .toAbsolutePath();
  private final Path bare = folder.resolve("b_edge_list.bin");
  private final Path counted = folder.resolve("graph.edges");

  CountingPeers(String graph, Arguments arguments) throws IOException {
    this.arguments = arguments;
    List<String[]> rows = Tables.rows(Tables.file(graph, arguments));
    List<String> lines = rows.stream().map(row -> row[0] + " " + row[1]).toList();
    Files.write(bare, lines);
    Files.write(
        counted,
        Stream.concat(Stream.of(Tables.nodes(rows) + " " + rows.size()), lines.stream()).toList());
  }

  /** ESCAPE prints no time, so this alone includes reading the graph. {@code size} is a word. */
  double escape(String size) {
    String programs = arguments.option("escape");
    return programs == null
        ? Double.NaN
        : Measure.typicalUnlessSlow(
            () -> Programs.run(folder, programs + "/count_" + size, counted.toString()));
  }

  double pivoter() {
    return best(
        "pivoter",
        "degen\\s+([\\d.]+)",
        home ->
            Programs.run(
                Path.of(home),
                home + "/bin/degeneracy_cliques",
                "-i",
                counted.toString(),
                "-t",
                "A",
                "-k",
                "0",
                "-d",
                "0"));
  }

  double orca() {
    return best(
        "orca",
        "total: ([\\d.]+)",
        program -> Programs.run(folder, program, "node", "4", counted.toString(), "orbits.txt"));
  }

  double igraph(int size) {
    String python = arguments.option("igraph");
    return python == null
        ? Double.NaN
        : 1000
            * Programs.numbers(
                    Programs.run(
                        folder, python, "-c", IGRAPH, bare.toString(), String.valueOf(size)),
                    "seconds ([\\d.]+)")
                .sum();
  }

  double pathEnum(List<Asked> pairs, int hops) throws IOException {
    String build = arguments.option("pathenum");
    if (build == null) {
      return Double.NaN;
    }
    ByteBuffer queries =
        ByteBuffer.allocate(8 + 8 * pairs.size())
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(8)
            .putInt(pairs.size());
    pairs.forEach(pair -> queries.putInt(pair.from().intValue()).putInt(pair.to().intValue()));
    Files.write(folder.resolve("pairs.bin"), queries.array());
    Programs.run(
        folder, build + "/toolset/EdgeList2DirectedCSR.out", folder + "/", folder + "/", "#");
    String output =
        Programs.run(
            folder,
            build + "/cycle/CycleEnumerator.out",
            folder + "/",
            folder + "/pairs.bin",
            folder + "/",
            "PATH_ENUM",
            String.valueOf(hops),
            "120");
    Measure.expect(
        (long) Programs.numbers(output, "result count (\\d+),").sum(),
        pairs.stream().mapToLong(pair -> pair.paths().get(String.valueOf(hops))).sum(),
        "PathEnum");
    return 1000 * Programs.numbers(output, "query time ([\\d.]+) seconds").sum();
  }

  private double best(String option, String seconds, UnaryOperator<String> run) {
    String given = arguments.option(option);
    return given == null
        ? Double.NaN
        : 1000
            * IntStream.range(0, 3)
                .mapToDouble(turn -> Programs.numbers(run.apply(given), seconds).sum())
                .min()
                .orElseThrow();
  }
}
