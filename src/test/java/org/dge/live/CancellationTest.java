package org.dge.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.dge.DgeSettings;
import org.dge.support.Endless;
import org.dge.support.Eventually;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;

/** Endless work ends when it is told to. The benchmark's `cancel` suite says how soon. */
class CancellationTest {
  private static TestDatabase database;

  @BeforeAll
  static void start() {
    database = new TestDatabase(builder -> builder.withConfig(DgeSettings.WORKERS_MAX, 3));
    database.run(Endless.GRAPH);
  }

  @AfterEach
  void nothingIsLeftRunning() {
    Eventually.holds("the workers are gone", () -> Endless.workerThreads() == 0);
    Eventually.holds("the call is gone", () -> running().isEmpty());
  }

  @AfterAll
  static void stop() {
    database.close();
  }

  @ParameterizedTest
  @CsvSource({
    "count, 1, adaptive",
    "count, 2, adaptive",
    "profile, 2, adaptive",
    "profile, 1, dgee"
  })
  void aLongCallShowsItsProgressAndCanBeTerminated(String procedure, int threads, String search) {
    CompletableFuture<?> call =
        CompletableFuture.runAsync(
            () ->
                database.run(
                    "CALL dge." + procedure + "($pattern, $config)",
                    TestDatabase.arguments(
                        Endless.RING, Map.of("concurrency", threads, "search", search))));
    Eventually.holds(
        "it reports its search",
        () ->
            running().stream()
                .anyMatch(
                    row ->
                        row.get("statusDetails")
                            .toString()
                            .matches("dge: searching, [0-9,]+ steps")));
    database.run("TERMINATE TRANSACTION $id", Map.of("id", running().get(0).get("transactionId")));
    assertThat(call)
        .failsWithin(Duration.ofMinutes(1))
        .withThrowableThat()
        .withMessageContaining("terminated");
  }

  @Test
  void theTimeoutAlsoEndsAConditionThatCypherEvaluates() {
    assertThatThrownBy(
            () -> database.count("(a) WHERE COUNT { (a)-[*9]-() } > 0", Map.of("timeout", 1500)))
        .hasMessageContaining("timeout");
  }

  @Test
  void aClosedClientEndsItsCall() {
    try (Driver driver = GraphDatabase.driver(database.neo4j.boltURI())) {
      driver
          .session()
          .beginTransaction()
          .run("CALL dge.match($ring, {concurrency: 2})", Map.of("ring", Endless.RING))
          .next();
      CompletableFuture<?> count =
          CompletableFuture.runAsync(
              () ->
                  driver
                      .session()
                      .run("CALL dge.count($ring)", Map.of("ring", Endless.RING))
                      .consume());
      Eventually.holds("both calls run", () -> running().size() == 2 && !count.isDone());
    }
  }

  @Test
  void aSlowReaderHoldsTheWorkersBackWithinTheServersCap() {
    try (Transaction transaction = database.service.beginTx()) {
      Result rows =
          transaction.execute(
              "CALL dge.match($ring, {concurrency: 100})", Map.of("ring", Endless.RING));
      rows.next();
      assertThat(Endless.workerThreads()).isEqualTo(3);
      Eventually.holds(
          "the workers wait",
          () ->
              Thread.getAllStackTraces().keySet().stream()
                  .filter(thread -> thread.getName().startsWith("dge-worker"))
                  .allMatch(thread -> thread.getState() == Thread.State.TIMED_WAITING));
      assertThat(database.count("(a:Dense)", Map.of("concurrency", 2))).isEqualTo(150);
      transaction.terminate();
      Eventually.holds("the workers end without being read", () -> Endless.workerThreads() == 0);
    }
  }

  private static List<Map<String, Object>> running() {
    return database.run(
        "SHOW TRANSACTIONS YIELD transactionId, currentQuery, statusDetails WHERE currentQuery"
            + " STARTS WITH 'CALL dge'");
  }
}
