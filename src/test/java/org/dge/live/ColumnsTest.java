package org.dge.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.dge.DgeSettings;
import org.dge.support.Eventually;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Transaction;

/** Cached properties are never stale, and a lack of room for them changes no answer. */
class ColumnsTest {
  private static final String GRAPH =
      "UNWIND range(0, 59) AS i CREATE (n:N {id: i, at: i * 7 % 50}) WITH collect(n) AS nodes"
          + " UNWIND range(1, 900) AS i WITH i, nodes[i * i % 59] AS a, nodes[i * 31 % 53] AS b"
          + " CREATE (a)-[:R {at: i * 37 % 200}]->(b)";
  private static final String BY_RELATIONSHIPS =
      "(a)-[p:R]->(b)-[q:R]->(c) WHERE p.at < q.at <= p.at + 5";
  private static final String BY_NEIGHBOURS =
      "(a)-[:R]->(b)-[:R]->(c) WHERE a.at < c.at <= a.at + 2";
  private static final List<String> VALUES =
      List.of("$k", "$k + 0.5", "null", "'text'", "0.0 / 0.0", "9007199254740993", "-$k");
  private static final List<String> WRITES =
      List.of(
          "MATCH ()-[r:R]->() WITH r SKIP $k LIMIT 10 SET r.at = %s",
          "MATCH (n:N) WITH n SKIP $k / 4 LIMIT 3 SET n.at = %s",
          "MATCH ()-[r:R]->() WITH r SKIP $k LIMIT 4 DELETE r // %s",
          "MATCH (a:N)-[:R]->(b) WITH a, b SKIP $k LIMIT 4 CREATE (b)-[:R {at: %s}]->(a)",
          "MATCH (a:N) WITH a SKIP $k / 4 LIMIT 1 CREATE (a)-[:R {at: $k}]->(:N {at: %s})-[:R {at:"
              + " $k + 1}]->(a)",
          "MATCH ()-[r:R]->() WITH r SKIP $k LIMIT 2 SET r = {other: %s}");

  @Test
  void seeksFollowCommitsAndOwnWrites() {
    TestDatabase database = TestDatabase.empty();
    database.run(GRAPH);
    database.run("CALL dge.dropSnapshots()");
    for (String pattern : List.of(BY_RELATIONSHIPS, BY_NEIGHBOURS)) {
      assertThat(database.profile(pattern, Map.of()).get("conditions").toString())
          .contains("runs=seek");
      assertThat(database.profile(pattern, Map.of())).containsEntry("propertyReads", 0L);
    }
    assertThat(
            database
                .run("CALL dge.snapshots() YIELD properties UNWIND properties AS one RETURN one")
                .toString())
        .contains("().at", "[].at");
    Random random = new Random(11);
    for (int round = 0; round < 40; round++) {
      String write =
          WRITES
              .get(random.nextInt(WRITES.size()))
              .formatted(VALUES.get(random.nextInt(round < 20 ? 3 : VALUES.size())));
      try (Transaction transaction = database.service.beginTx()) {
        transaction.execute(write, Map.of("k", random.nextInt(200))).close();
        compare(transaction, write);
        if (random.nextInt(3) > 0) {
          transaction.commit();
        }
      }
      try (Transaction transaction = database.service.beginTx()) {
        compare(transaction, write);
      }
    }
  }

  @Test
  void aSmallCommitOrAnAnchoredCallReadsFewValues() {
    TestDatabase database = TestDatabase.empty();
    database.run(GRAPH);
    database.run("CREATE (:Lone)-[:R {at: 1}]->()-[:R {at: 2}]->()");
    database.run("CALL dge.dropSnapshots()");
    assertThat(database.profile(BY_RELATIONSHIPS.replace("(a)", "(a:Lone)"), Map.of()))
        .containsEntry("count", 1L)
        .containsEntry("propertyReads", 2L);
    database.count(BY_RELATIONSHIPS);
    database.run("MATCH ()-[r:R]->() WITH r LIMIT 10 SET r.at = r.at + 1");
    assertThat(database.profile(BY_RELATIONSHIPS, Map.of())).containsEntry("propertyReads", 10L);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 30_000, 45_000})
  void aBudgetWithNoRoomForColumnsOnlySlowsTheCall(long bytes) {
    try (TestDatabase database =
        new TestDatabase(builder -> builder.withConfig(DgeSettings.CACHE_MAX_SIZE, bytes))) {
      database.run(GRAPH);
      for (int round = 0; round < 3; round++) {
        try (Transaction transaction = database.service.beginTx()) {
          compare(transaction, "nothing");
        }
        assertThat(database.number("CALL dge.snapshots() YIELD bytes RETURN sum(bytes)"))
            .isLessThanOrEqualTo(bytes);
      }
    }
  }

  private static void compare(Transaction transaction, String write) {
    for (String pattern : List.of(BY_RELATIONSHIPS, BY_NEIGHBOURS)) {
      assertThat(TestDatabase.count(transaction, pattern))
          .as("%s after %s", pattern, write)
          .isEqualTo(
              TestDatabase.only(
                  transaction.execute(
                      "MATCH "
                          + pattern
                          + " AND a <> b <> c <> a RETURN count(DISTINCT [a, b, c])")));
    }
  }

  @Test
  void anIndexThatCannotServeAConditionIsNotOffered() {
    try (TestDatabase own = new TestDatabase()) {
      own.run(
          "UNWIND range(1, 3000) AS i CREATE (:N {k: i, j: i, s: CASE i WHEN 1 THEN reduce(s = 'x',"
              + " n IN range(1, 16) | s + s) ELSE 'y' + i END})");
      own.run("CREATE TEXT INDEX FOR (n:N) ON (n.k)");
      own.run("CREATE INDEX FOR (n:N) ON (n.j, n.absent)");
      own.run("CREATE INDEX failed FOR (n:N) ON (n.s)");
      Eventually.holds(
          "the indexes settle",
          () ->
              own.number("SHOW INDEXES YIELD state WHERE state = 'POPULATING' RETURN count(*)")
                  == 0);
      for (String condition : List.of("a.k = 7", "a.j = 7", "a.s = 'y7'")) {
        // A lookup would have given the one node, and no column would have been read.
        assertThat(own.profile("(a:N) WHERE " + condition, Map.of()))
            .as(condition)
            .containsEntry("count", 1L)
            .hasEntrySatisfying(
                "propertyReads", reads -> assertThat((Long) reads).isGreaterThan(1000));
      }
    }
  }
}
