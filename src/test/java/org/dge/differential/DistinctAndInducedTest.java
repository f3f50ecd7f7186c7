package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import org.dge.differential.RandomCypher.Drawn;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;

/** Takes every mapping from MATCH, and applies the two options by their definitions. */
class DistinctAndInducedTest {
  private static final int SHARDS = 3;

  @Test
  void bothAgreeWithBruteForce() {
    Seeds.forEach(
        9,
        random -> {
          TestDatabase database = TestDatabase.empty();
          database.run(sparseGraph(random));
          List<Map<String, Object>> links =
              database.run(
                  "MATCH (a)-[r]->(b) RETURN elementId(a) AS start, elementId(b) AS end, type(r) AS"
                      + " type");
          for (int i = 0; i < 10; i++) {
            SmallPattern pattern = SmallPattern.draw(random);
            Drawn text = pattern.toCypher();
            List<List<?>> all = new ArrayList<>();
            database
                .run(
                    text.toMatch()
                        + " RETURN DISTINCT [n IN "
                        + text.nodes()
                        + " | elementId(n)] AS ids")
                .forEach(row -> all.add((List<?>) row.get("ids")));
            List<List<?>> induced =
                all.stream().filter(mapping -> isInduced(pattern, mapping, links)).toList();
            check(database, pattern, Map.of("induced", true), induced);
            check(database, pattern, Map.of("distinct", true), all);
            check(database, pattern, Map.of("distinct", true, "induced", true), induced);
          }
        });
  }

  private static void check(
      TestDatabase database,
      SmallPattern pattern,
      Map<String, Object> options,
      List<List<?>> mappings) {
    List<List<Integer>> symmetries =
        options.containsKey("distinct") ? pattern.symmetries() : List.of();
    List<String> expected =
        mappings.stream()
            .map(mapping -> representative(mapping, symmetries))
            .distinct()
            .sorted()
            .toList();
    List<Map<String, Object>> shards = new ArrayList<>();
    for (int index = 0; index < SHARDS; index++) {
      shards.add(Map.of("shard", Map.of("index", index, "of", SHARDS)));
    }
    List<List<Map<String, Object>>> ways =
        List.of(
            shards,
            List.of(Map.of("concurrency", 2)),
            List.of(Map.of("search", "dgee")),
            List.of(Map.of("search", "failingSets")));
    Drawn text = pattern.toCypher();
    for (List<Map<String, Object>> parts : ways) {
      List<String> found = new ArrayList<>();
      long counted = 0;
      for (Map<String, Object> part : parts) {
        Map<String, Object> config = new HashMap<>(options);
        config.putAll(part);
        for (Map<String, Object> row : database.match(text.text(), config)) {
          found.add(
              representative(
                  text.nodes().stream().map(((Map<?, ?>) row.get("mapping"))::get).toList(),
                  symmetries));
        }
        counted += database.count(text.text(), config);
      }
      assertThat(counted)
          .as("%s with %s, %s", text.text(), options, parts)
          .isEqualTo(expected.size());
      assertThat(found.stream().sorted().toList().equals(expected))
          .as("%s with %s, %s", text.text(), options, parts)
          .isTrue();
    }
  }

  private static String representative(List<?> mapping, List<List<Integer>> symmetries) {
    return symmetries.stream()
        .map(image -> image.stream().map(mapping::get).toList().toString())
        .min(Comparator.naturalOrder())
        .orElse(mapping.toString());
  }

  private static boolean isInduced(
      SmallPattern pattern, List<?> mapping, List<Map<String, Object>> links) {
    return links.stream()
        .filter(link -> mapping.contains(link.get("start")) && mapping.contains(link.get("end")))
        .allMatch(
            link ->
                pattern.explains(
                    mapping.indexOf(link.get("start")),
                    mapping.indexOf(link.get("end")),
                    (String) link.get("type")));
  }

  private static String sparseGraph(Random random) {
    int nodes = 7;
    StringJoiner parts = new StringJoiner(", ", "CREATE ", "");
    for (int node = 0; node < nodes; node++) {
      parts.add(
          "(x" + node + (random.nextInt(3) > 0 ? ":A" : "") + " {n: " + random.nextInt(4) + "})");
    }
    for (int count = 6 + random.nextInt(20); count > 0; count--) {
      parts.add(
          "(x"
              + random.nextInt(nodes)
              + ")-[:"
              + (random.nextInt(4) > 0 ? "R" : "S")
              + "]->(x"
              + random.nextInt(nodes)
              + ")");
    }
    return parts.toString();
  }
}
