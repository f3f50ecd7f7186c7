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

class StrictTest {
  private static final List<String> CALLS =
      List.of(
          "CALL dge.match($pattern, $config)",
          "CALL dge.count($pattern, $config)",
          "CALL dge.countBy($pattern, 'a', $config)",
          "CALL dge.subgraphs($pattern, $config)",
          "CALL dge.profile($pattern, $config)",
          "CALL dge.explain($pattern, $config)");

  private static TestDatabase database;

  @BeforeAll
  static void load() {
    database = TestDatabase.empty();
    database.run(
        """
        CREATE (a:Account {name: 'a'})-[:PAID {amount: 5, on: date('2026-01-01')}]->(:Account),
               (a)-[:PAID {amount: 6}]->(a), (:Account {name: 'far'})-[:PAID {fee: 1}]->(:Account)
        WITH a UNWIND range(1, 400) AS i WITH i, CASE i WHEN 77 THEN 9 ELSE 'text' END AS x
        CREATE (:Mixed {i: i, x: x, rare: CASE i WHEN 77 THEN 9 END})-[:MIXED {i: i, x: x}]->()
        """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          (a:Acount)-->(b)                                       # No node has the label `Acount`. Did you mean `Account`?
          (a)-[:PAYD]->(b)                                       # No relationship has the type `PAYD`. Did you mean `PAID`?
          (a)-[:PAID]->(b) WHERE NOT (b)-[:PAYD]->(a)            # the type `PAYD`
          (a)-[:PAID]->(b) WHERE NOT b:Acount                    # the label `Acount`
          (a)-[p:PAID]->(b) WHERE p.amuont > 1                   # the property `amuont`
          (a {nmae: 'a'})-->(b)                                  # the property `nmae`
          (a)-[p:PAID]->(b) WHERE b.amount > 1                   # the property `amount`
          (a)-[p]->{1,3}(b) WHERE all(x IN p WHERE x.amuont > 1) # the property `amuont`
          (a)-[p]->{0,3}(b) WHERE p[0].amuont > 1                # the property `amuont`
          (a)-[p:PAID]->(b) WHERE p.on > '2025-01-01'            # which is null
          (a)-[p:PAID]->{1,3}(b) WHERE any(x IN p WHERE x.on > '2025') # which is null
          (a)-[p]->{1,3}(b) WHERE any(x IN tail(p) WHERE toString(x.amuont) =~ '1') # the property `amuont`
          (a)-->(b) WHERE (a)-[:PAYD]->()                        # the type `PAYD`
          (a)-->(b) WHERE EXISTS { (a)-->(:Acount) }             # the label `Acount`
          (a)-->(b) WHERE COUNT { (a)-[q]->() WHERE q.amuont > 1 } > 1 # the property `amuont`
          (a)-->(b) WHERE EXISTS { (a)-[{amuont: 1}]->() }       # the property `amuont`
          (a)-[p]->(b) WHERE p:PAYD                              # the label or type `PAYD`
          """)
  void aRuleThatCannotHoldFailsEveryProcedure(String pattern, String warning) {
    for (String call : CALLS) {
      database.run(call, TestDatabase.arguments(pattern, Map.of()));
      for (Map<String, ?> config :
          List.of(Map.of("strict", true), Map.of("strict", true, "touching", List.of()))) {
        assertThatThrownBy(() -> database.run(call, TestDatabase.arguments(pattern, config)))
            .as("%s %s", call, config)
            .hasMessageContaining(warning)
            .hasMessageContaining("`strict: true`");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(a:Mixed) WHERE a.x > 5",
        "()-[r:MIXED]->() WHERE r.x > 5",
        "(a:Mixed) WHERE coalesce(a.rare, 'none') = 9",
        "(a:Mixed)-[r]->() WHERE CASE WHEN a.i + r.i = 154 THEN 9 ELSE 'no' END = 9",
        "(a:Mixed)-[r]->() WHERE r.x + a.x = 18",
        "(a:Mixed {i: 77}) WHERE EXISTS { MATCH (a)-[r:MIXED]->() WITH {k: r.i} AS m WHERE m.k > 1"
            + " }",
        "(a:Mixed {i: 77})-[p*1..2]->() WHERE reduce(s = 0, x IN p | CASE WHEN s = 'no' THEN 'no'"
            + " WHEN s < x.i THEN x.i ELSE 'no' END) <> 'no'"
      })
  void aRuleThatHoldsOnceIsNotRefused(String pattern) {
    assertThat(database.count(pattern, Map.of("strict", true))).isOne();
    assertThat(
            database.count(pattern, Map.of("strict", true, "relationshipTypes", List.of("MIXED"))))
        .isOne();
  }

  @Test
  void otherWarningsAndEmptyResultsPass() {
    assertThat(
            database.count(
                "(a)-[p]->{1,2}(b) WHERE any(x IN p WHERE x.amount > 9)",
                Map.of("strict", true, "distinct", true, "allRelationships", true)))
        .isZero();
    assertThat(
            database.count("(a:Account)-[p:PAID]->(b) WHERE p.amount > 1", Map.of("strict", true)))
        .isOne();
  }

  @Test
  void aPropertyThatOnlyTheSurroundingsLackIsKnown() {
    database.run("CALL dge.dropSnapshots()");
    Object near = database.value("MATCH (a {name: 'a'}) RETURN elementId(a)", Map.of());
    assertThat(
            database.count(
                "(a)-[p:PAID]->(b) WHERE p.fee > 0",
                Map.of("strict", true, "bind", Map.of("a", near))))
        .isZero();
  }
}
