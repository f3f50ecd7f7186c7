package org.dge.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.FileUtils;
import org.dge.support.SharedData;
import org.dge.support.TestDatabase;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.harness.Neo4jBuilder;

/** The graphs that come as a table of relationships, each in a database of its own. */
final class Tables {
  private static final Map<String, Model> MODELS =
      Map.of(
          "payments",
          new Model("Account", "PAID", ",amount:double,on:date"),
          "transactions",
          new Model("Holder", "", ",amount:double,on:date"),
          "messages",
          new Model("Student", "SENT", ",at:long"),
          "enron",
          new Model("Person", "MAILED", ""),
          "epinions",
          new Model("Member", "TRUSTS", ""),
          "flights",
          new Model("Airport", "FLEW", ",minute:long,delay:long"),
          "social",
          new Model("Person", "", ""));

  /** The graphs that come as nodes and relationships to import, with the indexes that they get. */
  private static final Map<String, String> INDEXES =
      Map.of(
          "network",
          "Person.id Tag.id Forum.id Post.id Country.name Tag.name TagClass.name Person.firstName"
              + " Message.creationDate Post.creationDate Forum.creationDate",
          "ratings",
          "User.id User.name Movie.title Genre.name");

  /** With no type, each row is a node between two relationships. */
  private record Model(String label, String type, String properties) {}

  private Tables() {}

  static boolean isGenerated(String graph) {
    return graph.equals("payments") || graph.equals("transactions");
  }

  /** The payments are drawn from a fixed seed, a million for each step of {@code --scale}. */
  static Path file(String graph, Arguments arguments) throws IOException {
    if (!isGenerated(graph)) {
      return SharedData.FOLDER.resolve(graph).resolve("relationships.csv.gz");
    }
    int scale = arguments.number("scale", 1);
    Path file =
        Files.createDirectories(Path.of("target", "stores")).resolve("payments-" + scale + ".csv");
    if (!Files.exists(file)) {
      Files.writeString(
          file,
          Programs.run(
              Path.of("."),
              "python3",
              Asked.FOLDER.resolveSibling("payments.py").toString(),
              "1",
              String.valueOf(scale)));
    }
    return file;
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
    return home(graph, arguments, 0);
  }

  /** Unless {@code heldBack} is 0, every row whose number is a multiple of it is left out. */
  private static Path home(String graph, Arguments arguments, int heldBack)
      throws IOException, InterruptedException {
    Path file = file(graph, arguments);
    Path home =
        Path.of("target", "stores", graph + "-" + Files.size(file) + "-" + heldBack)
            .toAbsolutePath();
    if (!Files.exists(home.resolve("imported"))) {
      FileUtils.deleteDirectory(home.toFile());
      List<String[]> rows = INDEXES.containsKey(graph) ? List.of() : rows(file);
      if (INDEXES.containsKey(graph)) {
        BulkImport.write(
            file.resolveSibling("nodes.csv.gz").toAbsolutePath(),
            file.toAbsolutePath(),
            Files.createDirectories(home));
      } else if (graph.equals("social")) {
        writeTyped(rows, Files.createDirectories(home));
      } else {
        write(
            MODELS.get(graph),
            nodes(rows),
            IntStream.range(0, rows.size())
                .filter(row -> heldBack == 0 || row % heldBack != 0)
                .mapToObj(rows::get)
                .toList(),
            Files.createDirectories(home));
      }
      Files.createFile(home.resolve("imported"));
    }
    return home;
  }

  static TestDatabase open(String graph, Arguments arguments)
      throws IOException, InterruptedException {
    return open(graph, arguments, 0, builder -> builder);
  }

  static TestDatabase open(
      String graph, Arguments arguments, int heldBack, UnaryOperator<Neo4jBuilder> settings)
      throws IOException, InterruptedException {
    Path home = home(graph, arguments, heldBack);
    TestDatabase database =
        new TestDatabase(
            builder ->
                settings
                    .apply(builder)
                    .copyFrom(home)
                    .withConfig(GraphDatabaseSettings.pagecache_memory, 2L << 30));
    for (String index :
        (INDEXES.containsKey(graph) ? INDEXES.get(graph) : MODELS.get(graph).label + ".id")
            .split(" ", -1)) {
      database.run("CREATE INDEX FOR (n:" + index.replace(".", ") ON (n.") + ")");
    }
    database.run("CALL db.awaitIndexes()");
    return database;
  }

  /** Each row is a start's label and id, a type, and an end's label and id. */
  private static void writeTyped(List<String[]> rows, Path home)
      throws IOException, InterruptedException {
    Map<String, Integer> nodes = new LinkedHashMap<>();
    Function<String, Integer> number = key -> nodes.computeIfAbsent(key, unused -> nodes.size());
    List<String> links =
        rows.stream()
            .map(
                row ->
                    row[2]
                        + ","
                        + number.apply(row[0] + "," + row[1])
                        + ","
                        + number.apply(row[3] + "," + row[4]))
            .toList();
    BulkImport.write(
        ":ID,:LABEL,id:long",
        nodes.entrySet().stream().map(node -> node.getValue() + "," + node.getKey()),
        ":TYPE,:START_ID,:END_ID",
        links.stream(),
        home);
  }

  private static void write(Model model, int nodes, List<String[]> rows, Path home)
      throws IOException, InterruptedException {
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
