package org.dge.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.dge.internal.graph.Graph;
import org.dge.support.GraphFile;
import org.dge.support.SharedData;
import org.dge.support.TestDatabase;
import org.neo4j.configuration.GraphDatabaseSettings;

/**
 * Building, refreshing and searching at the size of the paper's patents graph, and a tenth of it.
 */
final class LargeSuite {
  private static final int NODES = 3_800_000;
  private static final int RELATIONSHIPS = 16_500_000;
  private static final int QUERIES = 5;
  private static final int RUNS = 5;
  private static final String ONE_HOP = "(a:L0)-[:E]->(b:L1)";

  private final Map<String, List<Object>> figures = new LinkedHashMap<>();

  private LargeSuite() {}

  static void run(Arguments arguments) throws IOException, InterruptedException {
    LargeSuite suite = new LargeSuite();
    List<String> sizes = arguments.graphs(List.of("tenth", "full"));
    for (String size : sizes) {
      Path home = Files.createTempDirectory("dge-large");
      try {
        suite.measure(home, generate(home, size.equals("full") ? 1 : 10));
      } finally {
        FileUtils.deleteDirectory(home.toFile());
      }
    }
    List<String> header = new ArrayList<>(List.of("Measure"));
    header.addAll(sizes);
    Measure.header(header.toArray(String[]::new));
    suite.figures.values().forEach(row -> Measure.row(row.toArray()));
  }

  private void measure(Path home, Map<Integer, List<String>> queries) {
    try (TestDatabase database =
        new TestDatabase(
            builder ->
                builder
                    .copyFrom(home)
                    .withConfig(GraphDatabaseSettings.pagecache_memory, 2L << 30)
                    .withConfig(GraphDatabaseSettings.keep_logical_logs, "false"))) {

      double build = measureBuild(database);
      measureRefresh(database, build);
      queries.forEach((size, patterns) -> measureQueries(database, size, patterns));
      database.run("MATCH (a:L0) WITH a LIMIT 1000 CREATE (a)-[:RARE]->(:L1)");
      note(
          "Build for a type with 1,000 relationships, ms",
          medianBuild(database, "(a)-[:RARE]->(b)"));
    }
  }

  /** Writes the store, and returns the queries by their size. */
  private static Map<Integer, List<String>> generate(Path home, int divisor)
      throws IOException, InterruptedException {
    Random random = new Random(1);
    GraphFile file = PowerLawGraph.generate(NODES / divisor, RELATIONSHIPS / divisor, random);
    BulkImport.write(file, home);
    Graph graph = file.toGraph();
    Map<Integer, List<String>> queries = new LinkedHashMap<>();
    for (int size : new int[] {8, 16, 24, 32}) {
      queries.put(
          size,
          IntStream.range(0, QUERIES)
              .mapToObj(i -> PowerLawGraph.query(graph, file.labels(), size, random).toPattern())
              .toList());
    }
    return queries;
  }

  private double measureBuild(TestDatabase database) {

    double scan =
        Measure.medianMillis(
            RUNS, () -> database.run("MATCH (a)-[r:E]->(b) RETURN max(id(a)), max(id(b))"));
    double build = medianBuild(database, ONE_HOP);
    Map<String, Object> snapshot = database.run("CALL dge.snapshots()").get(0);
    long allowance = 32 * ((Long) snapshot.get("nodes") + (Long) snapshot.get("relationships"));
    long before = usedHeap();
    database.run("CALL dge.dropSnapshots()");
    long freed = before - usedHeap();
    note("Nodes", snapshot.get("nodes"));
    note("Relationships", snapshot.get("relationships"));
    note("Build, ms", build);
    note("Cypher's scan, ms", scan);
    note("Build over scan", build / scan);

    note("Snapshot as reported, MB", (Long) snapshot.get("bytes") / 1e6);
    note("Heap freed by dropping it, MB", freed / 1e6);
    note("32 bytes a node and a relationship, MB", allowance / 1e6);
    return build;
  }

  private void measureRefresh(TestDatabase database, double build) {
    database.profile(ONE_HOP, Map.of("limit", 1));
    double[] millis = new double[21];
    for (int run = 0; run < millis.length; run++) {
      database.run(
          "MATCH (a:L2) WITH a SKIP $skip LIMIT 10 CREATE (a)-[:E]->(:L3)",
          Map.of("skip", 500 * run));
      Map<String, Object> profile = database.profile(ONE_HOP, Map.of("limit", 1));
      Measure.expect(profile.get("snapshot"), "refreshed", "A small commit");
      millis[run] = (Double) profile.get("snapshotMillis");
    }
    note("Refresh after 10 new relationships, ms", Measure.median(millis));
    note("Refresh, percent of a build", 100 * Measure.median(millis) / build);
  }

  private void measureQueries(TestDatabase database, int size, List<String> patterns) {
    Map<String, Object> config = Map.of("limit", SharedData.CAP, "timeout", 60_000);
    database.profile(patterns.get(0), config);
    double millis =
        Measure.millis(
            () ->
                patterns.forEach(
                    pattern ->
                        Measure.expect(
                            (Long) database.profile(pattern, config).get("count") > 0,
                            true,
                            pattern)));
    note(size + "-node queries, mean ms", millis / patterns.size());
  }

  private static double medianBuild(TestDatabase database, String pattern) {
    double[] millis = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      database.run("CALL dge.dropSnapshots()");
      millis[run] = (Double) database.profile(pattern, Map.of("limit", 1)).get("snapshotMillis");
    }
    return Measure.median(millis);
  }

  private static long usedHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private void note(String name, Object value) {
    figures.computeIfAbsent(name, unused -> new ArrayList<>(List.of(name))).add(value);
  }
}
