package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;

/** No bound that is derived from a condition loses a match. */
class TiedPathsTest {
  private static final int PATTERNS_PER_GRAPH = 100;

  @Test
  void parallelChoicesStayApartAcrossASecondStart() {
    TestDatabase database = TestDatabase.empty();
    database.run(TiedPaths.CREATE, new TiedPaths(Seeds.random(22_000_579)).graph());
    database.run("CALL dge.dropSnapshots()");
    String pattern =
        "(a)-[r]->(a)-[:T]->{0,2}(b)-[p:T]-{2,3}(:S) WHERE 0.5 * r.t <= last(p).t AND all(x IN p"
            + " WHERE r.t <= x.t AND x.t = r.t) AND none(i IN range(1, size(p) - 1) WHERE p[i -"
            + " 1].t < p[i].t)";
    assertThat(database.count(pattern, Map.of("allRelationships", true))).isEqualTo(1);
  }

  @Test
  void aConditionGivesTheSameCountAsOneThatHidesItsBounds() {
    List<String> differences = new ArrayList<>();
    long[] withMatches = {0};
    Seeds.of(50)
        .forEach(
            seed -> {
              TestDatabase database = TestDatabase.empty();
              TiedPaths draw = new TiedPaths(Seeds.random(seed));
              database.run(TiedPaths.CREATE, draw.graph());
              database.run("CALL dge.dropSnapshots()");
              for (int i = 0; i < PATTERNS_PER_GRAPH; i++) {
                TiedPaths.Drawn pattern = draw.pattern();
                Map<String, ?> config = i % 4 == 0 ? Map.of("allRelationships", true) : Map.of();
                long found = database.count(pattern.text(), config);
                long expected = database.count(pattern.opaque(), config);
                withMatches[0] += Long.signum(expected);
                if (found != expected) {
                  differences.add(
                      "seed %d: %d for %d: %s %s"
                          .formatted(seed, found, expected, pattern.text(), config));
                }
              }
            });
    assertThat(differences).isEmpty();
    assertThat(withMatches[0]).isGreaterThan(Seeds.of(50).count() * PATTERNS_PER_GRAPH / 5);
  }
}
