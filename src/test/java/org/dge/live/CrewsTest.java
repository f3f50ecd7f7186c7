package org.dge.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dge.DgeSettings;
import org.dge.internal.control.Crew;
import org.dge.internal.control.DgeException;
import org.dge.internal.expression.compile.Evaluation;
import org.dge.internal.planner.Planning;
import org.dge.support.Endless;
import org.dge.support.RestrictedUser;
import org.dge.support.TestDatabase;
import org.dge.support.Tunings;
import org.dge.support.Unguarded;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;

/** Loading and filtering on several threads, on a graph that is large enough to be shared out. */
class CrewsTest {
  private static final List<String> PATTERNS =
      List.of(
          "(a)-[p:PAID]->(b)-[q:PAID]->(c) WHERE p.on < q.on AND q.on < p.on + 9 AND p.amount >"
              + " q.amount",
          "(a)-[p:PAID]->(b) WHERE p.amount IS NULL OR p.on = 'never' OR p.note = 'n7'",
          "(a)-[p:PAID]->(b) WHERE a.pin + a.i % 3 < b.pin AND p.on < 50",
          "(a:Even)-[:PAID]->(b:Odd)-[:PAID]->(c:Even)<-[:PAID]-(d:Even)");

  private static TestDatabase database;

  @BeforeAll
  static void start() {
    database = new TestDatabase(builder -> builder.withConfig(DgeSettings.WORKERS_MAX, 3));
    database.run("CREATE (:Secret)");
    database.run(
        """
        UNWIND range(0, 8999) AS i CREATE (n:$(['Even', 'Odd'][i % 2]) {i: i, pin: i * 7 % 10})
        WITH collect(n) AS nodes UNWIND range(1, 21000) AS k
        WITH k, nodes[k * 7919 % 9000] AS a, nodes[(k * k + k / 3) % 8999] AS b WHERE a <> b
        CREATE (a)-[:PAID {on: CASE k % 4001 WHEN 0 THEN 'never' ELSE k * 31 % 100 END,
          amount: CASE k % 3001 WHEN 0 THEN null ELSE k * 17 % 1000 / 4.0 END, note: 'n' + k % 50}]->(b)
        """);
  }

  @AfterAll
  static void stop() {
    database.close();
  }

  @ParameterizedTest
  @CsvSource({"1, plain", "3, plain", "3, restricted", "3, writing"})
  void theFirstCallAndTheSecondGiveWhatMatchDoes(int threads, String caller) {
    for (String pattern : PATTERNS) {
      database.run("CALL dge.dropSnapshots()");
      try (Transaction transaction = database.service.beginTx();
          KernelTransaction.Revertable ignored =
              caller.equals("restricted")
                  ? RestrictedUser.enter(transaction, "property", false)
                  : null) {
        if (caller.equals("writing")) {
          transaction
              .execute(
                  "MATCH ()-[p:PAID]->(b) WHERE b.i % 2 = 0 SET p.on = 3, p.amount = null, b.pin ="
                      + " 99")
              .close();
        }
        check(transaction, pattern, threads);
      }
      try (Transaction transaction = database.service.beginTx()) {
        check(transaction, pattern, threads);
      }
    }
    assertThat(Endless.workerThreads()).isZero();
  }

  @Test
  void theFailureOfOneMemberEndsTheOthers() {
    assertThatThrownBy(
            () ->
                Crew.run(
                    3,
                    Unguarded.meter(),
                    (number, meter) -> {
                      while (number != 2) {
                        meter.check();
                      }
                      throw new DgeException("The last one failed.");
                    }))
        .hasMessageContaining("The last one failed.");
    assertThat(Endless.workerThreads()).isZero();
  }

  private static void check(Transaction transaction, String pattern, int threads) {
    String differing =
        pattern.contains("(d")
            ? " WHERE a <> c AND a <> d AND c <> d"
            : pattern.contains("(c") ? " AND a <> c" : "";
    Object counted =
        Tunings.forcing(Set.of(Evaluation.COLUMNS, Planning.RANGES, Planning.SEEKS))
            .during(
                () ->
                    TestDatabase.only(
                        transaction.execute(
                            "CALL dge.count($pattern, {allRelationships: true, concurrency:"
                                + " $threads})",
                            Map.of("pattern", pattern, "threads", threads))));
    assertThat(counted)
        .as(pattern)
        .isEqualTo(
            TestDatabase.only(
                transaction.execute("MATCH " + pattern + differing + " RETURN count(*)")));
  }
}
