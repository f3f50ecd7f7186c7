package org.dge.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.dge.benchmark.Contestant.Outcome;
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
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final String ONE_HOP = "(a:L0)-[:E]->(b:L1)";

  private final Map<String, List<Object>> figures = new LinkedHashMap<>();
  private final Arguments arguments;

  private LargeSuite(Arguments arguments) {
    this.arguments = arguments;
  }

  static void run(Arguments arguments) throws IOException, InterruptedException {
    LargeSuite suite = new LargeSuite(arguments);
    List<String> sizes = arguments.list("graphs", List.of("tenth", "full"));
    for (String size : sizes) {
      suite.measure(size);
    }
    List<String> header = new ArrayList<>(List.of("Measure"));
    header.addAll(sizes);
    Measure.header(header.toArray(String[]::new));
    suite.figures.values().forEach(row -> Measure.row(row.toArray()));
  }

  private void measure(String size) throws IOException, InterruptedException {
    List<String> sides = arguments.list("sides", List.of("build", "queries"));
    Workload workload = generate(size);
    try (TestDatabase database =
        new TestDatabase(
            builder ->
                builder
                    .copyFrom(workload.home)
                    .withConfig(GraphDatabaseSettings.pagecache_memory, 2L << 30)
                    .withConfig(GraphDatabaseSettings.keep_logical_logs, "false"))) {
      if (sides.contains("queries")) {
        workload.queries.forEach(queries -> measureQueries(database, queries, workload.daf));
      }
      if (sides.contains("build")) {
        measureRefresh(database, measureBuild(database));
        database.run("MATCH (a:L0) WITH a LIMIT 1000 CREATE (a)-[:RARE]->(:L1)");
        note(
            "Build for a type with 1,000 relationships, ms",
            Measure.medianMillis(RUNS, () -> build(database, "(a)-[:RARE]->(b)", 1)));
      }
    }
  }

  /** A store, and queries by their size. {@code daf} is null unless its option is given. */
  private record Workload(Path home, List<List<GraphFile>> queries, Contestant daf) {}

  /** The store is imported once, and kept under {@code target}. */
  private Workload generate(String size) throws IOException, InterruptedException {
    int divisor = size.equals("full") ? 1 : 10;
    Random random = new Random(1);
    GraphFile file = PowerLawGraph.generate(NODES / divisor, RELATIONSHIPS / divisor, random);
    Path home = Path.of("target", "stores", "large-" + size).toAbsolutePath();
    if (!Files.exists(home.resolve("imported"))) {
      FileUtils.deleteDirectory(home.toFile());
      BulkImport.write(file, Files.createDirectories(home));
      Files.createFile(home.resolve("imported"));
    }
    if (arguments.option("seed") != null) {
      random.setSeed(arguments.number("seed", 0));
    }
    Graph graph = file.toGraph();
    List<List<GraphFile>> queries = new ArrayList<>();
    for (int nodes : new int[] {8, 16, 24, 32}) {
      queries.add(
          Stream.generate(() -> PowerLawGraph.query(graph, file.labels(), nodes, random))
              .limit(arguments.number("runs", QUERIES))
              .toList());
    }
    String daf = arguments.option("daf");
    return new Workload(home, queries, daf == null ? null : Peers.daf(daf, file, PATIENCE));
  }

  private double measureBuild(TestDatabase database) {
    List<Measure.Timing> timings =
        Measure.inTurns(
            () -> database.run("MATCH (a)-[r:E]->(b) RETURN max(id(a)), max(id(b))"),
            () -> build(database, ONE_HOP, 1),
            () -> build(database, ONE_HOP, 2));
    Map<String, Object> snapshot = database.run("CALL dge.snapshots()").get(0);
    long before = usedHeap();
    database.run("CALL dge.dropSnapshots()");
    long freed = before - usedHeap();
    note("Nodes", snapshot.get("nodes"));
    note("Relationships", snapshot.get("relationships"));
    note("Cypher's scan, ms", timings.get(0));
    note("Build, ms", timings.get(1));
    note("Build with two threads, ms", timings.get(2));
    note("Snapshot as reported, MB", (Long) snapshot.get("bytes") / 1e6);
    note("Heap freed by dropping it, MB", freed / 1e6);
    return timings.get(1).median();
  }

  private static void build(TestDatabase database, String pattern, int threads) {
    database.run("CALL dge.dropSnapshots()");
    database.count(pattern, Map.of("limit", 1, "concurrency", threads));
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

  private void measureQueries(TestDatabase database, List<GraphFile> queries, Contestant daf) {
    List<String> patterns = queries.stream().map(GraphFile::toPattern).toList();
    List<Long> counts = patterns.stream().map(one -> database.count(one, capped(1))).toList();
    List<Runnable> sides = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (String number : arguments.list("threads", List.of("1", "2"))) {
      int threads = Integer.parseInt(number);
      names.add("dge.count, concurrency " + threads);
      names.add("dge.profile, concurrency " + threads);
      sides.add(() -> patterns.forEach(one -> database.count(one, capped(threads))));
      sides.add(
          () ->
              Measure.expect(
                  patterns.stream()
                      .map(one -> database.profile(one, capped(threads)).get("count"))
                      .toList(),
                  counts,
                  "dge.profile"));
    }
    List<Measure.Timing> timings = Measure.inTurns(sides.toArray(Runnable[]::new));
    String size = queries.get(0).labels().length + " nodes, ";
    for (int side = 0; side < names.size(); side++) {
      note(size + names.get(side) + ", mean ms", timings.get(side).per(queries.size()));
    }
    if (daf != null) {
      List<Outcome> outcomes = daf.run(queries);
      double millis = 0;
      for (int i = 0; i < outcomes.size(); i++) {
        Outcome outcome = outcomes.get(i);
        millis += outcome == null ? (double) PATIENCE.toMillis() : outcome.millis();
        if (outcome != null) {
          Measure.expect(outcome.count(), counts.get(i), "DAF on " + patterns.get(i));
        }
      }
      note(
          size + "DAF, mean ms",
          (outcomes.contains(null) ? "over " : "") + Measure.cell(millis / queries.size()));
    }
  }

  private static Map<String, Object> capped(int threads) {
    return Map.of("limit", SharedData.CAP, "concurrency", threads);
  }

  private static long usedHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private void note(String name, Object value) {
    figures.computeIfAbsent(name, unused -> new ArrayList<>(List.of(name))).add(value);
  }
}
