package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.dge.differential.RandomCypher.Drawn;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Entity;

/** Whole rows against native MATCH. */
class CypherDifferentialTest {
  private static final int PATTERNS_PER_GRAPH = 20;
  private static final List<Map<String, Object>> VARIANTS =
      List.of(
          Map.of(),
          Map.of("concurrency", 2),
          Map.of("search", "dgee", "filter", "gql"),
          Map.of("search", "failingSets", "filter", "cfl"));

  @Test
  void rowsEqualThoseOfMatch() {
    Seeds.forEach(
        12,
        random -> {
          TestDatabase database = TestDatabase.empty();
          RandomCypher draw = new RandomCypher(random);
          String graph = draw.graph();
          database.run(graph);
          for (int i = 0; i < PATTERNS_PER_GRAPH; i++) {
            compare(database, draw.pattern(), graph);
          }
        });
  }

  @Test
  void operatorsTreatEveryPairOfValuesAsCypherDoes() {
    TestDatabase database = TestDatabase.empty();
    database.run(
        "UNWIND [" + String.join(", ", RandomCypher.VALUES) + "] AS k CREATE ({k: k}), ({k: k})");
    List<String> conditions =
        new ArrayList<>(
            List.of(
                "a.k IN [b.k, 1]",
                "a.k IN b.k",
                "[a.k] < [b.k]",
                "a.k IN [0, 1, 2, 3, 4, 5, 6, '1', 9007199254740993]"));
    for (String operator :
        List.of("=", "<>", "<", "<=", ">", ">=", "STARTS WITH", "ENDS WITH", "CONTAINS")) {
      conditions.add("a.k " + operator + " b.k");
    }
    for (String condition : conditions) {
      for (String form : List.of("%s", "NOT (%s)", "(%s) IS NULL")) {
        Drawn pattern =
            new Drawn("(a), (b)", form.replace("%s", condition), List.of("a", "b"), List.of());
        assertThat(database.count(pattern.text()))
            .as(pattern.text())
            .isEqualTo(database.number(pattern.toMatch() + " RETURN count(*)"));
      }
    }
  }

  private static void compare(TestDatabase database, Drawn pattern, String graph) {
    String what = pattern.text() + "\non " + graph;
    List<String> all = new ArrayList<>(pattern.nodes());
    all.addAll(pattern.relationships());
    String ids =
        all.stream().map(name -> "elementId(" + name + ")").collect(Collectors.joining(", "));
    List<List<?>> expected = new ArrayList<>();
    database
        .run(pattern.toMatch() + " RETURN [" + ids + "] AS ids")
        .forEach(row -> expected.add((List<?>) row.get("ids")));
    List<List<?>> mappings = nodesOf(expected, pattern).stream().distinct().toList();

    for (Map<String, Object> variant : VARIANTS) {
      List<List<?>> rows = rows(database, pattern, variant);
      assertThat(sorted(nodesOf(rows, pattern))).as(what).isEqualTo(sorted(mappings));
      assertThat(expected.containsAll(rows)).as("relationships of %s", what).isTrue();
      assertThat(database.count(pattern.text(), variant)).as(what).isEqualTo(mappings.size());

      Map<String, Object> everyChoice = new HashMap<>(variant);
      everyChoice.put("allRelationships", true);
      assertThat(sorted(rows(database, pattern, everyChoice))).as(what).isEqualTo(sorted(expected));
      assertThat(database.count(pattern.text(), everyChoice)).as(what).isEqualTo(expected.size());
    }
  }

  private static List<List<?>> rows(
      TestDatabase database, Drawn pattern, Map<String, Object> config) {
    List<List<?>> rows = new ArrayList<>();
    for (Map<String, Object> row : database.match(pattern.text(), config)) {
      List<String> ids = new ArrayList<>();
      for (String node : pattern.nodes()) {
        ids.add(idOf(row.get("nodes"), node));
        assertThat(((Map<?, ?>) row.get("mapping")).get(node))
            .isEqualTo(idOf(row.get("nodes"), node));
      }
      pattern
          .relationships()
          .forEach(relationship -> ids.add(idOf(row.get("relationships"), relationship)));
      rows.add(ids);
    }
    return rows;
  }

  private static String idOf(Object column, String key) {
    return ((Entity) ((Map<?, ?>) column).get(key)).getElementId();
  }

  private static List<List<?>> nodesOf(List<List<?>> rows, Drawn pattern) {
    return rows.stream().<List<?>>map(row -> row.subList(0, pattern.nodes().size())).toList();
  }

  private static List<String> sorted(List<List<?>> rows) {
    return rows.stream()
        .map(row -> row.toString().replaceAll(":[0-9a-f-]{36}", ""))
        .sorted()
        .toList();
  }
}
