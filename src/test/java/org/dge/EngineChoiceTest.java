package org.dge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each engine gets the fixed patterns on which it does far less work than the other. */
class EngineChoiceTest {
  private static final String CHAIN = "(a)-[p:R]->(b)-[q:R]->(c)-[r:R]->(d)";

  private static TestDatabase database;

  @BeforeAll
  static void fill() {
    database = TestDatabase.empty();
    database.run(
        """
        UNWIND range(0, 199) AS id CREATE (n {id: id}) WITH collect(n) AS nodes
        UNWIND range(0, 3999) AS i
        WITH i, nodes[i % 200] AS a, nodes[(i * i * i + i / 200) % 9973 % 200] AS b
        CREATE (a)-[:R {at: i * i % 1009}]->(b)
        """);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CHAIN,
        CHAIN + " WHERE a.id < b.id",
        CHAIN + ", (b)-[:R]->(e), (b)-[:R]->(f) WHERE a.id < b.id < c.id",
        CHAIN + " WHERE p.at > 5"
      })
  void theSetsCountATreeThatConditionsHardlyPrune(String pattern) {
    assertThat(plan(pattern, Map.of("call", "count"))).doesNotContain("Walk");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CHAIN + " WHERE p.at < q.at < r.at < p.at + 20",
        CHAIN + " WHERE p.at > 1000 AND q.at > 1000 AND r.at > 1000"
      })
  void theWalkSeeksPastWhatTheSetsWouldTest(String pattern) {
    assertThat(plan(pattern, Map.of("call", "count"))).startsWith("Walk");
    assertThat(plan(pattern, Map.of("filter", "fgql"))).doesNotContain("Walk");
  }

  @Test
  void theWalkReachesASmallLimitBeforeAFilterEnds() {
    assertThat(plan(CHAIN + " WHERE p.at > 5", Map.of("limit", 10))).startsWith("Walk");
  }

  @Test
  void theWalkSparesAFilterForEachPlaceThatCanTouch() {
    Object arrived =
        database.value(
            """
            UNWIND range(0, 999) AS i CREATE (n) WITH collect(n) AS nodes
            UNWIND range(0, 1999) AS i
            WITH nodes[i / 2] AS a, nodes[i * 7 % 1000] AS b
            CREATE (a)-[r:S]->(b) RETURN collect(elementId(r))[..1]
            """,
            Map.of());
    String ring = "(a)-[:S]->(b)-[:S]->(c)-[:S]->(d)-[:S]->(e)-[:S]->(a)";
    assertThat(plan(ring, Map.of("touching", arrived))).contains("Walk");
  }

  private static String plan(String pattern, Map<String, ?> config) {
    return (String)
        database.value(
            "CALL dge.explain($pattern, $config) YIELD plan RETURN plan",
            TestDatabase.arguments(pattern, config));
  }
}
