package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;

/**
 * The spellings that are restated before a search keep their meaning, near misses and untidy values
 * included.
 */
class SpellingsTest {
  private static final int PATTERNS_PER_GRAPH = 80;
  private static final List<String> PATHS =
      List.of(
          "(a)-[p]->{1,3}(b)",
          "(a)-[p:T]->{2,4}(a)",
          "(a)-[p]-{0,2}(b)",
          "(a)-[p]->{3}(b)",
          "(a)<-[q]-(b)-[p]->{1,2}(c)");

  /**
   * Each word in capitals is filled in anew wherever it stands, but for MARK, which mostly stays
   * the same.
   */
  private static final List<String> FORMS =
      List.of(
          "reduce(s = FIRST, x IN p | CASE WHEN s ORDER x.KEY THEN x.t ELSE MARK END) TEST MARK",
          "reduce(s = FIRST, x IN p | CASE WHEN s ORDER x.t THEN MARK ELSE x.t END) TEST MARK",
          "reduce(s = FIRST, x IN p | CASE WHEN s IS NULL THEN null WHEN s ORDER x.KEY THEN x.KEY"
              + " END) IS NOT NULL",
          "reduce(s = FIRST, v IN [x IN p | x.KEY] | CASE WHEN s ORDER v THEN v ELSE MARK END) TEST"
              + " MARK",
          "all(i IN range(SMALL, size(p) - SMALL) WHERE [x IN p | x.KEY][i - 1] ORDER [y IN p |"
              + " y.KEY][i])",
          "all(i IN range(SMALL, size(p) - 1) WHERE i TEST SMALL OR p[i - 1].KEY ORDER p[i].t)",
          "all(i IN range(0, size(p) - 1) WHERE i TEST size(p) - SMALL OR p[i].t ORDER p[i +"
              + " 1].KEY)",
          "all(i IN range(0, size(p) - 1) WHERE CASE WHEN i TEST SMALL THEN true ELSE p[i - 1].t"
              + " ORDER p[i].t END)",
          "none(i IN range(0, size(p) - 1) WHERE i TEST SMALL AND p[i - 1].KEY ORDER p[i].KEY)",
          "size([i IN range(1, size(p) - 1) WHERE p[i - 1].KEY ORDER p[i].t]) TEST SMALL",
          "size([x IN p WHERE x.KEY ORDER 5]) TEST size(p)",
          "reduce(s = FIRST, x IN reverse(p) | CASE WHEN s = MARK THEN s WHEN s ORDER x.t THEN x.t"
              + " ELSE MARK END) TEST MARK",
          "reduce(ok = true, i IN range(SMALL, size(p) - 1) | ok AND p[i - 1].KEY ORDER p[i].KEY)",
          "reduce(n = 0, x IN tail(p) | n + CASE WHEN x.KEY ORDER 7 THEN 1 ELSE 0 END) TEST SMALL",
          "reduce(s = FIRST, x IN p | CASE WHEN s ORDER x.KEY THEN x.KEY ELSE s END) ORDER 7",
          "reduce(s = 15, x IN p | s - x.KEY) ORDER SMALL",
          "allReduce(s = FIRST, x IN p | CASE WHEN s ORDER x.t THEN x.t ELSE MARK END, s TEST"
              + " MARK)",
          "isEmpty([x IN p WHERE x.KEY ORDER 3])",
          "[x IN p WHERE x.KEY ORDER 9] = []",
          "last([x IN p | x.KEY]) - head([x IN p | coalesce(x.t, 1)]) ORDER 2",
          "all(v IN [x IN p | x.KEY + 1] WHERE v ORDER 6)",
          "reduce(s = 1.0, v IN [x IN p | x.w] | s * v) ORDER 0.2");

  private static final Map<String, List<String>> WORDS =
      Map.of(
          "FIRST", List.of("-1", "-1", "0", "7", "99", "null"),
          "MARK", List.of("99", "99", "15", "-5", "7"),
          "ORDER", List.of("<", "<", "<=", ">", ">="),
          "TEST", List.of("=", "<>", "<>", "<", ">", "<="),
          "KEY", List.of("t", "t", "t", "m"),
          "SMALL", List.of("0", "1", "1", "2"));

  @Test
  void aRestatedConditionGivesTheCountOfTheWrittenOne() {
    List<String> differences = new ArrayList<>();
    long withMatches = 0;
    int[] seeds = Seeds.of(20).toArray();
    for (int seed : seeds) {
      Random random = Seeds.random(seed);
      TestDatabase database = TestDatabase.empty();
      database.run("CALL dge.dropSnapshots()");
      database.run(RandomMoney.CREATE, new RandomMoney(random).graph(30));
      for (int i = 0; i < PATTERNS_PER_GRAPH; i++) {
        String pattern =
            pick(PATHS, random)
                + " WHERE "
                + (random.nextInt(8) == 0 ? "NOT " : "")
                + fill(pick(FORMS, random), random);
        boolean everyChoice = random.nextBoolean();
        long expected =
            database.count(pattern, Map.of("allRelationships", everyChoice, "optimize", false));
        long found = database.count(pattern, Map.of("allRelationships", everyChoice));
        withMatches += Long.signum(expected);
        if (found != expected) {
          differences.add("seed %d: %d for %d: %s".formatted(seed, found, expected, pattern));
        }
      }
    }
    assertThat(differences).isEmpty();
    assertThat(withMatches).isGreaterThan(seeds.length * PATTERNS_PER_GRAPH / 3);
  }

  private static String fill(String form, Random random) {
    String text =
        random.nextInt(6) == 0 ? form : form.replace("MARK", pick(WORDS.get("MARK"), random));
    return Pattern.compile(String.join("|", WORDS.keySet()))
        .matcher(text)
        .replaceAll(word -> pick(WORDS.get(word.group()), random));
  }

  private static String pick(List<String> options, Random random) {
    return options.get(random.nextInt(options.size()));
  }
}
