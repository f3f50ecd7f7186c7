package org.dge.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.DgeSettings;
import org.dge.support.Case;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The matches that new data completes. */
class TouchingTest {
  private static final String RING =
      "(a)-[p:PAID*2..5]->(a) WHERE all(i IN range(1, size(p) - 1) WHERE p[i - 1].on < p[i].on) AND"
          + " last(p).on <= p[0].on + 40";
  private static final String PAY =
      "UNWIND $rows AS row MATCH (a:Account {id: row[0]}), (b:Account {id: row[1]}) CREATE"
          + " (a)-[p:PAID {on: row[2]}]->(b) ";
  private static final String CHECK =
      " CALL dge.count($pattern, {touching: arrived, allRelationships: true}) YIELD count RETURN"
          + " count";
  private static final Map<String, Object> EVERY_CHOICE = Map.of("allRelationships", true);

  @TestFactory
  Stream<DynamicTest> cases() {
    return Case.in("touching", "partial_reads").stream()
        .map(
            one ->
                DynamicTest.dynamicTest(
                    one.name(),
                    () -> {
                      TestDatabase database = TestDatabase.empty();
                      database.run(one.graph());
                      Map<String, Object> config = new HashMap<>(one.config());
                      config.put(
                          "touching",
                          database.value(
                              "RETURN COLLECT { MATCH (n {new: true}) RETURN elementId(n) } +"
                                  + " COLLECT { MATCH ()-[r {new: true}]->() RETURN elementId(r) }",
                              Map.of()));
                      for (int call = 0; call < 2; call++) {
                        database.run(
                            call == 0 ? "CALL dge.dropSnapshots()" : "CALL dge.count('()-->()')");
                        assertThat(database.match(one.pattern(), config)).hasSize(one.rows());
                        assertThat(database.count(one.pattern(), config))
                            .isEqualTo((long) one.rows());
                      }
                    }));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          r # 1
          a # 1
          [r, r, null, elementId(a)] # 1
          elementId(r) # 1
          [] # 0
          null # 0
          [null] # 0
          """)
  void itTakesElementsAndTheirIds(String value, long rows) {
    TestDatabase database = TestDatabase.empty();
    assertThat(
            database.number(
                "CREATE ()-[:R]->(), (a)-[r:R]->() WITH * CALL dge.count('()-->()', {touching: "
                    + value
                    + "}) YIELD count RETURN count"))
        .isEqualTo(rows);
  }

  @ParameterizedTest
  @ValueSource(strings = {"7", "'7'", "[[r]]", "{r: r}", "p", "true"})
  void aWrongValueIsRefused(String value) {
    TestDatabase database = TestDatabase.empty();
    assertThatThrownBy(
            () ->
                database.run(
                    "CREATE p = ()-[r:R]->() WITH * CALL dge.count('()-->()', {touching: "
                        + value
                        + "}) YIELD count RETURN count"))
        .hasMessageContaining("`touching` must be a node or a relationship");
  }

  /** With a refund, or a condition for Cypher, whole matches are tested before they are counted. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          'h'          # 1 # 1  # true                           # {}
          'h'          # 7 # 1  # true                           # {concurrency: 2}
          'p3'         # 2 # 20 # true                           # {}
          ['h', 'p9']  # 1 # 20 # true                           # {}
          'h'          # 3 # 1  # size(keys(h)) <= size(keys(p0)) # {allRelationships: true}
          'h'          # 3 # 1  # size(keys(h)) + size(keys(p0)) > rand() # {}
          """,
      quoteCharacter = '"')
  void aFullGroupEndsItsSearch(
      String variables, long limit, int groups, String condition, String config) {
    TestDatabase database = TestDatabase.empty();
    String star =
        IntStream.range(0, 10)
            .mapToObj(payer -> "(p" + payer + ")-[:PAID]->(h)")
            .collect(Collectors.joining(", "));
    database.run(
        "CREATE (h) WITH h UNWIND range(1, 20) AS i CREATE (p {i: i})-[:PAID]->(h) WITH * WHERE i ="
            + " 1 CREATE (h)-[:PAID]->(p)");
    assertThat(
            database.run(
                "MATCH ({i: 1})-[r]->() WITH r, "
                    + config
                    + " AS config CALL dge.countBy($pattern, "
                    + variables
                    + ", config {.*, touching: r, limit: $limit, timeout: 20000}) YIELD count"
                    + " RETURN count",
                Map.of("pattern", star + " WHERE " + condition, "limit", limit)))
        .hasSize(groups)
        .containsOnly(Map.of("count", limit));
  }

  @Test
  void aDeletedElementTouchesNothing() {
    TestDatabase database = TestDatabase.empty();
    database.run("CREATE (:Gone)-[:R]->()-[:R]->()");
    assertThat(
            database.number(
                "MATCH (a:Gone)-[r]->() DETACH DELETE a WITH * CALL dge.count('()-[*0..]->()',"
                    + " {touching: [a, r]}) YIELD count RETURN count"))
        .isZero();
  }

  /**
   * With the cache off every check reads the store. With it on, they do until a snapshot has paid.
   */
  @ParameterizedTest
  @ValueSource(longs = {0, 1 << 28})
  void theChecksOfAStreamAddUpToTheChangeInTheWholeCount(long cacheBytes) {
    try (TestDatabase database =
        new TestDatabase(builder -> builder.withConfig(DgeSettings.CACHE_MAX_SIZE, cacheBytes))) {
      Random random = Seeds.random(Seeds.of(1).findFirst().orElseThrow());
      database.run("CREATE INDEX FOR (n:Account) ON (n.id)");
      database.run("UNWIND range(0, 2099) AS id CREATE (:Account {id: id})");
      database.run("CALL db.awaitIndexes()");
      database.run(PAY, Map.of("rows", payments(6000, random)));
      long first = database.count(RING, EVERY_CHOICE);
      long total = first;
      database.run("CALL dge.dropSnapshots()");
      for (int commit = 0; commit < Seeds.of(120).count(); commit++) {
        Map<String, Object> parameters =
            Map.of(
                "pattern",
                RING,
                "rows",
                payments(commit % 20 == 19 ? 300 : 1 + commit % 3, random),
                "id",
                random.nextInt(2100));
        if (commit % 5 == 4 && commit % 20 != 19) {
          total -=
              (Long)
                  database.value(
                      "MATCH (:Account {id: $id})-[p]-() WITH collect(DISTINCT p) AS arrived"
                          + CHECK.replace("RETURN", "FOREACH (p IN arrived | DELETE p) RETURN"),
                      parameters);
        } else if (commit % 2 == 0) {
          total += (Long) database.value(PAY + "WITH collect(p) AS arrived" + CHECK, parameters);
        } else {
          total +=
              database.count(
                  RING,
                  Map.of(
                      "allRelationships",
                      true,
                      "touching",
                      database.value(PAY + "RETURN collect(elementId(p))", parameters)));
        }
        if (commit == 0) {
          assertThat(database.run("CALL dge.snapshots()")).isEmpty();
        } else if (commit % 50 == 49) {
          assertThat(database.count(RING, EVERY_CHOICE)).isEqualTo(total);
        }
      }
      assertThat(total)
          .isNotEqualTo(first)
          .isEqualTo(database.count(RING, Map.of("allRelationships", true, "optimize", false)));
    }
  }

  @Test
  void aKeptPlanSurvivesANewLabelIndexValueTypeAndParameter() {
    TestDatabase database = TestDatabase.empty();
    String pattern = "(a:!Closed)-[p]->(b)-[q]->(c {open: true}) WHERE p.on < q.on <= p.on + $days";
    Object touching =
        database.value(
            "CREATE ()-[p:PAID {on: 1}]->(:Middle)-[:PAID {on: 3}]->({open: true}) RETURN"
                + " elementId(p)",
            Map.of());
    for (String change :
        List.of(
            "RETURN 1",
            "MATCH (b:Middle) CREATE (b)-[:PAID {on: 2.5}]->(:New {open: true})",
            "MATCH (b:Middle) CREATE (b)-[:WIRED {on: 6}]->({open: true}), (b)-[:PAID {on:"
                + " 'late'}]->({open: true})",
            "CREATE INDEX kept_plan FOR (n:New) ON (n.open)",
            "MATCH (b:Middle)-->(c:New) CREATE (b)-[:PAID {on: 1.5}]->(c)",
            "DROP INDEX kept_plan",
            "MATCH (a)-->(:Middle) SET a:Closed")) {
      database.run(change);
      for (Object days : List.of(2, 1.75, 9, 0)) {
        assertThat(
                database.count(
                    pattern, Map.of("touching", touching, "params", Map.of("days", days))))
            .as("%s, %s days", change, days)
            .isEqualTo(
                database.value(
                    "MATCH " + pattern + " RETURN count(DISTINCT [a, b, c])",
                    Map.of("days", days)));
      }
    }
  }

  private static List<List<Integer>> payments(int count, Random random) {
    return IntStream.generate(() -> random.nextInt(2100))
        .limit(count)
        .mapToObj(
            from ->
                List.of(
                    from, Math.floorMod(from + random.nextInt(9) - 4, 2100), random.nextInt(100)))
        .toList();
  }
}
