package org.dge.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;

/**
 * The plans of the benchmark questions are checked in, so that a change of plan shows in a diff.
 * They are made on a made-up sample that has the shape of each graph. {@code -Dplans=write}
 * rewrites the file.
 */
class PlansTest {
  private static final Path FILE = Path.of("src", "test", "resources", "plans.txt");

  /**
   * Skewed links between 2,000 nodes, with an amount and a time each. Arithmetic stands in for
   * chance.
   */
  private static final String LINKS =
"""
UNWIND range(0, 1999) AS id CREATE (n:%s {id: id}) WITH collect(n) AS nodes
UNWIND range(1, 20000) AS i
WITH nodes, (i * i * 7919 + i * 104729) %% 1000003 AS x, (i * i * i * 31 + i * 17) %% 999983 AS y
WITH nodes[toInteger(2000 * (x / 1000003.0) ^ 2)] AS a, nodes[toInteger(2000 * (y / 999983.0) ^ 2)] AS b,
  {amount: exp((x + y) %% 1000 / 100.0), on: date('2026-01-01') + duration({days: x * y %% 367}), at: x * y %% 999331} AS values
WHERE a <> b
%s
""";

  private static final Map<String, String> GRAPHS =
      Map.of(
          "payments",
          LINKS.formatted("Account", "CREATE (a)-[r:PAID]->(b) SET r = values"),
          "transactions",
          LINKS.formatted(
              "Holder",
              "CREATE (a)-[:PERFORMS]->(t:Transaction)-[:BENEFITS_TO]->(b) SET t = values"),
          "epinions",
          LINKS.formatted("Member", "CREATE (a)-[:TRUSTS]->(b)"),
          "messages",
          LINKS.formatted("Student", "CREATE (a)-[r:SENT]->(b) SET r = values"));

  @Test
  void thePlansAreThoseCheckedIn() throws IOException {
    StringBuilder plans = new StringBuilder();
    for (String graph : new TreeSet<>(GRAPHS.keySet())) {
      try (TestDatabase database = new TestDatabase()) {
        database.run(GRAPHS.get(graph));
        for (String file : List.of("conditions", "rings", "cycles", "wordings")) {
          for (Asked question : Asked.read(file)) {
            if (question.graph().equals(graph)) {
              plans.append(
                  "# %s, %s: %s\n%s\n\n"
                      .formatted(file, graph, question.name(), plan(question, database)));
            }
          }
        }
      }
    }
    if ("write".equals(System.getProperty("plans"))) {
      Files.writeString(FILE, plans);
    }
    assertThat(FILE).hasContent(plans.toString());
  }

  private static Object plan(Asked question, TestDatabase database) {
    database.run("CALL dge.dropSnapshots()");
    return database.value(
        "CALL dge.explain($pattern, $config) YIELD plan RETURN plan",
        TestDatabase.arguments(question.pattern(), question.config()));
  }
}
