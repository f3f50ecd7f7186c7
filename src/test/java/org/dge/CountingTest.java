package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.dge.support.Endless;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code dge.census} and {@code dge.countBy}, on graphs large enough that the algebra runs. */
class CountingTest {
  private static final String TRIANGLE = "(a)--(b)--(c)--(a)";

  @ParameterizedTest
  @CsvSource({"3, false, 2", "4, false, 6", "5, false, 21", "3, true, 13", "4, true, 199"})
  void aCensusCountsEachShapeAsTheSearchDoes(int size, boolean directed, int shapes) {
    TestDatabase database = randomGraph(14, directed ? 70 : 60);
    List<Map<String, Object>> expected = new ArrayList<>();
    for (Map<String, Object> row : census(database, size, Map.of("directed", directed))) {
      expected.add(
          Map.of(
              "pattern",
              row.get("pattern"),
              "count",
              database
                  .profile(row.get("pattern"), Map.of("distinct", true, "induced", true))
                  .get("count")));
    }
    assertThat(expected)
        .hasSize(shapes)
        .doesNotHaveDuplicates()
        .anyMatch(row -> (Long) row.get("count") > 1);
    // Nothing that is added here takes part.
    database.run(
        "MATCH (a)-[:R]->(b) CREATE (a)-[:R]->(b), (a)-[:R]->(a), (b)-[:OTHER]->(a),"
            + " (a)-[:R]->(:Stranger)");
    assertThat(
            census(
                database,
                size,
                Map.of(
                    "directed",
                    directed,
                    "labels",
                    List.of("A", "B"),
                    "relationshipTypes",
                    "R",
                    "concurrency",
                    2)))
        .isEqualTo(expected);
  }

  @Test
  void theCensusIgnoresTheLoopsThatInducedForbids() {
    TestDatabase looped = TestDatabase.empty();
    looped.run("CREATE (a)-[:R]->()-[:R]->()-[:R]->(a), (a)-[:R]->(a)");
    assertThat(looped.number("CALL dge.census(3) YIELD count RETURN sum(count)")).isOne();
    assertThat(looped.count("(a)--(b)--(c)--(a)", Map.of("induced", true, "distinct", true)))
        .isZero();
  }

  @Test
  void aCensusOfNothingIsAllZeros() {
    assertThat(census(TestDatabase.empty(), 4, Map.of()))
        .hasSize(6)
        .allMatch(row -> row.get("count").equals(0L));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        TRIANGLE,
        "(a)--(b)--(c)--(d)--(a)",
        "(a:A)-->(b)<--(c), (b)--(d)",
        "(a)--(b)--(c)--(a)--(d) WHERE d.n > 2",
        "(a)-[r]->(b)--(c)--(d) WHERE r.n < 4",
        "(a)--(b)--(c)--(d)--(a) WHERE NOT (a)--(c) AND NOT EXISTS { (b)--(d) }",
        "(a:A)-->(b)-->(c)--(d) WHERE NOT ((a)-->(c) OR (c)-->(a) OR (d)-[:R]->(b) OR"
            + " (a)-[:S]-(d))",
        "(a)-[*3]-(b)",
        "(a:A)-[*0..3]->(b)",
        "(b)-[*..4]-(b)"
      })
  void countsForEachNodeAreThoseOfTheRows(String pattern) {
    TestDatabase database = randomGraph(40, 400);
    for (Map<String, Object> config :
        List.<Map<String, Object>>of(
            Map.of(),
            Map.of("induced", true, "concurrency", 2),
            Map.of("shard", Map.of("index", 1, "of", 2)))) {
      Map<String, Object> arguments = TestDatabase.arguments(pattern, config);
      List<Map<String, Object>> grouped =
          database.run(
              "CALL dge.match($pattern, $config) YIELD mapping RETURN mapping.b AS node, count(*)"
                  + " AS count ORDER BY node",
              arguments);
      assertThat(
              database.run(
                  "CALL dge.countBy($pattern, 'b', $config) YIELD mapping, count RETURN mapping.b"
                      + " AS node, count ORDER BY node",
                  arguments))
          .isNotEmpty()
          .isEqualTo(grouped);
      assertThat(database.count(pattern, config))
          .isEqualTo(grouped.stream().mapToLong(row -> (Long) row.get("count")).sum());
    }
    for (Object distinct : List.of(true, "shape")) {
      assertThat(database.count(pattern, Map.of("distinct", distinct)))
          .isEqualTo(database.profile(pattern, Map.of("distinct", distinct)).get("count"));
    }
  }

  @Test
  void distinctLeavesTheVariablesInPlace() {
    TestDatabase database = randomGraph(60, 1200);
    long triangles = (Long) database.profile(TRIANGLE, Map.of("distinct", true)).get("count");
    for (Object variables : List.of("a", List.of("c"))) {
      assertThat(
              database.value(
                  "CALL dge.countBy($pattern, $variables, {distinct: true}) YIELD count RETURN"
                      + " sum(count)",
                  Map.of("pattern", TRIANGLE, "variables", variables)))
          .isEqualTo(3 * triangles);
    }
    assertThat(
            database.number(
                "CALL dge.countBy('"
                    + TRIANGLE
                    + "', ['a', 'b'], {distinct: true}) YIELD count RETURN sum(count)"))
        .isEqualTo(6 * triangles);
  }

  @Test
  void aLimitOfOneEndsWhereCountingWouldNot() {
    TestDatabase database = TestDatabase.empty();
    database.run(Endless.GRAPH);
    assertThat(
            database.value(
                "CALL dge.countBy($ring, 'n3', {limit: 1, timeout: 60000}) YIELD count RETURN"
                    + " sum(count)",
                Map.of("ring", Endless.RING)))
        .isEqualTo(database.number("MATCH (n:Dense) WHERE COUNT { (n)--() } > 1 RETURN count(*)"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '"',
      value = {
        "dge.census(6) => `size` must be 3, 4 or 5",
        "dge.census(null) => `size` must be",
        "dge.census(3.5) => `size` must be",
        "dge.census(5, {directed: true}) => 3 or 4",
        "dge.census(3, {label: 'A'}) => Did you mean `labels`",
        "dge.countBy('(node)-->(b)', 'nod') => Did you mean `node`",
        "dge.countBy('(a)', []) => at least one",
        "dge.countBy('(a)', null) => `variables` must be",
        "dge.countBy('(a)((x)-->(y))+(b)', 'x') => a list",
        "dge.count('(a)((x)-->(y))+(b)', {bind: {x: []}}) => a list"
      })
  void badArgumentsAreNamed(String call, String message) {
    assertThatThrownBy(() -> TestDatabase.empty().run("CALL " + call))
        .hasMessageContaining(message);
  }

  private static List<Map<String, Object>> census(
      TestDatabase database, int size, Map<String, Object> config) {
    return database.run("CALL dge.census($size, $config)", Map.of("size", size, "config", config));
  }

  /** It has two-way pairs, but no loop, and no two relationships the same way on one pair. */
  private static TestDatabase randomGraph(int nodes, int tries) {
    Random random = new Random(nodes);
    List<List<Integer>> pairs =
        Stream.generate(() -> List.of(random.nextInt(nodes), random.nextInt(nodes)))
            .limit(tries)
            .filter(pair -> !pair.get(0).equals(pair.get(1)))
            .distinct()
            .toList();
    TestDatabase database = TestDatabase.empty();
    database.run(
        "UNWIND range(0, $nodes - 1) AS i CREATE (n:B {n: i % 7}) FOREACH (once IN [j IN [i] WHERE"
            + " j % 3 > 0] | SET n:A) WITH collect(n) AS nodes UNWIND $pairs AS pair WITH pair,"
            + " nodes[pair[0]] AS a, nodes[pair[1]] AS b CREATE (a)-[:R {n: (pair[0] + pair[1]) %"
            + " 5}]->(b)",
        Map.of("nodes", nodes, "pairs", pairs));
    return database;
  }
}
