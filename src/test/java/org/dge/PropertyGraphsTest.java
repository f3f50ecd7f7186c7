package org.dge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.dge.support.PropertyGraphs;
import org.dge.support.Question;
import org.dge.support.SharedData;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Real questions on real property graphs. */
class PropertyGraphsTest {
  private static final int[][] ORDERS = {
    {0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}
  };

  @BeforeEach
  void needData() {
    SharedData.assumePresent();
  }

  @Test
  void airRoutesGiveCyphersAnswers() {
    try (TestDatabase database = new TestDatabase()) {
      PropertyGraphs.loadAirRoutes(database);
      Question.AIR_ROUTES.forEach(question -> compare(database, question));
    }
  }

  @Test
  void theWormsMotifsEqualATriadCensus() {
    TestDatabase database = TestDatabase.empty();
    PropertyGraphs.loadCelegans(database);
    Question.CELEGANS.forEach(question -> compare(database, question));
    for (List<String> types : List.of(List.of("chemical"), List.of("chemical", "electrical"))) {
      Map<Integer, Long> census = census(types);
      assertThat(census).hasSize(13);
      census.forEach(
          (triad, expected) ->
              assertThat(
                      database.count(
                          pattern(triad),
                          Map.of("induced", true, "distinct", true, "relationshipTypes", types)))
                  .as(pattern(triad))
                  .isEqualTo(expected));
    }
  }

  private static void compare(TestDatabase database, Question question) {
    List<String> nodes = List.of(question.nodes().split(""));
    Set<Object> expected = new HashSet<>();
    database
        .run(question.toMatch() + " RETURN [n IN " + nodes + " | elementId(n)] AS ids")
        .forEach(row -> expected.add(row.get("ids")));
    List<Map<String, Object>> rows =
        database.run(
            "CALL dge.match($pattern) YIELD mapping RETURN [key IN $nodes | mapping[key]] AS ids",
            Map.of("pattern", question.pattern(), "nodes", nodes));
    assertThat(rows.size()).as(question.name()).isPositive().isEqualTo(expected.size());
    rows.forEach(row -> assertThat(expected.remove(row.get("ids"))).as(question.name()).isTrue());
    assertThat(database.count(question.pattern(), Map.of("concurrency", 2)))
        .as(question.name())
        .isEqualTo(rows.size());
  }

  /** Counts connected triples by their arcs, as bits. A cell with a loop is in no induced triad. */
  private static Map<Integer, Long> census(List<String> types) {
    Map<Object, Integer> cells = new HashMap<>();
    boolean[][] arcs = new boolean[500][500];
    for (Map<String, Object> link : PropertyGraphs.celegansLinks()) {
      int source = cells.computeIfAbsent(link.get("Source"), unused -> cells.size());
      int target = cells.computeIfAbsent(link.get("Target"), unused -> cells.size());
      arcs[source][target] |= types.contains((String) link.get("Type"));
    }
    Map<Integer, Long> census = new HashMap<>();
    for (int a = 0; a < cells.size(); a++) {
      for (int b = a + 1; b < cells.size(); b++) {
        for (int c = b + 1; c < cells.size(); c++) {
          int pairs =
              (arcs[a][b] || arcs[b][a] ? 1 : 0)
                  + (arcs[a][c] || arcs[c][a] ? 1 : 0)
                  + (arcs[b][c] || arcs[c][b] ? 1 : 0);
          if (pairs >= 2 && !arcs[a][a] && !arcs[b][b] && !arcs[c][c]) {
            census.merge(canonical(arcs, new int[] {a, b, c}), 1L, Long::sum);
          }
        }
      }
    }
    return census;
  }

  private static int canonical(boolean[][] arcs, int[] cells) {
    int least = Integer.MAX_VALUE;
    for (int[] order : ORDERS) {
      int bits = 0;
      for (int arc = 0; arc < 9; arc++) {
        bits |= arcs[cells[order[arc / 3]]][cells[order[arc % 3]]] ? 1 << arc : 0;
      }
      least = Math.min(least, bits);
    }
    return least;
  }

  private static String pattern(int triad) {
    StringJoiner pattern = new StringJoiner(", ");
    for (int arc = 0; arc < 9; arc++) {
      if ((triad & (1 << arc)) != 0) {
        pattern.add("(n" + arc / 3 + ")-->(n" + arc % 3 + ")");
      }
    }
    return pattern.toString();
  }
}
