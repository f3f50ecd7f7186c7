package org.dge.benchmark;

import java.util.List;
import java.util.Map;
import org.dge.support.TestDatabase;
import org.neo4j.configuration.GraphDatabaseSettings;

/** A call for each row of a query that writes, against its calls and its writes run apart. */
final class BatchSuite {
  private static final String CALL = "CALL dge.count('(a)-[:R]->(b)', {bind: {a: n}}) YIELD count";
  private static final List<String> WRITES =
      List.of(
          "SET n.score = count",
          "CREATE (n)-[:SCORED]->(:Score)",
          "SET n:Scored",
          "CREATE (n)-[:R]->()");
  private static final List<String> JOBS =
      List.of("%s %s", "CALL (n) { %s %s }", "CALL (n) { %s %s } IN TRANSACTIONS");

  private BatchSuite() {}

  static void run(Arguments arguments) {
    Measure.header(
        "Job", "10,000 rows, ms", "100,000 rows, ms", "Growth", "Over calls and writes apart");
    try (TestDatabase database =
        new TestDatabase(
            builder -> builder.withConfig(GraphDatabaseSettings.pagecache_memory, 1L << 30))) {
      database.run("UNWIND range(1, 100000) AS i CREATE (:S)-[:R]->(:T)");
      for (String job : JOBS) {
        for (String write : WRITES) {
          String whole = job.formatted(CALL, write);
          time(database, whole, 10_000);
          double few = time(database, whole, 10_000);
          double many = time(database, whole, 100_000);
          double apart =
              time(database, CALL + " RETURN sum(count)", 100_000)
                  + time(database, job.formatted("WITH n, 1 AS count", write), 100_000);
          Measure.row(job.formatted("…", write), few, many, many / few, many / apart);
        }
      }
    }
  }

  private static double time(TestDatabase database, String job, int rows) {
    database.count("(a)-[:R]->(b)", Map.of("limit", 1));
    double millis =
        Measure.millis(
            () -> database.run("MATCH (n:S) WITH n LIMIT $rows " + job, Map.of("rows", rows)));
    database.run("MATCH (n:S)-->(made:!T) DETACH DELETE made");
    database.run("MATCH (n:S) WHERE n:Scored OR n.score IS NOT NULL REMOVE n:Scored, n.score");
    return millis;
  }
}
