package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import org.dge.internal.control.Tuning;
import org.dge.support.RestrictedUser;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Transaction;

/**
 * What {@code dge.query} promises besides Cypher's rows, which {@code QueryDifferentialTest}
 * compares.
 */
class QueryTest {
  private static final Map<String, Object> BY_DGE = Map.of("runs", "dge");
  private static final String TWO_HOPS = "MATCH (a:P)-[:R]->(b)-[:R]->(c) RETURN count(*) AS n";

  private TestDatabase database;

  @BeforeEach
  void fill() {
    database = TestDatabase.empty();
    database.run(
        "CREATE (a:P {k: 1})-[:R {w: 2}]->(b:P {k: 2})-[:R {w: 3}]->(a), (a)-[:R {w: 5}]->(b),"
            + " (b)-[:R {w: 7}]->(:P {k: 3})");
    database.run("MATCH (a) SET a.span = duration({days: a.k})");
  }

  @Test
  void nodesRepeatUnlessTheyAreToDiffer() {
    assertThat(n(TWO_HOPS, BY_DGE)).isEqualTo(6L).isEqualTo(database.number(TWO_HOPS));
    assertThat(n(TWO_HOPS, Map.of("differentNodes", true))).isEqualTo(2L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
"""
'MATCH (a) SET a.k = 1'                                  | after the call
'MATCH (a)-->(b) CALL (a) { CREATE () } RETURN count(*)' | after the call
'MATCH (a)-->(b) RETURN c'                               | Variable `c` not defined
'MATCH (a)-->(b) RETURN sum(1 / (a.k - 1))', {}, {runs: 'dge'} | / by zero
'MATCH (a)-->(b) WHERE abs(a.span - b.span) <= duration({days: 1}) RETURN count(*)', {}, {runs: 'dge'} | abs() requires numbers
'RETURN 1', {}, {runs: 'dge'}                            | dge can take nothing
'RETURN 1', {}, {differentNodes: true}                   | dge can take nothing
'RETURN 1', {}, {limit: 1}                               | limit
'RETURN 1', 5                                            | expected Map
null                                                     | `query` must be text
'RETURN $missing'                                        | missing
'CALL db.labels()', {}, {matchOnly: true}                | matchOnly
'MATCH (a) WHERE EXISTS { CALL db.labels() YIELD label } RETURN a', {}, {matchOnly: true} | matchOnly
""")
  void isRefused(String arguments, String message) {
    assertThatThrownBy(() -> database.run("CALL dge.query(" + arguments + ")"))
        .hasMessageContaining(message);
    assertThat(database.number("MATCH (a) RETURN sum(a.k)")).isEqualTo(6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
MATCH (a:Q)-[:R]->() RETURN count(*) AS n               | No node has the label `Q`
MATCH (a:P)-[:RR]->() RETURN count(*) AS n              | No relationship has the type `RR`
MATCH (a:P) RETURN count(a {.kk}.kk) AS n               | `kk`
MATCH (a:P {k: null}) RETURN count(*) AS n              | A comparison with null
MATCH (a:P)-[r]->() WHERE r.ww > 1 RETURN count(*) AS n | the property `ww`
MATCH (a:P) WHERE a.k = null RETURN count(*) AS n       | IS NULL
""")
  void strictRefusesWhatCanNeverMatch(String query, String message) {
    assertThat(n(query, Map.of())).isEqualTo(0L);
    assertThatThrownBy(() -> n(query, Map.of("strict", true))).hasMessageContaining(message);
    assertThat(n(TWO_HOPS, Map.of("strict", true))).isEqualTo(6L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(a)-[:R*1..4]-(b)",
        "(a)-[:R*0..2]->(b)-[:R]-(c)",
        "(a)-[:R*2..3]-(a)",
        "(a)-[:R*]->(b) MATCH (b)-[:R*0..1]-(c)"
      })
  void differentNodesMeansWhatItDoesInMatch(String pattern) {
    database.run("MATCH (a {k: 1}), (c {k: 3}) CREATE (c)-[:R]->(a)-[:R]->(:P)");
    assertThat(n("MATCH " + pattern + " RETURN count(*) AS n", Map.of("differentNodes", true)))
        .isEqualTo(database.count(pattern, Map.of("allRelationships", true)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"label", "type", "property"})
  void aRestrictedUserGetsTheirOwnRows(String hidden) {
    database.run(
        "MATCH (a {k: 1}) SET a.pin = 5 CREATE (a)-[:R]->(:Secret {pin:"
            + " 1})-[:R]->(a)-[:SPIES]->({pin: 2})");
    String query =
        "MATCH (a)-->(b)--(c) WHERE a.pin IS NULL OR a.pin >= c.pin RETURN count(*) + sum(b.pin) AS"
            + " n";
    Object all = n(query, BY_DGE);
    RestrictedUser.run(
        database,
        hidden,
        false,
        transaction ->
            assertThat(
                    TestDatabase.only(
                        transaction.execute(
                            "CALL dge.query($query, {}, {runs: 'dge'}) YIELD value RETURN value.n",
                            Map.of("query", query))))
                .isEqualTo(TestDatabase.only(transaction.execute(query)))
                .isNotEqualTo(all));
  }

  @Test
  void aStreamThatIsLeftUnreadEndsItsSearch() {
    database.run("UNWIND range(1, 3000) AS i CREATE (:Many {i: i})");
    assertThat(
            database.number(
                "CALL dge.query('MATCH (a:Many), (b:Many), (c:Many) RETURN a.i + b.i + c.i AS i',"
                    + " {}, {runs: 'dge'}) YIELD value WITH value LIMIT 2000 RETURN count(*)"))
        .isEqualTo(2000);
    assertThat(
            Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .map(StackTraceElement::getClassName))
        .noneMatch(name -> name.endsWith(".Program"));
  }

  @Test
  void theTimeoutEndsDgesPart() {
    database.run("UNWIND range(1, 3000) AS i CREATE (:Many {i: i})");
    assertThatThrownBy(
            () ->
                n(
                    "MATCH (a:Many), (b:Many), (c:Many), (d:Many) WHERE a.i + b.i + c.i + d.i < 0"
                        + " RETURN 1 AS n",
                    Map.of("runs", "dge", "timeout", 500)))
        .hasMessageContaining("timeout");
  }

  @Test
  void profileLoadsWhatTheQueryNeedsAndCountsRows() {
    database.run("CALL dge.dropSnapshots()");
    Map<String, Object> profile =
        database.profile(TWO_HOPS, Map.of("call", "query", "runs", "dge"));
    assertThat(profile).containsEntry("count", 1L).containsEntry("snapshot", "built");
    assertThat((String) profile.get("plan")).contains("dge takes: MATCH", "[6 rows,", "[1 rows,");
    assertThat(database.profile(TWO_HOPS, Map.of("call", "query", "runs", "dge")))
        .containsEntry("snapshot", "reused");
  }

  @Test
  void matchOnlyAllowsTheReadingClauses() {
    assertThat(
            n(
                "MATCH (a) OPTIONAL MATCH (a)-->(b) WITH b UNWIND [1, 2] AS i RETURN count(b) AS n",
                Map.of("matchOnly", true)))
        .isEqualTo(8L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "dge"})
  void bothPartsSeeTheTransactionsOwnWrites(String runs) {
    String query =
        "MATCH (a:P)-[:R]->(b) WITH b, count(*) AS ins MATCH (b)-[:NEW]->() RETURN sum(ins) AS n";
    try (Transaction transaction = database.service.beginTx()) {
      transaction.execute("MATCH (a {k: 1}), (b {k: 2}) CREATE (a)-[:R]->(b)-[:NEW]->()");
      assertThat(
              TestDatabase.only(
                  transaction.execute(
                      "CALL dge.query($query, {}, {runs: $runs}) YIELD value RETURN value.n",
                      Map.of("query", query, "runs", runs))))
          .isEqualTo(3L);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UNWIND range(1, 1000000) AS i UNWIND range(1, 1000000) AS j RETURN count(i + j) AS n",
        "MATCH (a)-->(b) WITH count(*) AS k UNWIND range(1, 1000000) AS i UNWIND range(1, 1000000)"
            + " AS j RETURN count(i + j) AS n"
      })
  void theTimeoutEndsCyphersPart(String query) {
    assertThatThrownBy(
            () ->
                n(
                    query,
                    Map.of("timeout", 500, "runs", query.startsWith("MATCH") ? "dge" : "auto")))
        .hasMessageContaining("timeout");
  }

  /**
   * Cypher spreads the relationships evenly over all nodes, and so expects a few rows where there
   * are a thousand million million.
   */
  @Test
  void aQueryThatCypherUnderestimatesIsTakenBackAndTheTransactionCommits() {
    database.run("UNWIND range(1, 20000) AS i CREATE ()");
    database.run(
        "CREATE (hub:Hub) WITH hub UNWIND ['A', 'B', 'C', 'D', 'E'] AS type UNWIND range(1, 1000)"
            + " AS i CREATE (hub)-[:$(type)]->()");
    String query =
        "MATCH (h)-[:A]->(), (h)-[:B]->(), (h)-[:C]->(), (h)-[:D]->(), (h)-[:E]->() RETURN count(*)"
            + " AS n";
    assertThat(plan(query, "auto")).startsWith("Cypher starts").contains("dge would take: MATCH");
    assertThat(
            database.value(
                "CALL dge.query($query, {}, {timeout: 60000}) YIELD value CREATE (r:Result {n:"
                    + " value.n}) RETURN r.n",
                Map.of("query", query)))
        .isEqualTo(1_000_000_000_000_000L);
    assertThat(database.number("MATCH (r:Result) RETURN count(r)")).isEqualTo(1);
  }

  @Test
  void cypherGivesUpItsTurnThoughItExcusesErrorsInConditions() {
    database.run("UNWIND range(1, 3000) AS i CREATE (:Many {i: i})");
    // Nearly all of Cypher's reads are within one side of the OR, and the other side holds.
    String query =
        "MATCH (m:Many) WITH collect(m) AS ms UNWIND range(1, 200) AS k WITH ms, k WHERE all(x IN"
            + " ms WHERE x.i > -k) OR all(x IN ms WHERE x.i < 4000 + k) WITH count(*) AS few MATCH"
            + " (:Many), (b:Many), (c:Many), (d:Many) WHERE b.i > few RETURN count(*) AS n";
    assertThat(
            new Tuning(false, Set.of(), true, 0).during(() -> n(query, Map.of("timeout", 30_000))))
        .isEqualTo(3000L * 2800 * 3000 * 3000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
"""
MATCH (a)-->(b)-->(c) RETURN a.k, sum(c.k)                                ; Group, and aggregate
MATCH (a)-->(b)-->(c) RETURN DISTINCT c                                   ; Keep one row
MATCH (a)-->(b) WITH a, count(*) AS n WHERE n > 1 RETURN a                ; done after each row
MATCH (a)-[p]->(b)-[q]->(c) RETURN a ORDER BY p.w + q.w DESC LIMIT 2      ; Keep the first 2
MATCH (a)-[:R*1..5]->(b) RETURN count(DISTINCT b)                         ; Spread
MATCH (a:P)-[p]->(b) MATCH (b)-[:R]->() RETURN sum(p.w)                   ; Multiply
MATCH (a)-->(b)-->(a) RETURN sum(tan(a.k)) ; Cypher finishes: RETURN sum
MATCH (a)-->(b) WHERE a.k > 1 AND rand() < 2 RETURN b                     ; Cypher finishes: WHERE a.k > 1
MATCH (a)-->(b) RETURN keys(b)                                            ; At `RETURN keys(b)`, dge does not evaluate keys()
MATCH (a)-->(b) WITH keys(a) AS ks, b MATCH (b)-->(c) RETURN count(*)     ; dge takes: MATCH (b)-->(c)
""")
  void thePlanSaysWhatIsDoneWithoutRows(String query, String line) {
    assertThat(plan(query, "dge")).startsWith("dge takes: MATCH").contains(line);
  }

  @Test
  void memoryGrowsWithTheGroupsAndNotWithTheMatches() {
    try (TestDatabase small = TestDatabase.shortOfMemory()) {
      small.run("CREATE (hub) WITH hub UNWIND range(1, 2000) AS i CREATE ({k: i})-[:R]->(hub)");
      String call =
          "CALL dge.query('MATCH (a)-->()<--(b) WHERE a.k < b.k WITH %s AS key, count(*) AS n"
              + " RETURN count(*) AS n', {}, {runs: 'dge'}) YIELD value RETURN value.n";
      assertThat(small.number(call.formatted("a.k + b.k"))).isEqualTo(3997);
      assertThatThrownBy(() -> small.run(call.formatted("2000 * a.k + b.k")))
          .hasMessageContaining("db.memory.transaction.max");
    }
  }

  @Test
  void theIndexesOfWindowsLeaveTheQueryItsMemory() {
    try (TestDatabase small = TestDatabase.shortOfMemory()) {
      small.run("UNWIND range(1, 250) AS id CREATE (:C)");
      for (int t = 0; t < 200; t++) {
        small.run("MATCH (c:C) CREATE (c)-[:R {t: $t, x: $t}]->(c)", Map.of("t", t));
      }
      assertThat(
              small.number(
                  "CALL dge.query('MATCH (c:C)-[p:R]->() CALL (p, c) { MATCH (c)-[q:R]->() WHERE"
                      + " q.t < p.t RETURN percentileDisc(q.x, 0.5) AS m, count(DISTINCT q.x) AS d,"
                      + " stDev(q.x) AS s, avg(q.x) AS a } RETURN m, d, s, a', {}, {runs: 'dge'})"
                      + " YIELD value RETURN sum(value.d)"))
          .isEqualTo(250 * 200 * 199 / 2);
    }
  }

  @Test
  void millionsOfRowsStreamInLittleMemory() {
    try (TestDatabase small = TestDatabase.shortOfMemory()) {
      small.run("CREATE (hub) WITH hub UNWIND range(1, 2000) AS i CREATE ({k: i})-[:R]->(hub)");
      assertThat(
              small.number(
                  "CALL dge.query('MATCH (a)-->()<--(b) WHERE a.k < b.k RETURN a.k AS low, b.k AS"
                      + " high', {}, {runs: 'dge'}) YIELD value RETURN count(value.high)"))
          .isEqualTo(2000 * 1999 / 2);
    }
  }

  private Object n(String query, Map<String, Object> config) {
    return database.value(
        "CALL dge.query($pattern, {}, $config) YIELD value RETURN value.n",
        TestDatabase.arguments(query, config));
  }

  private String plan(String query, String runs) {
    return (String)
        database.value(
            "CALL dge.explain($query, {call: 'query', runs: $runs}) YIELD plan RETURN plan",
            Map.of("query", query, "runs", runs));
  }
}
