package org.dge.live;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.dge.support.TestDatabase;
import org.neo4j.graphdb.Transaction;

/** Small writes of every kind, and patterns that notice each of them. */
final class RandomWrites {
  /** Each pattern, with the MATCH that counts its rows. */
  static final Map<String, String> PATTERNS =
      Map.of(
          "(a:A)-[:R]->(b)-[:R]->(c:B)",
              "WHERE a <> b AND b <> c AND a <> c RETURN count(DISTINCT [a, b, c])",
          "(a)--(b)--(c)--(a)",
              "WHERE a <> b AND b <> c AND a <> c RETURN count(DISTINCT [a, b, c])",
          "(a)-[:S]->(b {k: 1})<-[:S]-(a)", "WHERE a <> b RETURN count(DISTINCT [a, b])",
          "(a:B)-[:S]->(a), (b:A)", "WHERE a <> b RETURN count(DISTINCT [a, b])",
          "(a:!A)", "RETURN count(a)");

  private static final String PAIR = "MATCH (a:N {id: $a}), (b:N {id: $b}) WITH a, b LIMIT 1 ";
  private static final List<String> WRITES =
      List.of(
          "CREATE (:N:A {id: $a}), (:N:B {id: $b, k: 1})",
          "CREATE (:N {id: $a})-[:R]->(:N:B {id: $b})",
          PAIR + "CREATE (a)-[:R]->(b)",
          PAIR + "CREATE (a)-[:R]->(b)-[:S]->(b)",
          PAIR + "CREATE (a)-[:S]->(b), (a)-[:S]->(b)",
          PAIR + "CREATE (a)-[r:R]->(b) DELETE r",
          PAIR + "MATCH (a)--(c) WITH * LIMIT 1 CREATE (b)-[:R]->(a), (c)-[:R]->(b)",
          PAIR + "SET a:A, b.k = 1 REMOVE b:A",
          PAIR + "SET a:B REMOVE b:B, a.k",
          "MATCH (:N {id: $a})-[r]-() WITH r LIMIT 2 DELETE r",
          "MATCH (a:N {id: $a}) DETACH DELETE a");

  private RandomWrites() {}

  static void write(Transaction transaction, Random random, int ids) {
    transaction
        .execute(
            WRITES.get(random.nextInt(WRITES.size())),
            Map.of("a", random.nextInt(ids), "b", random.nextInt(ids)))
        .close();
  }

  static void compareWithMatch(Transaction transaction) {
    PATTERNS.forEach(
        (pattern, rest) -> {
          Object expected = TestDatabase.only(transaction.execute("MATCH " + pattern + " " + rest));
          long actual = TestDatabase.count(transaction, pattern);
          if (!expected.equals(actual)) {
            throw new AssertionError(
                pattern + " has " + expected + " matches, but dge counts " + actual);
          }
        });
  }
}
