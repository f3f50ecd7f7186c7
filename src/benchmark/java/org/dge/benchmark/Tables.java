package org.dge.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.FileUtils;
import org.dge.support.SharedData;
import org.dge.support.TestDatabase;
import org.neo4j.configuration.GraphDatabaseSettings;

/**
 * The graphs of {@code ../shared/data} that come as a table of relationships, each in a database of
 * its own.
 */
final class Tables {
  private static final Map<String, Model> MODELS =
      Map.of(
          "payments", new Model("Account", "PAID", ",amount:double,on:date"),
          "transactions", new Model("Holder", "", ",amount:double,on:date"),
          "messages", new Model("Student", "SENT", ",at:long"),
          "enron", new Model("Person", "MAILED", ""),
          "epinions", new Model("Member", "TRUSTS", ""));

  /** With no type, each row is a node between two relationships. */
  private record Model(String label, String type, String properties) {}

  private Tables() {}

  /** The option {@code --payments} names another table of payments. */
  static Path file(String graph, Arguments arguments) {
    boolean payments = graph.equals("payments") || graph.equals("transactions");
    return payments && arguments.option("payments") != null
        ? Path.of(arguments.option("payments"))
        : SharedData.FOLDER.resolve(payments ? "payments" : graph).resolve("relationships.csv.gz");
  }

  /** Each row's cells, of which the first two are its ends. */
  static List<String[]> rows(Path file) throws IOException {
    try (InputStream bytes =
        file.toString().endsWith(".gz")
            ? new GZIPInputStream(Files.newInputStream(file))
            : Files.newInputStream(file)) {
      return new String(bytes.readAllBytes(), UTF_8)
          .lines()
          .skip(1)
          .map(line -> line.split(",", -1))
          .toList();
    }
  }

  static int nodes(List<String[]> rows) {
    return 1
        + rows.stream()
            .mapToInt(row -> Math.max(Integer.parseInt(row[0]), Integer.parseInt(row[1])))
            .max()
            .orElse(0);
  }

  /** The store is imported once, and kept under {@code target}. */
  static Path home(String graph, Arguments arguments) throws IOException, InterruptedException {
    Path file = file(graph, arguments);
    Path home = Path.of("target", "stores", graph + "-" + Files.size(file)).toAbsolutePath();
    if (!Files.exists(home.resolve("imported"))) {
      FileUtils.deleteDirectory(home.toFile());
      write(MODELS.get(graph), rows(file), Files.createDirectories(home));
      Files.createFile(home.resolve("imported"));
    }
    return home;
  }

  static TestDatabase open(String graph, Arguments arguments)
      throws IOException, InterruptedException {
    Path home = home(graph, arguments);
    TestDatabase database =
        new TestDatabase(
            builder ->
                builder
                    .copyFrom(home)
                    .withConfig(GraphDatabaseSettings.pagecache_memory, 2L << 30));
    database.run("CREATE INDEX FOR (n:" + MODELS.get(graph).label + ") ON (n.id)");
    database.run("CALL db.awaitIndexes()");
    return database;
  }

  private static void write(Model model, List<String[]> rows, Path home)
      throws IOException, InterruptedException {
    int nodes = nodes(rows);
    Stream<String> own =
        IntStream.range(0, nodes)
            .mapToObj(
                node -> node + "," + model.label + "," + node + (model.type.isEmpty() ? ",," : ""));
    if (!model.type.isEmpty()) {
      BulkImport.write(
          ":ID,:LABEL,id:long",
          own,
          ":TYPE,:START_ID,:END_ID" + model.properties,
          rows.stream().map(row -> model.type + "," + String.join(",", row)),
          home);
      return;
    }
    BulkImport.write(
        ":ID,:LABEL,id:long" + model.properties,
        Stream.concat(
            own,
            IntStream.range(0, rows.size())
                .mapToObj(
                    row ->
                        (nodes + row)
                            + ",Transaction,,"
                            + rows.get(row)[2]
                            + ","
                            + rows.get(row)[3])),
        ":TYPE,:START_ID,:END_ID",
        IntStream.range(0, rows.size())
            .boxed()
            .flatMap(
                row ->
                    Stream.of(
                        "PERFORMS," + rows.get(row)[0] + "," + (nodes + row),
                        "BENEFITS_TO," + (nodes + row) + "," + rows.get(row)[1])),
        home);
  }
}
