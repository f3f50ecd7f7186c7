package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;

/** What a program and an operator can tell from a call that fails, or that is running. */
class RefusalsTest {
  private static final String LARGE_ROWS =
      "MATCH (a:M) RETURN [x IN range(1, CASE WHEN a.i < 90 THEN 1 ELSE 20000 END) | x * 0.5 + a.i]"
          + " AS s";

  private static TestDatabase database;

  @BeforeAll
  static void start() {
    database =
        new TestDatabase(
            builder ->
                builder
                    .withConfig(GraphDatabaseSettings.memory_transaction_max_size, 16L << 20)
                    .withConfig(DgeSettings.CACHE_MAX_SIZE, 8L << 20));
    database.run("UNWIND range(1, 345) AS i CREATE (:M {i: i, s: 'a'})");
  }

  @AfterAll
  static void stop() {
    database.close();
  }

  @Test
  void eachKindOfFaultHasTheDocumentedPhrase() throws IOException {
    Map<String, String> phrases =
        Map.of(
            "CALL dge.count('(a')", "dge cannot answer this call",
            "CALL dge.count('(a)', {limit: 'x'})", "dge cannot answer this call",
            "CALL dge.count('(a:M) WHERE 1 / (a.i - 1) > 0')", "dge cannot answer this call",
            "CALL dge.query('RETURN nothing')", "dge cannot answer this call",
            "CALL dge.profile('(a), (b), (c), (d), (e)', {timeout: 50})",
                "dge ran past its timeout",
            "CALL dge.query(\"CALL dge.profile('(a), (b), (c), (d), (e)', {timeout: 50})\")",
                "dge ran past its timeout",
            "CALL dge.countBy('(a), (b), (c)', ['a', 'b', 'c'])", "dge ran short of memory");
    String manual = Files.readString(Path.of("docs", "operations.md"));
    phrases.forEach(
        (call, phrase) -> {
          assertThatThrownBy(() -> database.run(call), call)
              .isInstanceOfSatisfying(
                  QueryExecutionException.class,
                  error ->
                      assertThat(error.getStatusCode())
                          .isEqualTo("Neo.ClientError.Procedure.ProcedureCallFailed"))
              .hasMessageContaining("DgeException: " + phrase)
              .message()
              .containsOnlyOnce("DgeException: ");
          assertThat(manual).contains("`" + phrase + "`");
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "RETURN nothing",
        "MATCH (a)\nRETURN a +",
        "PROFILE RETURN nothing",
        "// note\nCYPHER 5 PROFILE RETURN nothing",
        "CYPHER runtime=slotted RETURN 1 1",
        "RETRUN 1"
      })
  void anErrorIsPlacedInTheTextAsItWasWritten(String query) {
    String own = catchThrowable(() -> database.run(query)).getMessage();
    assertThatThrownBy(() -> database.run("CALL dge.query($query)", Map.of("query", query)))
        .hasMessageEndingWith(own.substring(own.indexOf("(line ")))
        .message()
        .doesNotContain("EXPLAIN");
  }

  @Test
  void aTimeoutInCypherSaysSo() {
    database.run("CALL dge.query('RETURN 1')");
    assertThatThrownBy(
            () ->
                database.run(
                    "CALL dge.query('UNWIND range(1, 10000000000) AS i RETURN sum(i % 2)', {},"
                        + " {timeout: 500})"))
        .hasMessageContaining("timeout of 500 ms while running Cypher");
  }

  @Test
  void deepNestingIsAMistakeInTheText() {
    String query = "RETURN " + "(".repeat(4000) + "1" + ")".repeat(4000);
    assertThatThrownBy(() -> database.run("CALL dge.query($query)", Map.of("query", query)))
        .hasMessageContaining("dge cannot answer this call")
        .hasMessageContaining("too deeply nested");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CALL dge.query('MATCH (a:M) RETURN a')",
        "CALL dge.match('(a:M)') YIELD nodes CALL dge.count('(b:M)') YIELD count RETURN nodes",
        "CALL dge.match('(a:M)')"
      })
  void theStatusFindsACallForAsLongAsItIsOpen(String call) {
    String running =
        "SHOW TRANSACTIONS YIELD statusDetails WHERE statusDetails STARTS WITH 'dge:' RETURN"
            + " count(*)";
    try (Transaction transaction = database.service.beginTx()) {
      Result rows = transaction.execute(call);
      rows.next();
      TestDatabase.count(transaction, "(b:M)");
      assertThat(database.number(running)).isEqualTo(1);
      rows.close();
      assertThat(database.number(running)).isZero();
    }
  }

  @Test
  void largeRowsStreamWithinTheTransactionsLimit() {
    assertThat(
            database.value(
                "CALL dge.query($query) YIELD value RETURN count(value)",
                Map.of("query", LARGE_ROWS)))
        .isEqualTo(345L);
  }

  @Test
  void keptPatternsAreChargedByTheirSize() {
    database.run("CALL dge.dropSnapshots()");
    String text = "x".repeat(20_000);
    database.count("(a:Nothing) WHERE a.s =~ '" + text + "'");
    long snapshots = database.number("CALL dge.snapshots() YIELD bytes RETURN sum(bytes)");
    assertThat(database.number("CALL dge.dropSnapshots()") - snapshots)
        .isGreaterThan(3L * text.length());
    for (int call = 0; call < 40; call++) {
      database.count("(a:Nothing) WHERE a.s = '" + text + call + "'");
    }
    assertThat(database.number("CALL dge.dropSnapshots()"))
        .isBetween(1L << 19, (1L << 20) + snapshots);
  }
}
