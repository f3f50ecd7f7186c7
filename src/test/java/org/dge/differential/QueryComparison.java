package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.dge.internal.control.Tuning;
import org.dge.support.Seeds;
import org.dge.support.Tunings;
import org.neo4j.graphdb.Entity;

/**
 * Compares {@code dge.query} with the server's own Cypher: by default, with dge's shortcuts forced
 * and switched at random, and with the two sides changing as often as they can. The switches reach
 * only a database in this JVM.
 */
public final class QueryComparison {
  private static final int QUERIES_PER_GRAPH = 20;

  private static final int MOST_DIFFERENCES = Integer.getInteger("differences", 5);
  private static final Map<String, Object> PARAMETERS =
      Map.of("one", 1, "off", false, "list", List.of(0, 2, 3, 5, 7, 11, 13));

  private final Database database;
  private final boolean isCypher25;
  private final int graphsPerQuery;
  private final List<String> differences = new ArrayList<>();
  private final Set<String> fired = new HashSet<>();
  private String creation = "";
  private int drawn;
  private int answered;
  private int full;
  private int taken;

  /** Runs queries in an embedded database or on a server. */
  public interface Database {
    List<Map<String, Object>> rows(String query, Map<String, Object> parameters);
  }

  private record Way(Tuning tuning, Map<String, Object> config) {}

  /** Cypher takes far longer to plan a text than to run it, so each serves on several graphs. */
  public QueryComparison(Database database, boolean isCypher25, int usualGraphsPerQuery) {
    this.graphsPerQuery = Integer.getInteger("graphs", usualGraphsPerQuery);
    this.database = database;
    this.isCypher25 = isCypher25;
  }

  /** Each seed is a graph. Every fourth has single patterns, and every tenth is large. */
  public void run(IntStream seeds) {
    seeds.takeWhile(seed -> differences.size() < MOST_DIFFERENCES).forEach(this::compareOnGraph);
    System.out.printf(
        "%d queries drawn, %d answered by Cypher, %d with rows, %d run by dge%n",
        drawn, answered, full, taken);
    assertThat(differences).isEmpty();
    assertThat(answered).isGreaterThan(Seeds.floor(drawn * 3 / 4));
    assertThat(full).isGreaterThan(Seeds.floor(drawn / 3));
    assertThat(taken).isGreaterThan(Seeds.floor(answered * 3 / 4));
  }

  /** The names of the shortcuts that some query took. */
  Set<String> fired() {
    return fired;
  }

  private void compareOnGraph(int seed) {
    Random random = Seeds.random(seed);
    RandomQueries patterns = new RandomQueries(random);
    RandomStages stages = new RandomStages(random, seed % 10 == 9, isCypher25);
    List<RandomQueries.Drawn> queries = new ArrayList<>();
    for (int graph = 0; graph < (seed % 10 == 9 ? 1 : graphsPerQuery); graph++) {
      database.rows("MATCH (n) DETACH DELETE n", Map.of());
      creation = seed % 4 == 2 ? patterns.graph() : stages.graph();
      database.rows(creation, Map.of());
      while (queries.size() < QUERIES_PER_GRAPH) {
        queries.add(seed % 4 == 2 ? patterns.query() : stages.query());
      }
      compareAll(seed, queries, random);
    }
  }

  private void compareAll(int seed, List<RandomQueries.Drawn> queries, Random random) {
    for (int count = 0; count < queries.size(); count++) {
      RandomQueries.Drawn query = queries.get(count);
      List<Way> ways =
          List.of(
              new Way(Tuning.DEFAULT, Map.of()),
              new Way(Tuning.DEFAULT, Map.of("runs", "dge", "optimize", count % 4 > 0)),
              new Way(Tunings.FORCED, Map.of("runs", "dge", "concurrency", 1 + count % 2)),
              new Way(Tunings.draw(random), Map.of("runs", "dge", "concurrency", 2 - count % 2)),
              new Way(new Tuning(false, Set.of(), true, count), Map.of()));
      compare(seed, query, ways);
    }
  }

  private void compare(int seed, RandomQueries.Drawn query, List<Way> ways) {
    drawn++;
    List<String> expected = cyphersRows(query, query.text());
    if (expected == null) {
      return;
    }
    answered++;
    full += expected.isEmpty() ? 0 : 1;
    boolean isTaken = Tunings.FORCED.during(() -> isRunByDge(query));
    taken += isTaken ? 1 : 0;
    for (Way way : isTaken ? ways : ways.subList(0, 1)) {
      Object found = way.tuning.during(() -> ownRows(query, way.config));
      if (expected.equals(found)) {
        continue;
      }
      String reworded = RandomStages.withOptionalCalls(query.text());
      if (!reworded.equals(query.text()) && found.equals(cyphersRows(query, reworded))) {
        System.out.printf("Cypher contradicts itself on seed %d: %s%n", seed, query.text());
      } else {
        differences.add(
            "seed %d: %s%n  gave %.600s%n  for %.600s%n  with %s, %s%n  on %.1500s%n"
                .formatted(
                    seed,
                    query.text(),
                    found,
                    expected,
                    way.config,
                    Tunings.describe(way.tuning),
                    creation));
        return;
      }
    }
  }

  /** Null if it fails. */
  private List<String> cyphersRows(RandomQueries.Drawn query, String wording) {
    try {
      return comparable(query, database.rows(wording, PARAMETERS).stream());
    } catch (RuntimeException noAnswer) {
      return null;
    }
  }

  private boolean isRunByDge(RandomQueries.Drawn query) {
    try {
      String plan =
          (String)
              call(
                      "CALL dge.profile($query, $config) YIELD plan RETURN plan",
                      query,
                      Map.of("call", "query", "runs", "dge", "params", PARAMETERS))
                  .get(0)
                  .get("plan");
      plan.lines()
          .filter(line -> line.startsWith("Shortcuts: "))
          .forEach(line -> fired.addAll(List.of(line.split("[:,] ", -1))));
      return !plan.contains("Cypher ran all");
    } catch (RuntimeException failure) {
      // Any other failure is then met again, and reported.
      return !String.valueOf(failure.getMessage()).contains("dge can take nothing");
    }
  }

  private Object ownRows(RandomQueries.Drawn query, Map<String, Object> config) {
    try {
      return comparable(
          query,
          call("CALL dge.query($query, $parameters, $config)", query, config).stream()
              .map(row -> row.get("value")));
    } catch (RuntimeException failure) {
      return failure.toString();
    }
  }

  private List<Map<String, Object>> call(
      String call, RandomQueries.Drawn query, Map<String, Object> config) {
    return database.rows(
        call, Map.of("query", query.text(), "parameters", PARAMETERS, "config", config));
  }

  private static List<String> comparable(RandomQueries.Drawn query, Stream<?> rows) {
    Stream<String> texts = rows.map(row -> text(row, query.hasOneSpelling()));
    return (query.isOrdered() ? texts : texts.sorted()).toList();
  }

  /** Where a group can hold both 1 and 1.0, which of them stands for it is open. */
  public static String text(Object value, boolean tellsFloats) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> entry.getKey() + ": " + text(entry.getValue(), tellsFloats))
          .sorted()
          .toList()
          .toString();
    } else if (value instanceof Iterable<?> members) {
      return StreamSupport.stream(members.spliterator(), false)
          .map(member -> text(member, tellsFloats))
          .toList()
          .toString();
    } else if (value != null && value.getClass().isArray()) {
      return text(
          IntStream.range(0, java.lang.reflect.Array.getLength(value))
              .mapToObj(place -> java.lang.reflect.Array.get(value, place))
              .toList(),
          tellsFloats);
    } else if (value instanceof Entity entity) {
      return entity.getElementId();
    }
    return value instanceof Number number && !tellsFloats
        ? Double.toString(number.doubleValue() + 0.0)
        : String.valueOf(value);
  }
}
