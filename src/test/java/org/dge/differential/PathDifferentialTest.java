package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.control.Tuning;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.dge.support.Tunings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Paths, seeks and every option against native MATCH, with the options applied by their
 * definitions.
 */
class PathDifferentialTest {

  private static final int PATTERNS_PER_GRAPH = 12;
  private static final int SHARDS = 3;

  private TestDatabase database;
  private RandomPaths.Drawn pattern;
  private String what;

  static IntStream seeds() {
    return Seeds.of(8);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void rowsEqualThoseOfMatch(int seed) {
    database = TestDatabase.empty();
    RandomPaths draw = new RandomPaths(Seeds.random(seed));
    Random switches = Seeds.random(-seed - 2);
    String graph = draw.graph();
    database.run(graph);
    for (int i = 0; i < PATTERNS_PER_GRAPH; i++) {
      pattern = draw.pattern(i % 3 != 0, i % 4 != 2);
      Tuning tuning = i % 2 == seed % 2 ? Tuning.DEFAULT : Tunings.draw(switches);
      what = "seed " + seed + ", " + Tunings.describe(tuning) + ": " + pattern.text();
      List<PathMatch> all =
          PathMatch.all(
                  database,
                  "CYPHER runtime=slotted MATCH " + pattern.cypher(),
                  Map.of(),
                  pattern,
                  "",
                  "")
              .stream()
              .filter(match -> match.isInjective(pattern))
              .toList();
      tuning.during(
          () -> {
            checkOptions(all);
            checkTouching(all, switches);
            return all;
          });
      if (i % 4 == 1) {
        database.run(
            "MATCH ()-[r]->() WITH r SKIP $i LIMIT 2 SET r.n = 2, endNode(r).n = r.n + 1",
            Map.of("i", i / 2));
      }
    }
  }

  private void checkOptions(List<PathMatch> all) {
    check(Map.of(), all, PathMatch::mapping);
    check(Map.of("allRelationships", true), all, match -> match);
    check(Map.of("distinct", "shape"), all, match -> match.shape(pattern));
    List<Map<String, Object>> links =
        database.run("MATCH (a)-[r]->(b) RETURN id(a) AS start, id(b) AS end, type(r) AS type");
    List<PathMatch> induced = all.stream().filter(match -> isInduced(match, links)).toList();
    check(Map.of("induced", true), induced, PathMatch::mapping);
    if (pattern.hasConditions()) {
      checkSymmetric(all);
    } else {
      check(Map.of("distinct", true), all, match -> match.symmetryClass(pattern));
    }
    checkGroups(Map.of(), all, PathMatch::mapping);
    checkGroups(Map.of("allRelationships", true), all, match -> match);
    checkGroups(Map.of("distinct", "shape"), all, match -> match.shape(pattern));
    checkGroups(Map.of("induced", true), induced, PathMatch::mapping);
    List<Map<String, Object>> some =
        database.run("MATCH (n) RETURN id(n) AS id, elementId(n) AS element LIMIT 2");
    List<PathMatch> bound =
        all.stream()
            .filter(
                match ->
                    some.stream().anyMatch(node -> node.get("id").equals(match.nodes().get(0))))
            .toList();
    check(
        Map.of(
            "bind",
            Map.of("n0", some.stream().map(node -> node.get("element")).toList()),
            "distinct",
            "shape"),
        bound,
        match -> match.shape(pattern));
  }

  private void checkTouching(List<PathMatch> all, Random random) {
    List<Map<String, Object>> links = some("()-[x]->()", random.nextInt(4), random);
    List<Map<String, Object>> nodes =
        some("(x)", links.isEmpty() ? 1 + random.nextInt(2) : random.nextInt(4) / 3, random);
    Map<String, Object> options =
        Map.of(
            "touching",
            Stream.concat(links.stream(), nodes.stream()).map(one -> one.get("element")).toList());
    List<PathMatch> touching =
        all.stream()
            .filter(
                match ->
                    nodes.stream()
                            .anyMatch(node -> match.allNodes().contains((Long) node.get("id")))
                        || links.stream()
                            .anyMatch(
                                link ->
                                    match.pathRelationships().stream()
                                        .anyMatch(path -> path.contains((Long) link.get("id")))))
            .toList();
    check(options, touching, PathMatch::mapping);
    check(with(options, "allRelationships", true), touching, match -> match);
    check(with(options, "distinct", "shape"), touching, match -> match.shape(pattern));
    if (!pattern.hasConditions()) {
      check(with(options, "distinct", true), touching, match -> match.symmetryClass(pattern));
    }
    checkGroups(options, touching, PathMatch::mapping);
    for (int index = 0; index < pattern.parts().size(); index++) {
      RandomPaths.Part part = pattern.parts().get(index);
      int place = index;
      if (part.text().equals(part.hops().get(0).write("")) && index % 2 == 0) {
        check(
            Map.of(
                "bind",
                Map.of(
                    part.hops().get(0).name(),
                    links.stream().map(link -> link.get("element")).toList())),
            all.stream()
                .filter(
                    match ->
                        links.stream()
                            .anyMatch(
                                link ->
                                    match
                                        .pathRelationships()
                                        .get(place)
                                        .contains((Long) link.get("id"))))
                .toList(),
            PathMatch::mapping);
      }
    }
  }

  private List<Map<String, Object>> some(String elements, int count, Random random) {
    List<Map<String, Object>> all =
        new ArrayList<>(
            database.run("MATCH " + elements + " RETURN id(x) AS id, elementId(x) AS element"));
    Collections.shuffle(all, random);
    return all.subList(0, Math.min(count, all.size()));
  }

  /** Each way to run it gives one match of each class. */
  private void check(
      Map<String, Object> options, List<PathMatch> matches, Function<PathMatch, Object> classOf) {
    Set<Object> classes = matches.stream().map(classOf).collect(Collectors.toSet());
    for (List<Map<String, Object>> way : ways(options)) {
      List<PathMatch> rows = way.stream().flatMap(config -> rows(config).stream()).toList();
      assertThat(rows.size()).as("rows of %s with %s", what, way).isEqualTo(classes.size());
      assertThat(
              Set.copyOf(matches).containsAll(rows)
                  && rows.stream().map(classOf).collect(Collectors.toSet()).equals(classes))
          .as("%s with %s", what, way)
          .isTrue();
      assertThat(way.stream().mapToLong(config -> database.count(pattern.text(), config)).sum())
          .as("count of %s with %s", what, way)
          .isEqualTo(classes.size());
    }
    assertThat(database.count(pattern.text(), with(options, "limit", 3)))
        .as(what)
        .isEqualTo(Math.min(3, classes.size()));
  }

  /**
   * Which conditions are symmetric is the parser's to say. But symmetric matches have one shape, so
   * every shape must remain.
   */
  private void checkSymmetric(List<PathMatch> all) {
    Map<String, Object> options = Map.of("distinct", true);
    for (List<Map<String, Object>> way : ways(options)) {
      List<PathMatch> rows = way.stream().flatMap(config -> rows(config).stream()).toList();
      assertThat(rows.size())
          .as("%s with %s", what, way)
          .isEqualTo(database.count(pattern.text(), options));
      assertThat(Set.copyOf(all).containsAll(rows) && shapes(rows).equals(shapes(all)))
          .as("%s with %s", what, way)
          .isTrue();
    }
  }

  private void checkGroups(
      Map<String, Object> options, List<PathMatch> matches, Function<PathMatch, Object> classOf) {
    for (int variables = 1; variables <= Math.min(2, pattern.nodes()); variables++) {
      int first = pattern.nodes() - variables;
      List<String> names =
          IntStream.range(first, pattern.nodes()).mapToObj(node -> "n" + node).toList();
      for (long limit : List.of(Long.MAX_VALUE, 2L)) {
        Map<Object, Object> expected = new HashMap<>();
        matches.stream()
            .collect(
                Collectors.groupingBy(
                    match -> match.nodes().subList(first, pattern.nodes()),
                    Collectors.mapping(classOf, Collectors.toSet())))
            .forEach((group, classes) -> expected.put(group, Math.min(limit, classes.size())));
        Map<String, Object> config =
            limit == Long.MAX_VALUE ? options : with(options, "limit", limit);
        Map<Object, Object> found =
            database
                .run(
                    "CALL dge.countBy($pattern, $names, $config) YIELD nodes, count RETURN [name IN"
                        + " $names | id(nodes[name])] AS ids, count",
                    Map.of("pattern", pattern.text(), "names", names, "config", config))
                .stream()
                .collect(Collectors.toMap(row -> row.get("ids"), row -> row.get("count")));
        assertThat(found).as("%s by %s with %s", what, names, config).isEqualTo(expected);
      }
    }
  }

  private Set<Object> shapes(List<PathMatch> matches) {
    return matches.stream().map(match -> match.shape(pattern)).collect(Collectors.toSet());
  }

  private static List<List<Map<String, Object>>> ways(Map<String, Object> options) {
    return List.of(
        List.of(options),
        List.of(with(options, "concurrency", 2)),
        List.of(with(options, "filter", "fgql")),
        List.of(with(options, "optimize", false)),
        IntStream.range(0, SHARDS)
            .mapToObj(index -> with(options, "shard", Map.of("index", index, "of", SHARDS)))
            .toList());
  }

  private static Map<String, Object> with(Map<String, Object> options, String key, Object value) {
    Map<String, Object> all = new HashMap<>(options);
    all.put(key, value);
    return all;
  }

  private List<PathMatch> rows(Map<String, Object> config) {
    try {
      return PathMatch.all(
          database,
          "CALL dge.match($pattern, $config) YIELD nodes, paths",
          TestDatabase.arguments(pattern.text(), config),
          pattern,
          "nodes.",
          "paths.");
    } catch (RuntimeException failure) {
      throw new AssertionError(what + " with " + config, failure);
    }
  }

  private boolean isInduced(PathMatch match, List<Map<String, Object>> links) {
    Set<Long> nodes = match.allNodes();
    List<PathMatch.Laid> laid = match.laid(pattern);
    return links.stream()
        .filter(
            link ->
                nodes.contains((Long) link.get("start")) && nodes.contains((Long) link.get("end")))
        .allMatch(
            link ->
                laid.stream()
                    .anyMatch(
                        one ->
                            one.fits(
                                (Long) link.get("start"),
                                (Long) link.get("end"),
                                (String) link.get("type"))));
  }
}
