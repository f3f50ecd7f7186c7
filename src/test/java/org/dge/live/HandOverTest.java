package org.dge.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.dge.internal.control.Tuning;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What must survive when a whole query passes between dge and Cypher. */
class HandOverTest {
  @ParameterizedTest
  @ValueSource(strings = {"linenumber()", "FILE()", "COLLECT { RETURN linenumber() }"})
  void aRowKeepsItsPlaceInAFile(String place, @TempDir Path folder) throws IOException {
    TestDatabase database = TestDatabase.empty();
    database.run("CREATE ({k: 'a'})-[:R]->({k: 'b'})");
    String query =
        "LOAD CSV FROM $file AS row MATCH ({k: row[0]})-->(b) WITH b, "
            + place
            + " AS place MATCH (b)<--() RETURN place";
    Map<String, Object> params =
        Map.of("file", Files.writeString(folder.resolve("keys.csv"), "b\na\n").toUri().toString());
    assertThat(
            database.value(
                "CALL dge.query($query, $params, {runs: 'dge'}) YIELD value RETURN value.place",
                Map.of("query", query, "params", params)))
        .isEqualTo(database.value(query, params));
  }

  @ParameterizedTest
  @ValueSource(strings = {"WHERE false", "WHERE NOT true AND size(k) > 0", "LIMIT 0"})
  void cypherMayHaveNoUseForTheRows(String nothing) {
    TestDatabase database = TestDatabase.empty();
    database.run("CREATE ()-[:R]->()");
    assertThat(
            database.number(
                "CALL dge.query('MATCH (a)-->() WITH keys(a) AS k "
                    + nothing
                    + " RETURN count(*) AS n', {}, {differentNodes: true}) YIELD value RETURN"
                    + " value.n"))
        .isZero();
  }

  @Test
  void dgeTakesOverWhenCypherRunsShortOfMemory() {
    try (TestDatabase small = TestDatabase.shortOfMemory()) {
      small.run("CREATE (hub) WITH hub UNWIND range(1, 3000) AS i CREATE ({k: i})-[:R]->(hub)");
      String query =
          "MATCH (a)-->()<--(b) WITH %s AS key, count(DISTINCT a.k * b.k) AS n RETURN sum(n) AS n";
      String call = "CALL dge.query($query) YIELD value CREATE (r:Result {n: value.n}) RETURN r.n";
      Tuning cypherStarts = new Tuning(false, Set.of(), true, 0);
      assertThat(
              cypherStarts.during(() -> small.value(call, Map.of("query", query.formatted("a")))))
          .isEqualTo(3000L * 2999);
      assertThat(small.number("MATCH (r:Result) RETURN count(r)")).isEqualTo(1);
      assertThatThrownBy(
              () ->
                  cypherStarts.during(
                      () -> small.run(call, Map.of("query", query.formatted("a.k * 3000 + b.k")))))
          .hasMessageContaining("db.memory.transaction.max");
    }
  }
}
