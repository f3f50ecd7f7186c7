package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code dge.explain} tells an analyst whose rule finds nothing, or is slow. */
class ExplainTest {
  private static TestDatabase database;

  @BeforeAll
  static void load() {
    database = TestDatabase.empty();
    database.run(
        """
        UNWIND range(0, 39) AS i CREATE (:Account {id: i, name: 'n' + i, tier: i % 2})
        WITH count(*) AS made
        MATCH (a:Account), (b:Account) WHERE (a.id * 7 + b.id) % 5 = 0 AND a <> b
        CREATE (a)-[:PAID {amount: a.id + b.id, on: date('2024-01-01') + duration({days: a.id}), took: duration({hours: b.id})}]->(b)
        WITH a, b WHERE a.id = 1
        CREATE (a)-[:CALLED {seconds: 1}]->(b), (a)-[:CALLED {seconds: 2}]->(b)
        """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          (a:Acount)-[:PAID]->(b)                                   # label `Acount`. Did you mean `Account`?
          (a)-[:PAYD]->(b)                                          # type `PAYD`. Did you mean `PAID`?
          (a)-[:PAID]->(b) WHERE NOT (b)-[:CALED]->(a)              # Did you mean `CALLED`?
          (a)-[p:PAID]->(b) WHERE p.amont > 5                       # `amont`, so it is always null. Did you mean `amount`?
          (a)-[p:PAID]->(b) WHERE a.amount > 5                      # No node that the pattern can match has the property `amount`
          (a)-[p:PAID]->(b) WHERE a.nmae =~ 'n.*'                   # Did you mean `name`?
          (a)-[p:PAID*1..2]->(b) WHERE all(x IN p WHERE x.amont > 5) # Did you mean `amount`?
          (a)-[p:PAID]->(b) WHERE p.on > '2024-01-05'               # compares a string with a date, which is null. Convert one side, as with date()
          (a)-[p:PAID]->(b) WHERE p.on = '2024-01-05'               # never equal
          (a)-[p:PAID]->(b) WHERE p.on < datetime('2024-01-05')     # compares a date with a datetime
          (a)-[p:PAID]->(b) WHERE p.took < duration('PT5H')         # durations have no order
          (a)-[p:PAID]->(b) WHERE a.id IN ['1', '2']                # a number with a string
          (a)-[p:PAID*1..3]->(b) WHERE size([x IN p WHERE x.amount > 5]) % 2 = 1 # prunes nothing on the path
          (a)-[c:CALLED]->(b)                                       # `allRelationships: true`
          (a)-[:PAID]->(b)-[:PAID]->(z) WHERE a = z                 # `a` and `z` can only be the same node
          (a {id: 3})-[:PAID]->(b)-[:PAID]->(z {id: 3})             # `a` and `z` can only be the same node
          """)
  void aLikelyMistakeIsNamedWithItsMend(String pattern, String warning) {
    assertThat(warnings(explain(pattern, Map.of()))).singleElement().asString().contains(warning);
    assertThat(warnings(database.profile(pattern, Map.of())))
        .singleElement()
        .asString()
        .contains(warning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(a:Account)-[p:PAID]->(b)-[q:PAID]->(a) WHERE p.on < q.on <= p.on + duration('P7D') AND"
            + " q.amount > 0.5",
        "(a {tier: 1})-[:PAID]->(b {tier: 1}) WHERE a.name STARTS WITH 'n' AND a.tier = b.tier",
        "(a)-[p:PAID*2..4]->(a) WHERE all(i IN range(1, size(p) - 1) WHERE p[i - 1].on < p[i].on)"
            + " AND last(p).on <= p[0].on + duration('P7D')",
        "(a)-[p:PAID*1..3]->(b) WHERE allReduce(s = 0, x IN p | s + x.amount, s < 50)"
      })
  void aSoundPatternHasNoWarning(String pattern) {
    assertThat(warnings(explain(pattern, Map.of()))).isEmpty();
  }

  @Test
  void choicesOfRelationshipsAreWarnedOfOnlyWhereSomeAreLost() {
    assertThat(warnings(explain("(a)-[c:CALLED]->(b)", Map.of("allRelationships", true))))
        .isEmpty();
    assertThat(
            warnings(
                explain("(a)-[c:CALLED]-(b)", Map.of("allRelationships", true, "distinct", true))))
        .singleElement()
        .asString()
        .contains("rotation");
  }

  @Test
  void aReductionThatPrunesIsSaidTo() {
    assertThat(
            explain(
                    "(a)-[p:PAID*1..3]->(b) WHERE allReduce(s = 0, x IN p | s + x.amount, s < 50)",
                    Map.of())
                .get("conditions")
                .toString())
        .contains("along the path")
        .doesNotContain("whole matches");
  }

  @Test
  void theCallAndTheOptionsDecideThePlan() {
    String square = "(a)-[:PAID]-(b)-[:PAID]-(c)-[:PAID]-(d)-[:PAID]-(a)";
    assertThat(explain(square, Map.of()).get("plan").toString()).startsWith("Search sets");
    assertThat(explain(square, Map.of("call", "count")).get("plan").toString()).contains("algebra");
    assertThat(explain(square, Map.of("call", "count", "optimize", false)).get("plan").toString())
        .doesNotContain("algebra");
    assertThatThrownBy(() -> explain(square, Map.of("call", "cuont")))
        .hasMessageContaining("Did you mean `count`?");
  }

  @Test
  void aSearchThatWouldNotEndIsExplained() {
    String endless = "(a)-[p:PAID*]-(b) WHERE size([x IN p WHERE x.amount > 5]) % 100 = 99";
    assertThatThrownBy(() -> database.count(endless, Map.of("timeout", 50)))
        .hasMessageContaining("dge.explain");
    assertThat(explain(endless, Map.of("timeout", 60_000)).get("plan").toString())
        .contains("on whole matches");
  }

  private static Map<String, Object> explain(String pattern, Map<String, ?> config) {
    return database
        .run("CALL dge.explain($pattern, $config)", TestDatabase.arguments(pattern, config))
        .get(0);
  }

  private static List<?> warnings(Map<String, Object> row) {
    return (List<?>) row.get("warnings");
  }
}
