package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/** The options, and what {@code dge.profile} reports. */
class OptionsTest {
  private TestDatabase database;

  @BeforeEach
  void fillWithAStarOfThirtyLeaves() {
    database = TestDatabase.empty();
    database.run(
        "CREATE (h:Hub) WITH h UNWIND range(1, 30) AS k CREATE (h)-[:PAID {k: k}]->(:Account {k:"
            + " k})");
    database.run("MATCH (a {k: 1}), (b {k: 2}) CREATE (a)-[:KNOWS]->(b)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '#',
      value = {
        "{limit: -1} => `limit`",
        "{limit: 1.5} => 1.5",
        "{limit: '3'} => `limit`",
        "{limit: 1, LIMIT: 2} => twice",
        "{timeout: 0} => `timeout`",
        "{distinct: 'yes'} => true or false",
        "{induce: true} => Did you mean `induced`",
        "{search: 'dge'} => Did you mean `dgee`",
        "{filter: 3} => fgql, gql, cfl",
        "{concurrency: 0} => `concurrency`",
        "{shard: {index: 2, of: 2}} => from 0 to 1",
        "{shard: {index: 0}} => `of`",
        "{shard: 1} => `shard`",
        "{params: []} => a map",
        "{relationshipTypes: [1]} => strings",
        "{bind: {b: []}} => Did you mean `a`",
        "{bind: {a: 'nonsense'}} => element id",
        "{bind: {a: 5}} => element id"
      })
  void aWrongOptionIsNamed(String config, String message) {
    assertThatThrownBy(() -> database.run("CALL dge.count('(a)', " + config + ")"))
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      value = {
        "{LIMIT: 10.0} => 10",
        "{limit: 0} => 0",
        "{limit: null} => 31",
        "null => 31",
        "{concurrency: 1000, Search: 'ADAPTIVE'} => 31"
      })
  void optionsAreForgivingWhereTheMeaningIsClear(String config, long rows) {
    assertThat(database.number("CALL dge.count('(a)', " + config + ")")).isEqualTo(rows);
    assertThat(database.run("CALL dge.match('(a)', " + config + ")")).hasSize((int) rows);
  }

  @Test
  void bindTakesNodesElementIdsAndListsOfThem() {
    String call =
        "MATCH (x {k: 1}), (y {k: 2}) CALL dge.count('(a)<-[:PAID]-(h)-[:PAID]->(b)', {distinct:"
            + " true, bind: %s}) YIELD count RETURN count";
    assertThat(
            List.of(
                "{a: x}",
                "{a: elementId(x)}",
                "{a: [x, elementId(y), x, null]}",
                "{a: [x, y], b: [y, x]}",
                "{a: x, b: x}",
                "{a: []}",
                "{a: null}",
                "{h: x}"))
        .map(bind -> database.number(call.replace("%s", bind)))
        .containsExactly(29L, 29L, 58L, 1L, 0L, 0L, 0L, 0L);
  }

  @Test
  void relationshipTypesHidesOtherTypesFromConditionsToo() {
    Map<String, Object> onlyPaid = Map.of("relationshipTypes", List.of("PAID"));
    for (String condition :
        List.of(
            "(a)-->(b)",
            "(a)-[:KNOWS]->(b)",
            "(a)-[*1..2]->(b)",
            "EXISTS { (a)-[r:!PAID]->(b) }",
            "((a)-->(b) OR sign(a.k) < 0)",
            "COUNT { (a)-->() } = b.k - 1 = 1")) {
      String pattern = "(a:Account), (b:Account) WHERE " + condition;
      assertThat(database.count(pattern)).as(condition).isEqualTo(1);
      assertThat(database.count(pattern, onlyPaid)).as(condition).isZero();
    }
    assertThat(database.count("(a)-->(b)", Map.of("relationshipTypes", List.of()))).isZero();
  }

  @Test
  void countsGoFarBeyondWhatCouldBeVisited() {
    assertThat(database.count(star(12))).isEqualTo(41_430_393_164_160_000L);
    assertThat(database.count(star(20), Map.of("distinct", true))).isEqualTo(30_045_015);
    assertThat(database.count(star(20), Map.of("limit", Long.MAX_VALUE))).isEqualTo(Long.MAX_VALUE);
    assertThatThrownBy(() -> database.count(star(14))).hasMessageContaining("2^63-1");
  }

  @Test
  void rowsStreamSoLimitEndsAnEndlessSearch() {
    for (int threads : new int[] {1, 2}) {
      assertThat(
              database.run(
                  "CALL dge.match($pattern, {concurrency: $threads}) YIELD nodes RETURN nodes LIMIT"
                      + " 1",
                  Map.of("pattern", star(20), "threads", threads)))
          .hasSize(1);
    }
  }

  @Test
  void indexesAnswerConditionsOnOneElement() {
    database.run("CREATE INDEX accounts FOR (a:Account) ON (a.k)");
    database.run("CREATE INDEX payments FOR ()-[p:PAID]-() ON (p.k)");
    try {
      database.run(
          "MATCH (h:Hub) UNWIND range(100, 5000) AS k CREATE (:Payer)-[:PAID {k: k}]->(:Account {k:"
              + " k})");
      database.run("CALL db.awaitIndexes()");
      database.count("()-[:PAID]->()");
      for (String pattern :
          List.of(
              "(h)-[:PAID]->(a:Account {k: 7})",
              "(a:Account)<-[:PAID]-(h) WHERE 6 < a.k < 8",
              "(a)-[:PAID {k: 7}]->(b)",
              "(a:Account)-[p:PAID]-(b) WHERE p.k IN [7]")) {
        try (Transaction transaction = database.service.beginTx()) {
          assertThat(TestDatabase.count(transaction, pattern)).as(pattern).isEqualTo(1);
          long pageReads =
              ((InternalTransaction) transaction)
                  .kernelTransaction()
                  .executionStatistics()
                  .pageHits();
          assertThat(pageReads).as("page reads of %s", pattern).isBetween(1L, 100L);
        }
      }
    } finally {
      database.run("DROP INDEX accounts");
      database.run("DROP INDEX payments");
    }
  }

  @Test
  void profileReportsTheSearch() {
    Map<String, Object> profile =
        database.profile(
            "(a:Account)<-[:PAID]-(h)-[:PAID]->(b) WHERE a.k <= 2", Map.of("search", "dgee"));
    assertThat(profile)
        .containsEntry("count", 58L)
        .containsEntry("candidates", Map.of("a", 2L, "h", 1L, "b", 30L))
        .containsEntry("order", List.of("h", "a", "b"))
        .containsEntry("searchNodes", 4L)
        .containsEntry("edgesDeleted", 2L)
        .containsEntry("edgesAdded", 2L)
        .containsEntry("note", null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      value = {
        "(a:Acount) => label `Acount`. Did you mean `Account`",
        "(a)-[:PAYD]->(b) => type `PAYD`. Did you mean `PAID`",
        "(h)-->(rich:Account {k: 99}) => `rich` ran out",
        "(a) WHERE 1 > 2 => reads no variable",
        "(a:Hub), (b:Hub) => no combination"
      })
  void profileExplainsAnEmptyResult(String pattern, String note) {
    assertThat((String) database.profile(pattern, Map.of()).get("note")).contains(note);
  }

  private static String star(int leaves) {
    return IntStream.range(0, leaves)
        .mapToObj(leaf -> "(h)-[:PAID]->(n" + leaf + ")")
        .collect(Collectors.joining(", "));
  }
}
