package org.dge.benchmark;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.support.GraphFile;
import org.dge.support.TestDatabase;
import org.neo4j.configuration.GraphDatabaseSettings;

/** Paths between two nodes against PathEnum, and the graphs that make a path search go astray. */
final class PathSuite {
  private static final int CHAIN = 100_000;

  private PathSuite() {}

  static void run(Arguments arguments) throws Exception {
    pairs(arguments);
    try (TestDatabase database =
        new TestDatabase(
            builder -> builder.withConfig(GraphDatabaseSettings.pagecache_memory, 1L << 30))) {
      Measure.header("Work", "dge, ms", "Cypher's scan, ms");
      Random random = new Random(1);
      new GraphFile(
              new int[CHAIN],
              Stream.generate(() -> random.ints(0, CHAIN).distinct().limit(2).sorted().toArray())
                  .limit(10 * CHAIN)
                  .toList())
          .loadInto(database.service);
      Measure.row(
          "No ring in an acyclic graph",
          Measure.typicalMillis(
              () ->
                  Measure.expect(
                      Asked.match(database, "(a)-[*]->(a)", Map.of()), 0L, "The acyclic graph")),
          Measure.typicalMillis(
              () -> database.run("MATCH (a)-[r:E]->(b) RETURN max(id(a)), max(id(b))")));
      Measure.row(
          "The first of billions of rows",
          Measure.typicalMillis(
              () ->
                  database.run(
                      "CALL dge.match('(a)-[*5..]-(b)') YIELD nodes RETURN nodes LIMIT 1")),
          "");
      Measure.row(
          "Past a timeout of 100 ms, at most",
          IntStream.range(0, 10)
              .mapToDouble(run -> Measure.millis(() -> timeOut(database)) - 100)
              .max()
              .orElseThrow(),
          "");
      database.run(
          "UNWIND range(1, $size) AS i CREATE (n) WITH collect(n) AS nodes UNWIND range(1, $size -"
              + " 1) AS i WITH nodes[i - 1] AS a, nodes[i] AS b, i CREATE (a)-[:NEXT]->(b) FOREACH"
              + " (n IN [n IN [a] WHERE i = 1] | SET n:First) FOREACH (n IN [n IN [b] WHERE i ="
              + " $size - 1] | SET n:Last)",
          Map.of("size", CHAIN));
      Measure.row(
          "A chain of 100,000 nodes",
          Measure.typicalMillis(
              () ->
                  Measure.expect(
                      Asked.match(database, "(a:First)-[*]->(b:Last)", Map.of()), 1L, "The chain")),
          "");
    }
  }

  private static void timeOut(TestDatabase database) {
    try {
      Asked.match(database, "(a)-[*5..]-(b)", Map.of("timeout", 100));
    } catch (RuntimeException failure) {
      Measure.acceptTimeout(failure);
    }
  }

  private static void pairs(Arguments arguments) throws Exception {
    List<Asked> pairs = Asked.read("pairs");
    CountingPeers peers = new CountingPeers("epinions", arguments);
    Measure.header("Most hops", "Paths", "dge, ms", "PathEnum, ms");
    try (TestDatabase database = Tables.open("epinions", arguments)) {
      for (String hops : List.of("4", "5", "6")) {
        String pattern = "(a:Member {id: $from})-[:TRUSTS*1.." + hops + "]->(b:Member {id: $to})";
        Runnable all =
            () ->
                pairs.forEach(
                    pair ->
                        Measure.expect(
                            database.count(
                                pattern,
                                Map.of("params", Map.of("from", pair.from(), "to", pair.to()))),
                            pair.paths().get(hops),
                            pattern));
        Measure.warmUp(Duration.ofSeconds(4), all);
        Measure.row(
            hops,
            pairs.stream().mapToLong(pair -> pair.paths().get(hops)).sum(),
            Measure.typicalUnlessSlow(all),
            peers.pathEnum(pairs, Integer.parseInt(hops)));
      }
    }
  }
}
