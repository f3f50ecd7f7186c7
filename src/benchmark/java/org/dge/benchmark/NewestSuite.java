package org.dge.benchmark;

import java.time.Duration;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.dge.server.ServerProcess;
import org.neo4j.driver.Session;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.driver.exceptions.Neo4jException;

/** Rings of three to six payments on the newest server, against its allReduce and ACYCLIC. */
final class NewestSuite {
  private static final String MATCH =
      """
      CYPHER 25 MATCH (a:Account %s)-[first:PAID]->(b)
      MATCH way = ACYCLIC (b)-[p:PAID]->{2,5}(a)
      WHERE allReduce(s = {last: first, ok: true}, r IN p | {last: r, ok: %s}, s.ok)
      RETURN count(DISTINCT nodes(way))
      """;

  /** What {@link #MATCH} asks of each step, for the first questions on rings. */
  private static final List<String> STEPS =
      List.of(
          "s.last.on < r.on AND 0.95 * s.last.amount <= r.amount < s.last.amount",
          "s.last.on < r.on <= first.on + duration({days: 7})");

  private NewestSuite() {}

  static void run(Arguments arguments) throws Exception {
    Duration patience = Duration.ofMillis(arguments.number("millis", 120_000));
    Measure.header("Ring", "From", "Rows", "dge, ms", "MATCH, ms");
    try (ServerProcess server = new ServerProcess(ServerProcess.CURRENT)) {
      FileUtils.copyDirectory(
          Tables.home("payments", arguments).resolve("data").toFile(),
          server.home.resolve("data").toFile());
      server.jvmFlags.clear();
      server.jvmFlags.addAll(List.of("-Xms4g", "-Xmx4g", ServerProcess.VECTOR_FLAG));
      server.settings.replaceAll(line -> line.replace("=128m", "=1g"));
      server.start().run("CREATE INDEX FOR (n:Account) ON (n.id)");
      server.run("CALL db.awaitIndexes()");
      for (int index = 0; index < STEPS.size(); index++) {
        Asked ring = Asked.read("rings").get(index);
        for (String anchor : List.of("{id: 500}", "{id: 17611}", "")) {
          String call =
              "CALL dge.match('%s') YIELD nodes RETURN count(*)"
                  .formatted(ring.pattern().replace("a:Account", "a:Account " + anchor));
          long rows = count(server, call, patience);
          Measure.row(
              ring.name(),
              anchor,
              rows,
              time(server, call, rows, patience),
              time(server, MATCH.formatted(anchor, STEPS.get(index)), rows, patience));
        }
      }
    }
  }

  private static Object time(ServerProcess server, String query, long rows, Duration patience) {
    try {
      return Measure.typicalUnlessSlow(
          () -> Measure.expect(count(server, query, patience), rows, query));
    } catch (Neo4jException failure) {
      Measure.acceptTimeout(failure);
      return "over " + Measure.cell(patience.toMillis());
    }
  }

  private static long count(ServerProcess server, String query, Duration patience) {
    try (Session session = server.driver.session()) {
      return session
          .run(query, TransactionConfig.builder().withTimeout(patience).build())
          .single()
          .get(0)
          .asLong();
    }
  }
}
