package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.dge.internal.control.DgeException;
import org.dge.support.Endless;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The columns, notes and extremes of patterns with paths. */
class PathsTest {
  private TestDatabase database;

  @BeforeEach
  void fill() {
    database = TestDatabase.empty();
    database.run(
        "CREATE (a:N {k: 1})-[:R {w: 1}]->(:N {k: 2})-[:R {w: 2}]->(:N {k: 3})-[:R {w: 3}]->(a)");
  }

  @Test
  void listsRunFromLeftToRightAsWritten() {
    assertThat(
            database.value(
                "CALL dge.match('p = (a {k: 1})<-[r*3]-(a)') YIELD mapping, nodes, relationships,"
                    + " paths RETURN [[n IN nodes.r | n.k], [r IN relationships.r | r.w], [n IN"
                    + " nodes(paths.p) | n.k], mapping.r = [n IN nodes.r | elementId(n)]]",
                Map.of()))
        .hasToString("[[3, 2], [3, 2, 1], [1, 3, 2, 1], true]");
    assertThat(
            database.value(
                "CALL dge.match('(a {k: 1})((x)-[r]->(y)){0,2}(b)') YIELD nodes WITH nodes ORDER BY"
                    + " nodes.b.k RETURN collect([[n IN nodes.x | n.k], [n IN nodes.y | n.k]])",
                Map.of()))
        .hasToString("[[[], []], [[1], [2]], [[1, 2], [2, 3]]]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      value = {
        "(a)-[*]-(b) => 6",
        "(a)-[*]-(a) => 1",
        "(a)-[*2..]-(b), (a)--(b) => 1",
        "(a {k: 1})-[*]-(a) => 1",
        "(a:N)-[*]-(a) => 3",
        "(a)-[*]->(m)<-[*]-(b) => 0",
        "(a)-[*]-(m)-[*]-(b) => 3",
        "(a)-[r*]-(b) WHERE all(x IN r WHERE x.w < 3) => 3",
        "(a)-[*]->(m)-[*]->(a) => 2"
      })
  void distinctUsesTheSymmetriesOfEachExpansion(String pattern, long rows) {
    assertThat(database.count(pattern, Map.of("distinct", true))).isEqualTo(rows);
  }

  @Test
  void notesPointToShapeAndExplainBareNodes() {
    assertThat(database.profile("(a:N)-->(b)-->(c)-->(a)", Map.of("distinct", true)).get("note"))
        .asString()
        .contains("`distinct: 'shape'`");
    assertThat(database.profile("(a:N)-[*]->(a)", Map.of("distinct", true)).get("note"))
        .asString()
        .contains("`distinct: 'shape'`");
    assertThat(database.profile("(a)-[*]->(a)", Map.of("distinct", true)).get("note")).isNull();
    assertThat(
            database.value(
                "MATCH (n) WITH collect(n) AS nodes CALL dge.profile(nodes) YIELD note RETURN note",
                Map.of()))
        .asString()
        .contains("no relationships");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(n) WHERE (n)",
        "p = (a)-->(b), (p)",
        "(a)-[r*]->(b) WHERE r.w > 1",
        "OPTIONAL MATCH (a)",
        "p = ANY (a)-->+(b)"
      })
  void faultsAreRefusedInPlainWords(String pattern) {
    assertThatThrownBy(() -> database.count(pattern))
        .rootCause()
        .isInstanceOf(DgeException.class)
        .message()
        .doesNotContain("org.neo4j", "Reference");
  }

  @Test
  void aLongChainIsOneMatchAndHasNoRing() {
    database.run(
        "UNWIND range(1, 20000) AS i CREATE (n:Link {i: i}) WITH collect(n) AS nodes UNWIND"
            + " range(1, size(nodes) - 1) AS i WITH nodes[i - 1] AS a, nodes[i] AS b CREATE"
            + " (a)-[:NEXT]->(b)");
    for (Object distinct : List.of(false, true, "shape")) {
      assertThat(
              database.value(
                  "CALL dge.match('p = (a:Link {i: 1})-[:NEXT*]->(b:Link {i: 20000})', {distinct:"
                      + " $distinct}) YIELD paths RETURN length(paths.p)",
                  Map.of("distinct", distinct)))
          .isEqualTo(19_999L);
    }
    assertThat(database.count("(a)-[:NEXT*]->(a)", Map.of("timeout", 60_000))).isZero();
  }

  @Test
  void endlessPathsStreamAndStop() {
    database.run(Endless.GRAPH);
    assertThat(
            database.run(
                "CALL dge.match('(a)-[:DENSE*9..]-(b)', {concurrency: 2}) YIELD nodes RETURN nodes"
                    + " LIMIT 5"))
        .hasSize(5);
    for (String call : List.of("count($p, $c)", "countBy($p, 'a', $c)", "profile($p, $c)")) {
      assertThatThrownBy(
              () ->
                  database.run(
                      "CALL dge." + call,
                      Map.of(
                          "p", "(a)-[:DENSE*]-(a)", "c", Map.of("timeout", 100, "concurrency", 2))))
          .hasMessageContaining("`timeout`");
    }
    assertThat(Endless.workerThreads()).isZero();
  }
}
