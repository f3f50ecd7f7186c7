package org.dge.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.support.GraphFile;

/** Makes a store with {@code neo4j-admin}, since transactions would take a quarter of an hour. */
final class BulkImport {
  private BulkImport() {}

  /** Fills the empty folder {@code home} with a Neo4j home whose default database is the graph. */
  static void write(GraphFile graph, Path home) throws IOException, InterruptedException {
    write(
        ":ID,:LABEL",
        IntStream.range(0, graph.labels().length)
            .mapToObj(node -> node + ",L" + graph.labels()[node]),
        ":TYPE,:START_ID,:END_ID",
        graph.edges().stream().map(edge -> "E," + edge[0] + "," + edge[1]),
        home);
  }

  /** The same, from the headers and lines of two CSV files. */
  static void write(
      String nodeHeader,
      Stream<String> nodeLines,
      String edgeHeader,
      Stream<String> edgeLines,
      Path home)
      throws IOException, InterruptedException {
    Path nodes = csv(home.resolve("nodes.csv"), nodeHeader, nodeLines);
    Path edges = csv(home.resolve("edges.csv"), edgeHeader, edgeLines);
    write(nodes, edges, home);
    Files.delete(nodes);
    Files.delete(edges);
  }

  /** The same, from the files. */
  static void write(Path nodes, Path edges, Path home) throws IOException, InterruptedException {
    Path conf = Files.createDirectories(home.resolve("conf"));
    Files.writeString(conf.resolve("neo4j.conf"), "db.tx_log.preallocate=false\n");
    ProcessBuilder command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx2g",
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            "org.neo4j.cli.AdminTool",
            "database",
            "import",
            "full",
            "--id-type=actual",
            "--nodes=" + nodes,
            "--relationships=" + edges,
            "--report-file=" + home.resolve("report.txt"),
            "neo4j");
    command.environment().put("NEO4J_HOME", home.toString());
    command.environment().put("NEO4J_CONF", conf.toString());
    Path log = home.resolve("import.txt");
    if (command.redirectErrorStream(true).redirectOutput(log.toFile()).start().waitFor() != 0) {
      throw new IllegalStateException("The import failed:\n" + Files.readString(log));
    }
  }

  private static Path csv(Path file, String header, Stream<String> lines) throws IOException {
    try (PrintWriter writer = new PrintWriter(Files.newBufferedWriter(file))) {
      writer.println(header);
      lines.forEach(writer::println);
    }
    return file;
  }
}
