package org.dge.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.neo4j.driver.exceptions.ClientException;

class SmallHeapIT {
  @Test
  void parallelRelationshipsLongPathsAndLargeValuesExhaustNoHeap() throws Exception {
    try (ServerProcess server = new ServerProcess(ServerProcess.LTS)) {
      server.jvmFlags.addAll(List.of("-Xmx512m", "-XX:+ExitOnOutOfMemoryError"));
      server.start();
      server.run(
          "CREATE (a:Two {k: 0}), (b:Two {k: 0}) WITH a, b UNWIND range(1, 5000) AS i CREATE"
              + " (a)-[:P {t: i}]->(b), (b)-[:P {t: i}]->(a)");
      assertThat(server.number("CALL dge.count('(a)-[p:P]->(b)-[q:P]->(a) WHERE p.t < q.t')"))
          .isEqualTo(2);
      assertThat(
              server.number(
                  "CALL dge.count('(a)-[r:P*]->(a) WHERE reduce(s = 0, x IN r | s + x.t) <"
                      + " 1000000')"))
          .isEqualTo(2);
      assertThatThrownBy(
              () ->
                  server.run(
                      "CALL dge.count('(a:Two) WHERE size(reduce(s = \"a\", i IN range(a.k, 30) | s"
                          + " + s)) > 0')"))
          .hasMessageContaining("too large");

      checkRowsAndKeptPatterns(server);

      server.run("CREATE (:First:Last)");
      server.run(
          "UNWIND range(1, 100) AS part CALL () { MATCH (last:Last) REMOVE last:Last WITH last"
              + " UNWIND range(1, 10000) AS i CREATE (n) WITH last, collect(n) AS made WITH [last]"
              + " + made AS chain FOREACH (n IN chain[-1..] | SET n:Last) WITH chain UNWIND"
              + " range(1, 10000) AS i WITH chain[i - 1] AS a, chain[i] AS b CREATE"
              + " (a)-[:NEXT]->(b) } IN TRANSACTIONS OF 1 ROW");
      String outcome;
      try {
        outcome =
            "count "
                + server.number("CALL dge.count('(:First)-[:NEXT*]-(:Last)', {distinct: 'shape'})");
      } catch (ClientException refusal) {
        outcome = refusal.getMessage();
      }
      assertThat(outcome).containsAnyOf("count 1", "server.memory.heap.max_size");
      assertThat(server.number("MATCH ()-[r:NEXT]->() RETURN count(r)")).isEqualTo(1_000_000);
    }
  }

  @Test
  void whatCannotFitIsRefusedAndTheServerGoesOn() throws Exception {
    try (ServerProcess server = new ServerProcess(ServerProcess.LTS)) {
      server.jvmFlags.addAll(List.of("-Xmx192m", "-XX:+ExitOnOutOfMemoryError"));
      server.start();
      server.run(
          "UNWIND range(1, 350000) AS i CALL () { CREATE ()-[:MANY]->() } IN TRANSACTIONS OF 5000"
              + " ROWS");
      server.run("CREATE ()-[:FEW]->()");

      assertThatThrownBy(() -> server.run("CALL dge.count('()-[:MANY]->()')"))
          .hasMessageContaining("server.memory.heap.max_size")
          .message()
          .containsPattern("at least [0-9,]{10} bytes");
      for (String pattern :
          List.of(
              "(),".repeat(340_000) + "()",
              "(a)--".repeat(200_000) + "(a)",
              "(".repeat(1 << 20),
              " ".repeat(4 << 20))) {
        assertThatThrownBy(() -> server.run("CALL dge.count($pattern)", Map.of("pattern", pattern)))
            .hasMessageContaining("over the limit");
      }
      assertThat(server.number("CALL dge.count('()-[:FEW]->()')")).isEqualTo(1);
    }
  }

  private static void checkRowsAndKeptPatterns(ServerProcess server) {
    server.run("UNWIND range(1, 345) AS i CREATE (:M {i: i})");
    assertThat(
            server.number(
                "CALL dge.query('MATCH (a:M) RETURN [x IN range(1, 90000) | x * 0.5 + a.i] AS s')"
                    + " YIELD value RETURN count(value)"))
        .isEqualTo(345);
    assertThatThrownBy(
            () ->
                server.run(
                    "CALL dge.count('(a:M), (b:M) WHERE b.i IN [x IN range(1, 90000) | x *"
                        + " sin(a.i)]')"))
        .hasMessageContaining("dge ran short of memory");
  }
}
