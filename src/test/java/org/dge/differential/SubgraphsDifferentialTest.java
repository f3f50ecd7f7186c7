package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.walk.prune.Pruning;
import org.dge.internal.sets.UnionFind;
import org.dge.internal.subgraphs.Covering;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.dge.support.Tunings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Entity;

/**
 * Every {@code by} of {@code dge.subgraphs} against the rows of {@code dge.match}, grouped here.
 */
class SubgraphsDifferentialTest {
  private static final int PATTERNS_PER_GRAPH = 12;
  private static final int MOST_MATCHES = 3000;
  private static final List<String> ALL_COLUMNS = List.of("nodes", "relationships", "roles");

  /** What is yielded decides what is searched for. */
  private static final List<List<String>> COLUMNS =
      List.of(
          ALL_COLUMNS,
          ALL_COLUMNS,
          List.of("nodes", "relationships"),
          List.of("nodes"),
          List.of("relationships"),
          List.of("roles"));

  private TestDatabase database;
  private int drawn;
  private int withMatches;

  /** A match's elements, by column or by role. */
  private record Match(Map<String, List<String>> parts, List<String> singleNodes) {}

  @Test
  void starsAndCliques() {
    Seeds.forEach(
        10,
        random -> {
          load(RandomMoney.CREATE, new RandomMoney(random).graph(14 + random.nextInt(40)));
          compare(() -> RandomTwins.pattern(random), random);
        });
  }

  @Test
  void fansInTime() {
    Seeds.forEach(
        6,
        random -> {
          load(RandomMoney.CREATE, new RandomMoney(random).graph(30 + random.nextInt(30)));
          // Most of these graphs have no node with enough neighbours for a fan.
          database.run(
              "MATCH (hub {id: 0}), (n) WHERE 0 < n.id < 8 CREATE (hub)-[:T {t: n.t, m: n.m}]->(n),"
                  + " (hub)<-[:T {t: n.m, m: n.t}]-(n)");
          compare(() -> RandomTwins.fan(random), random);
        });
  }

  @Test
  void timesAndPaths() {
    Seeds.forEach(
        8,
        random -> {
          RandomMoney draw = new RandomMoney(random);
          load(RandomMoney.CREATE, draw.graph(15 + random.nextInt(90)));
          compare(draw::pattern, random);
        });
  }

  @Test
  void symmetriesLoopsAndLooseParts() {
    Seeds.forEach(
        6,
        random -> {
          RandomCypher draw = new RandomCypher(random);
          load(draw.graph(), Map.of());
          compare(
              () ->
                  (random.nextBoolean() ? draw.pattern() : SmallPattern.draw(random).toCypher())
                      .text(),
              random);
        });
  }

  @Test
  void severalRepeatedParts() {
    Seeds.forEach(
        4,
        random -> {
          RandomPaths draw = new RandomPaths(random);
          load(draw.graph(), Map.of());
          compare(() -> draw.pattern(true, random.nextBoolean()).text(), random);
        });
  }

  @AfterEach
  void manyPatternsHadMatches() {
    assertThat(withMatches).isGreaterThan(Seeds.floor(drawn / 6));
  }

  private void load(String graph, Map<String, Object> parameters) {
    database = TestDatabase.empty();
    database.run(graph, parameters);
  }

  private void compare(Supplier<String> patterns, Random random) {
    for (int i = 0; i < PATTERNS_PER_GRAPH; i++) {
      String pattern = patterns.get();
      drawn++;
      Map<String, Object> options = options(random);
      // The shortcuts of the walk must not hide the same matches on both sides.
      List<Match> matches =
          Tuning.DEFAULT.without(Pruning.SPOKES).during(() -> matches(pattern, options));
      if (matches.size() == MOST_MATCHES) {
        continue;
      }
      withMatches += matches.isEmpty() ? 0 : 1;
      List<String> variables =
          new ArrayList<>(matches.isEmpty() ? List.of("n0") : matches.get(0).singleNodes);
      Collections.shuffle(variables, random);
      for (Object by :
          List.of(
              "nodes",
              "relationships",
              variables.subList(0, 1),
              variables.subList(0, Math.min(variables.size(), random.nextInt(3))))) {
        for (Tuning tuning :
            List.of(
                random.nextBoolean() ? Tuning.DEFAULT : Tunings.draw(random),
                Tunings.FORCED,
                Tunings.FORCED.without(Covering.TWIN_LISTS))) {
          List<String> columns = COLUMNS.get(random.nextInt(COLUMNS.size()));
          Map<String, Object> config = new HashMap<>(options);
          config.putAll(Map.of("by", by, "concurrency", 1 + random.nextInt(5) / 4));
          assertThat(tuning.during(() -> subgraphs(pattern, config, columns)))
              .as("%s %s %s, %s", pattern, config, columns, Tunings.describe(tuning))
              .isEqualTo(grouped(matches, by, columns));
        }
      }
    }
  }

  private Map<String, Object> options(Random random) {
    return switch (random.nextInt(10)) {
      case 0, 1 -> Map.of("induced", true);
      case 2 -> Map.of("touching", some("()-[x]->()", random));
      case 3 -> Map.of("touching", some(random.nextBoolean() ? "(x)" : "()-[x]->()", random));
      case 4 -> Map.of("bind", Map.of("n0", some("(x)", random)));
      default -> Map.of();
    };
  }

  /** In the order of their values, since ids depend on what earlier tests have deleted. */
  private Object some(String pattern, Random random) {
    return database.value(
        "MATCH "
            + pattern
            + " WITH x ORDER BY x.m, x.t SKIP $skip LIMIT 3 RETURN collect(elementId(x))",
        Map.of("skip", random.nextInt(3)));
  }

  private List<Match> matches(String pattern, Map<String, Object> options) {
    Map<String, Object> config = new HashMap<>(options);
    config.putAll(Map.of("allRelationships", true, "limit", MOST_MATCHES));
    return database.service.executeTransactionally(
        "CALL dge.match($pattern, $config) YIELD nodes, relationships RETURN nodes, relationships",
        TestDatabase.arguments(pattern, config),
        rows ->
            rows.stream()
                .map(
                    row -> {
                      Map<?, ?> nodes = (Map<?, ?>) row.get("nodes");
                      Map<String, Object> columns = new HashMap<>(row);
                      columns.put("roles", nodes);
                      return new Match(
                          parts(columns),
                          nodes.keySet().stream()
                              .filter(key -> nodes.get(key) instanceof Entity)
                              .map(String.class::cast)
                              .sorted()
                              .toList());
                    })
                .toList());
  }

  /** The lists stay lists, so that an element which comes twice shows. */
  private List<String> subgraphs(String pattern, Map<String, Object> config, List<String> columns) {
    return database.service.executeTransactionally(
        "CALL dge.subgraphs($pattern, $config) YIELD %1$s RETURN %1$s"
            .formatted(String.join(", ", columns)),
        TestDatabase.arguments(pattern, config),
        rows -> rows.stream().map(row -> parts(row).toString()).sorted().toList());
  }

  private static List<String> grouped(List<Match> matches, Object by, List<String> columns) {
    UnionFind groups = new UnionFind(matches.size());
    Map<Object, Integer> firstWith = new HashMap<>();
    for (int index = 0; index < matches.size(); index++) {
      Map<String, List<String>> parts = matches.get(index).parts;
      List<?> shared =
          by instanceof List<?> variables
              ? List.of(variables.stream().map(key -> parts.get("roles." + key)).toList())
              : parts.get((String) by);
      for (Object key : shared) {
        firstWith.putIfAbsent(key, index);
        groups.join(index, firstWith.get(key));
      }
    }
    return IntStream.range(0, matches.size())
        .boxed()
        .collect(Collectors.groupingBy(groups::find))
        .values()
        .stream()
        .map(
            group -> {
              Map<String, TreeSet<String>> all = new TreeMap<>();
              group.forEach(
                  index ->
                      matches
                          .get(index)
                          .parts
                          .forEach(
                              (key, ids) ->
                                  all.computeIfAbsent(key, unused -> new TreeSet<>()).addAll(ids)));
              all.keySet().removeIf(key -> columns.stream().noneMatch(key::startsWith));
              return all.toString();
            })
        .sorted()
        .toList();
  }

  private static Map<String, List<String>> parts(Map<String, Object> row) {
    Map<String, List<String>> parts = new TreeMap<>();
    row.forEach(
        (column, value) -> {
          if (column.equals("roles")) {
            ((Map<?, ?>) value)
                .forEach((key, nodes) -> parts.put("roles." + key, ids(nodes).sorted().toList()));
          } else {
            parts.put(column, ids(value).sorted().toList());
          }
        });
    return parts;
  }

  private static Stream<String> ids(Object value) {
    if (value instanceof Entity element) {
      return Stream.of(
          element.getElementId().substring(element.getElementId().lastIndexOf(':') + 1));
    }
    return (value instanceof Map<?, ?> map ? map.values() : (Collection<?>) value)
        .stream().flatMap(SubgraphsDifferentialTest::ids);
  }
}
