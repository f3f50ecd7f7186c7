package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.dge.internal.control.Tuning;
import org.dge.internal.expression.compile.Evaluation;
import org.dge.internal.planner.Planning;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.dge.support.Tunings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.QueryExecutionException;

/**
 * Conditions on views of lists and on folds keep Cypher's meaning, and raise no error of their own.
 */
class FoldsDifferentialTest {
  private static final int PATTERNS = 48;

  /** Cypher is slow to plan, so each pattern is tried on several graphs. */
  private static final int GRAPHS = 8;

  private static final long FAILS = -1;
  private static final List<Tuning> TUNINGS =
      List.of(Tuning.DEFAULT, Tuning.DEFAULT.without(Planning.WORDINGS, Evaluation.LOST_STATES));

  private record Drawn(String path, String condition) {
    String pattern() {
      return path + " WHERE " + condition;
    }
  }

  @Test
  void aRestatedFoldHasTheMatchesOfTheWrittenOne() {
    List<String> differences = new ArrayList<>();
    long withMatches = 0;
    int[] seeds = Seeds.of(1).toArray();
    for (int seed : seeds) {
      RandomFolds folds = new RandomFolds(Seeds.random(seed));
      List<Drawn> patterns =
          Stream.generate(() -> new Drawn(folds.path(), folds.condition()))
              .limit(PATTERNS)
              .toList();
      for (int graph = 0; graph < GRAPHS; graph++) {
        TestDatabase database = TestDatabase.empty();
        database.run("CALL dge.dropSnapshots()");
        database.run(folds.graph());
        for (Drawn drawn : patterns) {
          long expected = orFails(() -> expected(drawn, database));
          withMatches += expected > 0 ? 1 : 0;
          for (Tuning tuning : expected == FAILS ? List.<Tuning>of() : TUNINGS) {
            long found = tuning.during(() -> orFails(() -> found(drawn, database)));
            if (found != expected) {
              differences.add(
                  "seed %d, graph %d, %s: %d for %d: %s"
                      .formatted(
                          seed, graph, Tunings.describe(tuning), found, expected, drawn.pattern()));
            }
          }
        }
      }
    }
    assertThat(differences).isEmpty();
    assertThat(withMatches).isGreaterThan(Seeds.floor(seeds.length * PATTERNS * GRAPHS / 4));
  }

  @Test
  void foldsThatDifferInTheSignOfAZeroStayApart() {
    TestDatabase database = TestDatabase.empty();
    database.run("CREATE ()-[:T {n: -0.0}]->()-[:T {n: 0.0}]->()");
    String fold = "reduce(s = true, x IN p | s AND x.n <= %s)";
    Drawn drawn =
        new Drawn(
            "path = (a)-[p]->{1,2}(b)", fold.formatted("0.0") + " <> " + fold.formatted("-0.0"));
    assertThat(found(drawn, database)).isPositive().isEqualTo(expected(drawn, database));
  }

  /** Cypher gives it back from {@code abs} and from a division by -1, with no error. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "reduce(s = 0, x IN p | CASE WHEN x.n = -1 THEN abs(s) ELSE abs(x.n) END) < 0",
        "reduce(s = 1, x IN p | CASE WHEN x.n = -1 THEN s ELSE x.n / -1 END) < 0",
        "reduce(s = 0, x IN p | s + x.n / -1) < 1",
        "reduce(s = 0, x IN p | s + abs(x.n)) < 1",
        "reduce(s = 0, x IN p | s + 1 * abs(x.n)) < 1"
      })
  void theLeastIntegerStaysNegative(String condition) {
    TestDatabase database = TestDatabase.empty();
    database.run("CALL dge.dropSnapshots()");
    database.run(
        "CREATE ()-[:T {n: -1}]->()-[:T {n: -2}]->()-[:T {n: $least}]->()-[:T {n: -2}]->()",
        Map.of("least", Long.MIN_VALUE));
    database.count("()-[p]->() WHERE p.n < 0");
    Drawn drawn = new Drawn("path = (a)-[p]->{1,4}(b)", condition);
    assertThat(found(drawn, database)).isPositive().isEqualTo(expected(drawn, database));
  }

  private static long found(Drawn drawn, TestDatabase database) {
    return database.count(drawn.pattern(), Map.of("allRelationships", true));
  }

  /** Neo4j 5.26 has no {@code allReduce}. */
  private static long expected(Drawn drawn, TestDatabase database) {
    return drawn.condition.contains("allReduce")
        ? database.count(drawn.pattern(), Map.of("allRelationships", true, "optimize", false))
        : database.number(
            """
            MATCH %s WHERE all(n IN nodes(path) WHERE single(m IN nodes(path) WHERE m = n))
            RETURN count(CASE WHEN %s THEN 1 END)
            """
                .formatted(drawn.path, drawn.condition));
  }

  private static long orFails(LongSupplier count) {
    try {
      return count.getAsLong();
    } catch (QueryExecutionException failure) {
      return FAILS;
    }
  }
}
