package org.dge.benchmark;

import java.time.Duration;
import java.util.Map;
import org.dge.support.TestDatabase;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/** Small writes with and without a cached snapshot, in alternating rounds. */
final class WriteSuite {
  private static final int ROUNDS = 101;
  private static final int WRITES = 200;

  private WriteSuite() {}

  static void run(Arguments arguments) {
    try (TestDatabase database = new TestDatabase()) {
      Measure.header("Write", "No snapshot, µs", "With one, µs", "Slower by percent");
      compare(
          database, "Cypher", () -> database.run("CREATE (:A {k: $k})-[:R]->(:A)", Map.of("k", 1)));
      compare(database, "Java API", () -> writeDirectly(database));
    }
  }

  private static void compare(TestDatabase database, String name, Runnable write) {
    double[] without = new double[ROUNDS];
    double[] with = new double[ROUNDS];
    double[] ratios = new double[ROUNDS];
    database.count("(a:Other)");
    Measure.warmUp(Duration.ofSeconds(10), write);
    for (int round = 0; round < ROUNDS; round++) {
      database.run("CALL dge.dropSnapshots()");
      without[round] = 1000 * Measure.medianMillis(WRITES, write);
      database.count("(a:Other)");
      with[round] = 1000 * Measure.medianMillis(WRITES, write);
      ratios[round] = with[round] / without[round];
    }
    Measure.row(
        name, Measure.median(without), Measure.median(with), 100 * (Measure.median(ratios) - 1));
  }

  private static void writeDirectly(TestDatabase database) {
    try (Transaction transaction = database.service.beginTx()) {
      Label label = Label.label("A");
      transaction
          .createNode(label)
          .createRelationshipTo(transaction.createNode(label), RelationshipType.withName("R"));
      transaction.commit();
    }
  }
}
