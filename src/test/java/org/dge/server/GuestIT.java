package org.dge.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.dge.support.Endless;
import org.dge.support.Eventually;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Session;
import org.neo4j.driver.exceptions.ClientException;

/** dge as a guest in a real server of each version: it harms no write, and every wait ends. */
@ParameterizedClass(name = "current version: {0}")
@ValueSource(booleans = {false, true})
class GuestIT {
  private static ServerProcess server;
  private static int httpPort;

  @Parameter boolean current;

  @BeforeParameterizedClassInvocation
  static void start(boolean current) throws Exception {
    server = new ServerProcess(current ? ServerProcess.CURRENT : ServerProcess.LTS);
    httpPort = ServerProcess.freePort();
    server.settings.remove("server.http.enabled=false");
    server.settings.addAll(
        List.of(
            "db.memory.transaction.max=32m",
            "server.http.listen_address=127.0.0.1:" + httpPort,
            "dbms.security.procedures.allowlist=apoc.coll.*,dge.*"));
    server.start();
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    server.close();
  }

  @BeforeEach
  void empty() {
    server.run("MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 100 ROWS");
    server.run("CALL dge.dropSnapshots()");
  }

  @Test
  void aCachedSnapshotCostsACommitNoMemory() {
    server.run(
        "UNWIND range(1, 2000) AS i CALL () { CREATE (:Big {text: $text})-[:R]->() } IN"
            + " TRANSACTIONS OF 50 ROWS",
        Map.of("text", "x".repeat(20_000)));
    assertThat(server.number("CALL dge.count('(:Big)-[:R]->()')")).isEqualTo(2000);
    server.run("MATCH (n:Big) WITH n LIMIT 500 DETACH DELETE n");
    var profile = server.run("CALL dge.profile('(:Big)-[:R]->()')").get(0);
    assertThat(profile.get("snapshot").asString()).isEqualTo("refreshed");
    assertThat(profile.get("count").asLong()).isEqualTo(1500);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SET n.score = count",
        "CREATE (n)-[:SCORED]->(:Score)",
        "SET n:Done",
        "CREATE (n)-[:R]->(:Done)"
      })
  void aCallForEachRowOfAWritingQueryGivesItsMemoryBack(String write) {
    server.run("UNWIND range(1, 3000) AS i CREATE (:S)-[:R]->()");
    String job =
        "CALL dge.count('(a)-[:R]->(b:!Done)', {bind: {a: n}}) YIELD count "
            + write
            + " RETURN count";
    for (String batches : List.of("", " IN TRANSACTIONS OF 700 ROWS")) {
      assertThat(
              server.number(
                  "MATCH (n:S) CALL (n) { " + job + " }" + batches + " RETURN sum(count)"))
          .isEqualTo(3000);
    }
  }

  @Test
  void countsAgreeWithMatchInWritingQueriesAndRowsDoOnceCollected() {
    String create = "UNWIND range(1,3) AS i CREATE ()-[:T]->() WITH i ";
    assertThat(
            server
                .run(create + "CALL dge.count('(a)-[:T]->(b)') YIELD count RETURN collect(count)")
                .get(0)
                .get(0)
                .asList())
        .containsExactly(3L, 3L, 3L);
    assertThat(
            server
                .run(
                    "UNWIND range(1,3) AS i CALL dge.count('(a)-[:T]->(b)') YIELD count CREATE"
                        + " ()-[:T]->() RETURN collect(count)")
                .get(0)
                .get(0)
                .asList())
        .containsExactly(3L, 3L, 3L);
    assertThat(
            server.run(
                "UNWIND range(1, 100000000) AS i CALL dge.count('(a)-[:T]->(b)') YIELD count RETURN"
                    + " count LIMIT 1"))
        .hasSize(1);
    empty();
    server.run(create + "RETURN i");
    String match = "UNWIND range(1,3) AS i CALL dge.match('(a)-[:T]->(b)') YIELD nodes ";
    assertThat(
            server.number(
                match
                    + "WITH collect(nodes) AS all UNWIND all AS nodes CREATE ()-[:T]->() RETURN"
                    + " count(*)"))
        .isEqualTo(9);
    assertThat(server.number(match + "CREATE ()-[:T]->() RETURN count(*)")).isEqualTo(12 + 24 + 48);
  }

  @Test
  void noCallWaitsForABuildThatWaitsForIt() {
    server.run("UNWIND range(1, 20) AS i CREATE ()-[:COMMON]->()");
    server.run("CREATE ()-[:RARE]->()");
    String index =
        server
            .run(
                "SHOW LOOKUP INDEXES YIELD name, entityType WHERE entityType = 'RELATIONSHIP'"
                    + " RETURN name")
            .get(0)
            .get(0)
            .asString();
    String call = "CALL dge.count('()-[:RARE]->()', $config)";
    CompletableFuture<?> drop;
    CompletableFuture<?> patient;
    try (Session session = server.driver.session();
        org.neo4j.driver.Transaction holder = session.beginTransaction()) {
      holder.run(call, Map.of("config", Map.of())).consume();
      server.run("CALL dge.dropSnapshots()");
      drop = CompletableFuture.runAsync(() -> server.run("DROP INDEX " + index));
      Eventually.holds("the drop waits", () -> blocked() == 1);
      assertThatThrownBy(() -> server.run(call, Map.of("config", Map.of("timeout", 300))))
          .hasMessageContaining("`timeout`");
      patient = CompletableFuture.runAsync(() -> server.run(call, Map.of("config", Map.of())));
      Eventually.holds("the build waits", () -> running() == 1);
      // With writes of its own, a call builds the shared snapshot in a second transaction.
      holder.run("CREATE (:Other)").consume();
      assertThat(holder.run(call, Map.of("config", Map.of())).single().get(0).asLong())
          .isEqualTo(1);
    }
    assertThat(CompletableFuture.allOf(drop, patient)).succeedsWithin(Duration.ofMinutes(1));
    server.run("CREATE LOOKUP INDEX FOR ()-[r]-() ON EACH type(r)");
    server.run("CALL db.awaitIndexes()");
  }

  @Test
  void aTimeoutInsideCypherNamesTheOptionAndInvitesNoRetry() {
    server.run(Endless.GRAPH);
    Map<String, Object> arguments =
        TestDatabase.arguments(
            "(a:Dense)-[:DENSE]->(b) WHERE COUNT { (a)-[*1..12]-(b) } % 2 = 0",
            Map.of("timeout", 150));
    for (int run = 0; run < 12; run++) {
      String call = "CALL dge." + (run % 2 == 0 ? "count" : "match") + "($pattern, $config)";
      boolean explicit = run % 4 > 1;
      assertThatThrownBy(
              () -> {
                try (Session session = server.driver.session()) {
                  (explicit ? session.beginTransaction() : session).run(call, arguments).list();
                }
              })
          .isInstanceOf(ClientException.class)
          .hasMessageContaining("`timeout`")
          .message()
          .doesNotContainIgnoringCase("retry");
      assertThat(server.number("RETURN 1")).as("the connection's next query").isEqualTo(1);
    }
  }

  @Test
  void aClosedHttpClientLeavesItsCallToTheTimeout() throws IOException {
    server.run(Endless.GRAPH);
    String body =
        "{\"statements\": [{\"statement\": \"CALL dge.count('"
            + Endless.RING
            + "', {timeout: 4000})\"}]}";
    try (Socket client = new Socket(InetAddress.getLoopbackAddress(), httpPort)) {
      client
          .getOutputStream()
          .write(
              ("POST /db/neo4j/tx/commit HTTP/1.1\r\n"
                      + "Host: 127.0.0.1\r\n"
                      + "Content-Type: application/json\r\n"
                      + "Content-Length: "
                      + body.length()
                      + "\r\n\r\n"
                      + body)
                  .getBytes(StandardCharsets.UTF_8));
      Eventually.holds("the call runs", () -> running() == 1);
    }
    Eventually.holds("the call has ended", () -> running() == 0);
  }

  @Test
  void matchOnlyRefusesWhatTheDefaultRuns() {
    server.run("CREATE (:A)");
    String pattern = "(a:A) WHERE EXISTS { CALL db.labels() YIELD label RETURN label }";
    assertThat(server.run("CALL dge.match($pattern)", Map.of("pattern", pattern))).hasSize(1);
    assertThatThrownBy(
            () ->
                server.run(
                    "CALL dge.match($pattern, {matchOnly: true})", Map.of("pattern", pattern)))
        .hasMessageContaining("`matchOnly` refuses the clause CALL");
  }

  private static long blocked() {
    return server.number(
        "SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN count(*)");
  }

  private static long running() {
    return server.number(
        "SHOW TRANSACTIONS YIELD currentQuery WHERE currentQuery STARTS WITH 'CALL dge' RETURN"
            + " count(*)");
  }
}
