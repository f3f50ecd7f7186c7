package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.control.Tuning;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.dge.support.Tunings;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Entity;

/** {@code dge.query} against the server's own Cypher, with its shortcuts switched at random. */
public class QueryDifferentialTest {
  private static final int QUERIES_PER_GRAPH = 25;

  /** Runs queries in an embedded database or on a server. */
  public interface Database {
    List<Map<String, Object>> rows(String query, Map<String, Object> parameters);
  }

  @Test
  void wholeQueriesGiveCyphersRows() {
    TestDatabase database = TestDatabase.empty();
    compare(Seeds.of(8), database::run, true);
  }

  /** The switches of shortcuts reach only a database in this JVM. */
  public static void compare(IntStream seeds, Database database, boolean switches) {
    List<String> differences = new ArrayList<>();
    int[] comparedAndFull = {0, 0};
    seeds
        .takeWhile(seed -> differences.size() < 5)
        .forEach(
            seed -> {
              Random random = Seeds.random(seed);
              RandomQueries draw = new RandomQueries(random);
              database.rows("MATCH (n) DETACH DELETE n", Map.of());
              database.rows(draw.graph(), Map.of());
              for (int i = 0; i < QUERIES_PER_GRAPH; i++) {
                RandomQueries.Drawn query = draw.query();
                List<Tuning> tunings =
                    List.of(Tuning.DEFAULT, Tunings.FORCED, Tunings.draw(random));
                List<?> expected = cyphersRows(query, database);
                comparedAndFull[0]++;
                comparedAndFull[1] += expected == null || expected.isEmpty() ? 0 : 1;
                for (int turn = 0; expected != null && turn < tunings.size(); turn++) {
                  Map<String, Object> config =
                      Map.of(
                          "runs",
                          "dge",
                          "concurrency",
                          1 + (turn + i) % 2,
                          "optimize",
                          switches || turn < 2);
                  Object found = tunings.get(turn).during(() -> ownRows(query, config, database));
                  if (!expected.equals(found)) {
                    differences.add(
                        "seed %d: %s gave %s for %s with %s, %s"
                            .formatted(
                                seed,
                                query.text(),
                                found,
                                expected,
                                config,
                                Tunings.describe(tunings.get(turn))));
                    break;
                  }
                }
              }
            });
    assertThat(differences).isEmpty();
    assertThat(comparedAndFull[1]).isGreaterThan(comparedAndFull[0] / 3);
  }

  /** Null if Cypher refuses the query, which then has no answer. */
  private static List<?> cyphersRows(RandomQueries.Drawn query, Database database) {
    try {
      return comparable(query, database.rows(query.text(), Map.of("one", 1)).stream());
    } catch (RuntimeException refusal) {
      return null;
    }
  }

  private static Object ownRows(
      RandomQueries.Drawn query, Map<String, Object> config, Database database) {
    try {
      return comparable(
          query,
          database
              .rows(
                  "CALL dge.query($query, {one: 1}, $config)",
                  Map.of("query", query.text(), "config", config))
              .stream()
              .map(row -> row.get("value")));
    } catch (RuntimeException failure) {
      return failure.toString();
    }
  }

  private static List<String> comparable(RandomQueries.Drawn query, Stream<?> rows) {
    Stream<String> texts = rows.map(QueryDifferentialTest::text);
    return (query.isOrdered() ? texts : texts.sorted()).toList();
  }

  /** Which of 1 and 1.0 stands for their group is open. */
  private static String text(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> entry.getKey() + ": " + text(entry.getValue()))
          .sorted()
          .toList()
          .toString();
    }
    if (value instanceof long[] numbers) {
      return Arrays.toString(numbers);
    }
    if (value instanceof Entity entity) {
      return entity.getElementId();
    }
    return value instanceof Number number
        ? Double.toString(number.doubleValue() + 0.0)
        : String.valueOf(value);
  }
}
