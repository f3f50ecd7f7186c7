package org.dge.benchmark;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dge.support.TestDatabase;

/** What {@code dge.query} costs where it can help little or not at all. */
final class UnhelpedSuite {
  private static final List<String> UNHELPED =
      List.of(
          "MATCH (a:Account {id: 4242}) RETURN a.id AS id",
          "MATCH (:Account {id: 4242})-[p:PAID]->()-[q:PAID]->(c) RETURN count(DISTINCT c) AS n",
          "MATCH (:Account {id: 4242})-[:PAID*1..3]->(c) RETURN count(DISTINCT c) AS n",
          "MATCH ()-[p:PAID]->() RETURN count(p) AS n",
          "MATCH (a:Account) WHERE a.id % 7 = 0 RETURN count(a) AS n",
          "MATCH p = shortestPath((:Account {id: 1})-[:PAID*]->(:Account {id: 4242})) RETURN"
              + " length(p) AS n",
          "MATCH (a:Account)-[p:PAID]->() WHERE a.id < 5000 RETURN a.id AS id, p.amount AS amount",
          "MATCH (a:Account)-[p:PAID]->() RETURN a.id AS id, sum(p.amount) AS total ORDER BY total"
              + " DESC LIMIT 3",
          "UNWIND range(1, 100000) AS i RETURN i");

  private UnhelpedSuite() {}

  static void run(Arguments arguments) throws Exception {
    Measure.header("Query", "Cypher, ms", "dge.query with no snapshot", "With one");
    try (TestDatabase database = Tables.open("payments", arguments)) {
      for (String query : UNHELPED) {
        Runnable plain = () -> database.run(query);
        Runnable own = () -> database.run("CALL dge.query($query)", Map.of("query", query));
        Measure.warmUp(
            Duration.ofSeconds(2),
            () -> {
              database.run("CALL dge.dropSnapshots()");
              own.run();
              plain.run();
            });
        double first =
            Measure.median(
                IntStream.range(0, 9)
                    .mapToDouble(
                        turn -> {
                          database.run("CALL dge.dropSnapshots()");
                          return Measure.millis(own);
                        })
                    .toArray());
        database.count("()-[p:PAID]->() WHERE p.amount > 0");
        List<Measure.Timing> timings = Measure.inTurns(plain, own);
        Measure.row("`" + query + "`", timings.get(0).median(), first, timings.get(1).median());
      }
    }
  }
}
