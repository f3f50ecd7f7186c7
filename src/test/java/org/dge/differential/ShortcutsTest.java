package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.dge.internal.control.Tuning;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.dge.support.Tunings;
import org.junit.jupiter.api.Test;

/**
 * Every shortcut, on and off and from every start, against {@code optimize: false}, on graphs too
 * large for MATCH.
 */
class ShortcutsTest {
  private static final int PATTERNS_PER_GRAPH = 25;
  private static final int TUNINGS = 3;
  private static final List<Integer> SIZES = List.of(15, 30, 30, 60, 120, 400, 2500);
  private static final List<Map<String, Object>> OPTIONS =
      List.of(
          Map.of(),
          Map.of(),
          Map.of(),
          Map.of("allRelationships", true),
          Map.of("allRelationships", true),
          Map.of("induced", true),
          Map.of("distinct", true));

  /**
   * The rows, as their number and a sum over their nodes that no order changes. Which of its
   * symmetric matches stands for a class is open.
   */
  private static final String ROWS =
      """
      CALL dge.match($pattern, $config) YIELD paths
      WITH nodes(paths.p) AS along
      WITH [i IN range(0, size(along) - 1) WHERE NOT along[i] IN along[..i] | along[i]] AS path,
        CASE WHEN $config.distinct THEN 1 ELSE 31 END AS factor
      RETURN [count(*), sum(reduce(h = 0, n IN path | (h * factor + id(n) + 1) % 1000003))]
      """;

  private TestDatabase database;

  @Test
  void noShortcutChangesAnAnswer() {
    List<String> differences = new ArrayList<>();
    int withMatches = 0;
    int[] seeds = Seeds.of(21).toArray();
    for (int seed : seeds) {
      Random random = Seeds.random(seed);
      RandomMoney draw = new RandomMoney(random);
      database = TestDatabase.empty();
      database.run("CALL dge.dropSnapshots()");
      database.run(RandomMoney.CREATE, draw.graph(SIZES.get(seed % SIZES.size())));
      for (int i = 0; i < PATTERNS_PER_GRAPH && differences.size() < 5; i++) {
        String pattern = draw.pattern();
        Map<String, Object> usual = OPTIONS.get(random.nextInt(OPTIONS.size()));
        Map<String, Object> options =
            random.nextInt(3) > 0
                ? usual
                : with(usual, "touching", arrive(draw.arrivals(), random.nextInt(4) == 0));
        List<Tuning> tunings =
            Stream.concat(
                    Stream.of(Tuning.DEFAULT, Tunings.FORCED),
                    Stream.generate(() -> Tunings.draw(random)).limit(TUNINGS))
                .toList();
        Object rows = plainRows(pattern, options);
        Object ends = rows == null ? null : ends(pattern, with(options, "optimize", false));
        if (rows instanceof List<?> expected) {
          withMatches += expected.get(0).equals(0L) ? 0 : 1;
          for (int turn = 0; turn < tunings.size(); turn++) {
            Map<String, Object> config = with(options, "concurrency", 1 + (turn + i) % 3 / 2);
            List<Object> found = tunings.get(turn).during(() -> answers(pattern, config));
            List<Object> right = List.of(expected, expected.get(0), expected.get(0), ends);
            Tuning tuning = tunings.get(turn);
            if (!found.equals(right)) {
              differences.add(
                  "seed %d: %s for %s: %s %s, %s, but right without any one of %s"
                      .formatted(
                          seed,
                          found,
                          expected,
                          pattern,
                          config,
                          Tunings.describe(tuning),
                          Tunings.ALL.stream()
                              .filter(
                                  one ->
                                      right.equals(
                                          tuning
                                              .without(one)
                                              .during(() -> answers(pattern, config))))
                              .toList()));
            }
          }
        }
      }
    }
    assertThat(differences).isEmpty();
    assertThat(withMatches).isGreaterThan(Seeds.floor(seeds.length * PATTERNS_PER_GRAPH / 3));
  }

  @Test
  void everyShortcutSaysWhenItIsSound() {
    assertThat(Tunings.ALL)
        .allSatisfy(shortcut -> assertThat(shortcut.soundWhen()).containsIgnoringCase("sound"));
  }

  /** The element ids of some new relationships, or of their ends. */
  private Object arrive(Map<String, Object> links, boolean ends) {
    return database.value(
        RandomMoney.ADD + "RETURN collect(elementId(" + (ends ? "b" : "r") + "))", links);
  }

  private List<Object> answers(String pattern, Map<String, Object> config) {
    Map<String, Object> arguments = TestDatabase.arguments(pattern, config);
    try {
      long count = database.count(pattern, config);
      // Under `distinct`, a match counts for each node that a symmetry could put in the variable.
      return List.of(
          database.value(ROWS, arguments),
          count,
          config.containsKey("distinct")
              ? count
              : database.value(
                  "CALL dge.countBy($pattern, 'n0', $config) YIELD count RETURN sum(count)",
                  arguments),
          ends(pattern, with(config, "limit", 1)));
    } catch (RuntimeException failure) {
      throw new AssertionError(arguments + ", " + Tunings.describe(Tuning.current()), failure);
    }
  }

  /** The nodes that the second variable takes, for which one witness each is enough. */
  private Object ends(String pattern, Map<String, Object> config) {
    return !pattern.contains("(n1")
        ? 0
        : database.value(
            "CALL dge.countBy($pattern, 'n1', $config) YIELD nodes RETURN [count(*),"
                + " sum(id(nodes.n1))]",
            TestDatabase.arguments(pattern, config));
  }

  /** Null if they are too many, or too hard to find. */
  private Object plainRows(String pattern, Map<String, Object> options) {
    Map<String, Object> plain = with(options, "optimize", false);
    try {
      long most = 20_000;
      return database.count(pattern, with(with(plain, "limit", most), "timeout", 150)) == most
          ? null
          : database.value(ROWS, TestDatabase.arguments(pattern, plain));
    } catch (RuntimeException failure) {
      assertThat(failure).as(pattern).hasMessageContaining("timeout");
      return null;
    }
  }

  private static Map<String, Object> with(Map<String, Object> options, String key, Object value) {
    Map<String, Object> all = new HashMap<>(options);
    all.put(key, value);
    return all;
  }
}
