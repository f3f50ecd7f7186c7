package org.dge.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.dge.support.Eventually;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;

/** A call sees what MATCH would see in its place. */
class FreshnessTest {
  private static final String HOP = "(a:A)-[:R]->(b)";

  private TestDatabase database;

  @BeforeEach
  void fill() {
    database = TestDatabase.empty();
    database.run("UNWIND range(1, 3) AS k CREATE (:A {k: k})-[:R]->(:B {k: k})");
    database.run("CALL dge.dropSnapshots()");
  }

  @Test
  void smallCommitsRefreshAndLargeOnesRebuild() {
    assertProfile("built", 3);
    assertProfile("reused", 3);
    database.run("CREATE (:A:NeverSeenBefore)-[:R]->()");
    assertProfile("refreshed", 4);
    assertProfile("reused", 4);
    database.run("UNWIND range(1, 5000) AS k CREATE (:A)-[:R]->()");
    assertProfile("built", 5004);
  }

  @Test
  void aCallInAWritingTransactionPaysOnlyForWhatItReads() {
    assertProfile("built", 3);
    try (Transaction transaction = database.service.beginTx()) {
      transaction
          .execute("MATCH (a:A) SET a.score = 1, a:Scored CREATE (a)-[:SCORED]->(:Score)")
          .close();
      // The new names were commits of their own.
      database.count(HOP);
      assertThat(transaction.execute("CALL dge.profile($hop)", Map.of("hop", HOP)).next())
          .containsEntry("snapshot", "reused");
      assertThat(TestDatabase.count(transaction, "(a:Scored)-[:R]->(b)")).isEqualTo(3);
      transaction.execute("MATCH (a:A {k: 1})-[:R]->(b) CREATE (a)-[:R]->()-[:R]->(b)").close();
      for (String pattern :
          List.of(
              "(a)-[:R]->(b)-[:R]->(c)<-[:R]-(a)",
              "(a)-[:R]->(b), (a)-[:R]->(c) WHERE (b)-[:R]->(c)")) {
        assertThat(
                TestDatabase.only(
                    transaction.execute(
                        "MATCH (a:A {k: 1}) CALL dge.count($pattern, {bind: {a: a}}) YIELD count"
                            + " RETURN count",
                        Map.of("pattern", pattern))))
            .isEqualTo(1L);
      }
    }
  }

  @Test
  void ownWritesAreSeenAndNeverShared() {
    try (Transaction transaction = database.service.beginTx()) {
      transaction
          .execute("MATCH (:A {k: 1})-[r]->() DELETE r CREATE (:A)-[:R]->(), (:A)-[:R]->()")
          .close();
      assertThat(TestDatabase.count(transaction, HOP)).isEqualTo(4);
      assertProfile("reused", 3);
      transaction.execute("UNWIND range(1, 5000) AS k CREATE (:A)-[:R]->()").close();
      assertThat(TestDatabase.count(transaction, HOP)).isEqualTo(5004);
    }
    assertProfile("reused", 3);
  }

  @Test
  void writesBetweenRowsDoNotChangeTheRows() {
    database.run("MATCH (a:A), (b:B) MERGE (a)-[:R]->(b)");
    String pattern = "(a:A)-[:R]->(b)<-[:R]-(c) WHERE a.k < c.k";
    assertThat(
            database.value(
                "CALL dge.match($pattern) YIELD nodes WITH nodes.c AS c CALL (c) { MATCH (a:A) SET"
                    + " a.k = null CREATE (a)-[:R]->(:B) } RETURN count(*)",
                Map.of("pattern", pattern)))
        .isEqualTo(9L);
  }

  @Test
  void randomWritesAreAlwaysReflected() {
    Random random = new Random(9);
    database.run("UNWIND range(1, 1000) AS k CREATE (:Filler)");
    for (int round = 0; round < 400; round++) {
      try (Transaction transaction = database.service.beginTx()) {
        for (int writes = random.nextInt(5); writes > 0; writes--) {
          RandomWrites.write(transaction, random, 25);
        }
        if (random.nextBoolean()) {
          RandomWrites.compareWithMatch(transaction);
        }
        if (random.nextInt(8) > 0) {
          transaction.commit();
        }
      }
    }
    database.count(HOP);
    database.run("CREATE (:N)");
    assertThat(database.profile(HOP, Map.of())).containsEntry("snapshot", "refreshed");
  }

  @Test
  void concurrentCallersShareOneBuild() throws Exception {
    database.run("UNWIND range(1, 20000) AS k CREATE (:A)-[:R]->()");
    ExecutorService pool = Executors.newFixedThreadPool(8);
    List<Callable<Object>> calls = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      calls.add(() -> database.profile(HOP, Map.of()).get("snapshot"));
    }
    List<Object> origins = new ArrayList<>();
    for (Future<Object> call : pool.invokeAll(calls)) {
      origins.add(call.get());
    }
    pool.shutdown();
    assertThat(origins).containsOnly("built", "reused").containsOnlyOnce("built");
  }

  @Test
  void aRunningSearchKeepsItsViewWhileItsNodesAreDeleted() {
    try (Transaction transaction = database.service.beginTx()) {
      Result rows =
          transaction.execute(
              "CALL dge.match($pattern) YIELD nodes, relationships RETURN nodes.b.k AS k, nodes,"
                  + " relationships",
              Map.of("pattern", HOP));
      assertThat(rows.next().get("k")).isNotNull();
      database.clear();
      database.run("UNWIND range(1, 100) AS k CREATE (:A)-[:R]->(:B {k: 'new'})");
      assertThat(database.count(HOP)).isEqualTo(100);
      assertThat(rows.stream().map(row -> row.get("k"))).hasSize(2).doesNotContain("new");
    }
  }

  @Test
  void aReusedIdNeverGivesAWrongNode() {
    try (TestDatabase fresh = new TestDatabase()) {
      Object id = fresh.value("CREATE (a:A)-[:R]->() RETURN id(a)", Map.of());
      assertThat(fresh.count(HOP)).isEqualTo(1);
      fresh.clear();
      Eventually.holds(
          "the id is reused",
          () ->
              id.equals(fresh.value("CREATE (c:C)-[:R]->() RETURN id(c)", Map.of()))
                  || fresh.number("MATCH (n) WHERE id(n) = " + id + " RETURN count(n)") == 1);
      assertThat(fresh.count(HOP)).isZero();
      assertThat(fresh.count("(c:C)-[:R]->()"))
          .isEqualTo(fresh.number("MATCH (c:C) RETURN count(c)"));
    }
  }

  @Test
  void shardsAgreeWhetherTheirSnapshotWasBuiltOrRefreshed() {
    database.run("UNWIND range(1, 20) AS k CREATE (:Late {k: k})");
    database.run("UNWIND range(21, 40) AS k CREATE (:Late {k: k})-[:T]->()");
    String triangle = "(a)-[:T]-(b)-[:T]-(c)-[:T]-(a)";
    database.count(triangle);
    database.run("MATCH (a:Late), (b:Late) WHERE a.k < b.k CREATE (a)-[:T]->(b)");
    Map<String, Object> half = Map.of("distinct", true, "shard", Map.of("index", 0, "of", 2));
    assertThat(database.profile(triangle, half)).containsEntry("snapshot", "refreshed");
    List<String> refreshed = mappings(triangle, half);
    database.run("CALL dge.dropSnapshots()");
    assertThat(refreshed).isNotEmpty().isEqualTo(mappings(triangle, half));
  }

  private List<String> mappings(String pattern, Map<String, Object> config) {
    return database.match(pattern, config).stream()
        .map(row -> row.get("mapping").toString())
        .sorted()
        .toList();
  }

  private void assertProfile(String origin, long count) {
    assertThat(database.profile(HOP, Map.of()))
        .containsEntry("snapshot", origin)
        .containsEntry("count", count);
  }
}
