package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.dge.support.TestDatabase;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every form of comparison on every two values, at a hub where seeks and derived columns pay. */
class BoundsDifferentialTest {
  private static final int SPOKES = 64;
  private static final List<String> POSITIVE = each("% + 1");
  private static final List<List<String>> NUMBERS = new ArrayList<>(Forms.KINDS);
  private static final List<List<String>> TIMES = new ArrayList<>(Forms.TIMES);

  static {
    NUMBERS.add(POSITIVE);
    NUMBERS.add(each("% / 10.0"));
    NUMBERS.add(each("% - 30"));
    TIMES.add(each("date('2023-12-25') + duration({days: 3 * % / 2})"));
    TIMES.add(each("datetime('2026-01-29T23:00[Europe/Berlin]') + duration({hours: 37 * %})"));
  }

  static IntStream graphs() {
    return IntStream.range(0, NUMBERS.size());
  }

  @ParameterizedTest
  @MethodSource("graphs")
  void noBoundLosesAPair(int graph) {
    Random random = new Random(graph);
    List<String> numbers = NUMBERS.get(graph);
    List<String> times = TIMES.get(graph % TIMES.size());
    StringJoiner spokes = new StringJoiner(", ", "UNWIND [", "] AS spoke");
    for (int i = 0; i < 2 * SPOKES; i++) {
      spokes.add(
          "[%b, {n: %s, t: %s, k: %s}]"
              .formatted(
                  i < SPOKES,
                  numbers.get(random.nextInt(numbers.size())),
                  times.get(random.nextInt(times.size())),
                  i % 17 == 0 ? "'3'" : times.get(random.nextInt(times.size()))));
    }
    TestDatabase database = TestDatabase.empty();
    database.run(
        "CREATE (hub {n: 1}) WITH hub "
            + spokes
            + " CREATE (end) WITH spoke, CASE WHEN spoke[0] THEN [end, hub] ELSE [hub, end] END AS"
            + " ends WITH spoke, ends[0] AS a, ends[1] AS b CREATE (a)-[r:R]->(b) SET r ="
            + " spoke[1]");
    database.run("CALL dge.dropSnapshots()");
    int sought = 0;
    List<String> forms = new ArrayList<>(Forms.PAIRS);
    if (numbers.equals(POSITIVE)) {
      forms.addAll(List.of("0.5 <= toFloat(#.n) / @.n < 2", "#.n / @.n = 1"));
    }
    for (String form : forms) {
      String pattern = "(a)-[p]->(n0)-[q]->(b) WHERE " + Forms.fill(form, "p", "q");
      if (!form.contains("keys")) {
        Map<String, Object> profile = database.profile(pattern, Map.of());
        assertThat(profile.get("count"))
            .as(form)
            .isEqualTo(database.number("MATCH " + pattern + " RETURN count(*)"));
        sought += profile.get("conditions").toString().contains("runs=seek") ? 1 : 0;
      }
    }
    assertThat(sought).isGreaterThan(Forms.PAIRS.size() / 4);
  }

  private static List<String> each(String form) {
    return IntStream.range(0, SPOKES).mapToObj(i -> form.replace("%", String.valueOf(i))).toList();
  }
}
