package org.dge.internal.store.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.dge.DgeSettings;
import org.dge.support.Endless;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;
import org.neo4j.configuration.GraphDatabaseSettings;

/** The cache's budget, and the limits on a call. */
class MemoryTest {
  private static final String CHAINS =
      "UNWIND range(1, $count) AS i CALL () { CREATE (:A)-[:$($type)]->(:B) } IN TRANSACTIONS OF"
          + " 500 ROWS";

  @Test
  void theCacheEvictsTheLeastRecentlyUsedAndEndsWithItsDatabase() {
    long before = Heap.available();
    try (TestDatabase database =
        new TestDatabase(builder -> builder.withConfig(DgeSettings.CACHE_MAX_SIZE, 200_000L))) {
      Map.of("R", 1000, "S", 1000, "T", 1000, "HUGE", 5000)
          .forEach((type, count) -> database.run(CHAINS, Map.of("type", type, "count", count)));
      for (String type : List.of("R", "S", "R", "T", "HUGE")) {
        assertThat(database.count("()-[:" + type + "]->()"))
            .isEqualTo(type.equals("HUGE") ? 5000 : 1000);
      }
      assertThat(
              database.run(
                  "CALL dge.snapshots() YIELD relationshipTypes AS types, nodes, relationships"
                      + " RETURN *"))
          .containsExactly(
              Map.of("types", List.of("R"), "nodes", 2000L, "relationships", 1000L),
              Map.of("types", List.of("T"), "nodes", 2000L, "relationships", 1000L));
      long bytes = database.number("CALL dge.snapshots() YIELD bytes RETURN sum(bytes)");
      long withPlans = before - Heap.available();
      assertThat(bytes).isLessThanOrEqualTo(2 * 32 * 3000);
      assertThat(withPlans).isBetween(bytes, 200_000L);
      assertThat(database.number("CALL dge.dropSnapshots()")).isEqualTo(withPlans);
      assertThat(database.run("CALL dge.snapshots()")).isEmpty();
      database.count("()-[:R]->()");
      assertThat(Heap.available()).isLessThan(before);
    }
    assertThat(Heap.available()).isEqualTo(before);
  }

  @Test
  void aCallCountsAgainstItsTransactionsLimit() {
    long before = Heap.available();
    try (TestDatabase database =
        new TestDatabase(
            builder ->
                builder.withConfig(GraphDatabaseSettings.memory_transaction_max_size, 8L << 20))) {
      database.run(CHAINS, Map.of("type", "MANY", "count", 100_000));
      database.run(CHAINS, Map.of("type", "FEW", "count", 10));
      assertThatThrownBy(() -> database.count("()-[:MANY]->()"))
          .hasMessageContaining("db.memory.transaction.max")
          .message()
          .containsPattern("at least 8,\\d{3},\\d{3} bytes");
      database.run("CALL dge.dropSnapshots()");
      assertThat(Heap.available()).isEqualTo(before);
      assertThat(database.count("()-[:FEW]->()")).isEqualTo(10);
    }
  }

  @Test
  void callsThatEndEarlyGiveEverythingBack() {
    TestDatabase database = TestDatabase.empty();
    database.run(Endless.GRAPH);
    database.count(Endless.RING, Map.of("limit", 1));
    database.run("CALL dge.dropSnapshots()");
    long before = Heap.available();
    for (String procedure : List.of("match", "count", "profile")) {
      assertThatThrownBy(
              () ->
                  database.run(
                      "CALL dge."
                          + procedure
                          + "($ring, {timeout: 100, concurrency: 2}) YIELD "
                          + (procedure.equals("match") ? "nodes" : "count")
                          + " RETURN count(*)",
                      Map.of("ring", Endless.RING)))
          .hasMessageContaining("timeout of 100 ms");
    }
    database.run(
        "CALL dge.match($ring, {concurrency: 2}) YIELD nodes RETURN nodes LIMIT 1",
        Map.of("ring", Endless.RING));
    assertThatThrownBy(() -> database.count("(a")).hasMessageContaining("never closed");
    database.run("CALL dge.dropSnapshots()");
    assertThat(Heap.available()).isEqualTo(before);
    assertThat(Endless.workerThreads()).isZero();
  }
}
