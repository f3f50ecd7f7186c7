package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.dge.support.TestDatabase;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatchOnlyTest {
  private static final Map<String, Object> MATCH_ONLY = Map.of("matchOnly", true);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "EXISTS { LOAD CSV FROM 'file:///absent.csv' AS line RETURN line }",
        "EXISTS { MATCH (a) CALL db.labels() YIELD label RETURN label }",
        "EXISTS { MATCH (and) WHERE and IS NULL call db.labels() YIELD label RETURN 1 }",
        "EXISTS { MATCH (a) WHERE EXISTS { UNWIND [1] AS x RETURN x } }",
        "COUNT { MATCH (a) WITH a RETURN a } > 0",
        "EXISTS { MATCH (starts) WHERE a = starts WITH a MATCH (a) }",
        "size(COLLECT { MATCH (a) RETURN a }) > 0",
        "EXISTS { OPTIONAL MATCH (a)-->() }",
        "EXISTS { MATCH (a) UNHEARD a }",
        "EXISTS /* */ { \\u0043ALL db.labels() YIELD label RETURN 1 }",
        "apoc.coll.sum([1]) = 1",
        "`apoc.coll.sum`([1]) = 1",
        "[x IN [1] | date . `mine` (x)] = []",
        "EXISTS { (a {k: my.function()}) }",
        "s'{head(COLLECT { CALL db.labels() YIELD label RETURN label })}' = ''",
        "S\"{s'{my.function()}'}\" = ''",
        "coll.mine([1]) = 1"
      })
  void refusesAllElse(String condition) {
    assertThatThrownBy(() -> TestDatabase.empty().count("(a) WHERE " + condition, MATCH_ONLY))
        .hasMessageContaining("`matchOnly` refuses");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a$s'{my.function()}' = ''",
        "f'{my.function()}' = ''",
        "VALUE { CALL db.labels() } = 1",
        "UNHEARD { a } = 1"
      })
  void aWordThatIsNotKnownNeverReachesCypher(String condition) {
    assertThatThrownBy(() -> TestDatabase.empty().count("(a) WHERE " + condition, MATCH_ONLY))
        .hasMessageContaining("is not a node or relationship of the pattern");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "EXISTS { (a)-->(:Count {limit: 1}) }",
        "a {.call, limit: 1}.call CONTAINS'ALL' AND EXISTS { (a)-->{1,2}() }",
        "COUNT { MATCH (a)-->(b) WHERE b.limit = 1 MATCH (b)<--(c) WHERE c.call STARTS WITH 'CALL'"
            + " } = 1",
        "a.call IS NOT NULL AND duration.inDays(date('2026-01-01'), date.truncate('day',"
            + " date('2026-01-03'))).days = 2"
      })
  void acceptsMatchesAndNeo4jsOwnFunctions(String condition) {
    TestDatabase database = TestDatabase.empty();
    database.run("CREATE ({call: 'CALL me'})-[:R]->(:Count {limit: 1})");
    assertThat(database.count("(a) WHERE " + condition, MATCH_ONLY)).isEqualTo(1);
  }
}
