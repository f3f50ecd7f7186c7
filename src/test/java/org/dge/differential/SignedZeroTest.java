package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dge.internal.control.Tuning;
import org.dge.support.TestDatabase;
import org.dge.support.Tunings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In Cypher, -0.0 equals 0.0 and is also below it. A column's keys cannot tell the two apart. */
class SignedZeroTest {
  private static final List<String> ORDERS = List.of("<", "<=", "=", "<>", ">=", ">");

  private static final List<Tuning> TUNINGS =
      List.of(Tuning.DEFAULT, Tunings.FORCED, new Tuning(false, Set.of(), true, 0));

  private final TestDatabase database = TestDatabase.empty();

  @BeforeEach
  void fill() {
    database.run(
        """
        CREATE (hub) WITH hub UNWIND [0.0, -0.0, 0, 1.5, -0.0, -1.5, 0.0] AS n
        CREATE ()-[:T {n: n}]->(hub)-[:U {n: n}]->({n: n})
        """);
  }

  @Test
  void comparisonsAreCyphers() {
    for (String order : ORDERS) {
      for (String other : List.of("0", "0.0", "-0.0", "p.n")) {
        for (String negation : List.of("", "NOT ")) {
          String pattern =
              "()-[p:T]->()-[q:U]->() WHERE %sq.n %s %s".formatted(negation, order, other);
          long expected = database.number("MATCH " + pattern + " RETURN count(*)");
          for (Tuning tuning : TUNINGS) {
            assertThat(tuning.during(() -> database.count(pattern)))
                .as(pattern)
                .isEqualTo(expected);
          }
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "()-[p:T]->()-[q:U]->() RETURN count(DISTINCT q.n) AS v",
        "()-[p:T]->()-[q:U]->(c) WITH p.n AS k, c.n AS l, count(*) AS n RETURN n AS v ORDER BY v",
        "()-[p:T]->()-[q:U]->() WHERE abs(q.n) < 1 RETURN toString(min(q.n)) + (1.0 /"
            + " toFloat(max(q.n))) AS v",
        "()-[p:T]->()-[q:U]->() WITH q.n AS n ORDER BY n LIMIT 21 RETURN toString(n) AS v",
        "()-[p:T]->()-[q:U]->() WITH q.n AS n ORDER BY n DESC LIMIT 28 RETURN 1.0 / toFloat(n) AS"
            + " v",
        "(a)-[r]->+(b) WHERE all(i IN range(1, size(r) - 1) WHERE r[i - 1].n < r[i].n) WITH"
            + " DISTINCT a, b RETURN count(*) AS v",
        "(a)-[r]->+(b) WHERE all(i IN range(1, size(r) - 1) WHERE r[i - 1].n <= r[i].n) WITH"
            + " DISTINCT a, b RETURN count(*) AS v",
        "(a)-[r]->+(b) WHERE a.n IS NULL AND reduce(s = -9, x IN r | CASE WHEN s < x.n THEN x.n"
            + " ELSE 9 END) <> 9 RETURN count(*) AS v"
      })
  void wholeQueriesAreCyphers(String match) {
    String query = "MATCH " + match;
    for (Tuning tuning : TUNINGS) {
      assertThat(
              tuning.during(
                  () ->
                      database.run(
                          "CALL dge.query($query, {}, {runs: 'dge'}) YIELD value RETURN value.v AS"
                              + " v",
                          Map.of("query", query))))
          .isEqualTo(database.run(query));
    }
  }
}
