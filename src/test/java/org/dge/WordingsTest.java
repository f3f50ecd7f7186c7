package org.dge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However a question on time is worded, it has the same rows and is answered by seeks. */
class WordingsTest {
  private static final String RING = "(a)-[p:R]->(b)-[q:R]->(c)-[r:R]->(d)-[s:R]->(a) WHERE ";
  private static final String PATH = "(a)-[p:R]->{4}(a) WHERE ";

  private static TestDatabase database;
  private static long rings;

  @BeforeAll
  static void fill() {
    database = TestDatabase.empty();
    database.run(
        """
        UNWIND range(0, 29) AS i CREATE (n:N) WITH collect(n) AS nodes
        UNWIND range(0, 599) AS i
        WITH i, nodes[i % 30] AS a, nodes[(i * i * i + i / 30) % 997 % 30] AS b,
             date('2026-01-01') + duration({days: i * i % 101}) AS on
        CREATE (a)-[:R {on: on, text: toString(on), k: toFloat(on.ordinalDay),
                        at: localdatetime({date: on, hour: i % 24})}]->(b)
        """);
    // A column that has held other tests' values knows less about its own.
    database.run("CALL dge.dropSnapshots()");
    rings =
        database.number(
            "MATCH "
                + RING
                + "p.on < q.on < r.on < s.on AND NOT a IN [b, c, d] AND NOT b IN [c, d] AND c <> d"
                + " RETURN count(DISTINCT [a, b, c, d])");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        RING + "p.on < q.on < r.on < s.on",
        RING + "NOT (p.on >= q.on OR q.on >= r.on OR r.on >= s.on)",
        RING + "date(p.text) < date(q.text) < date(r.text) < date(s.text)",
        RING + "datetime(p.text) < datetime(q.text) < datetime(r.text) < datetime(s.text)",
        RING + "q.k / p.k - 1 > 0 AND 100 * (1 - q.k / r.k) > 0 AND (s.k - r.k) / r.k > 0",
        RING + "date(p.at) < date(q.at) < date(r.at) < date(s.at)",
        RING + "p.on.ordinalDay < q.on.ordinalDay < r.on.ordinalDay < s.on.ordinalDay",
        RING
            + "all(x IN [p, q] WHERE x.on < r.on) AND none(x IN [q] WHERE x.on <= p.on) AND r.on <"
            + " s.on",
        RING + "reduce(k = 0, x IN [p, q, r, s] | CASE WHEN k < x.k THEN x.k END) > 0",
        PATH
            + "reduce(s = {ok: true, last: null}, x IN p | {ok: s.ok AND (s.last IS NULL OR s.last"
            + " < x.on), last: x.on}).ok",
        PATH + "reduce(s = [true, 0], x IN p | [s[0] AND s[1] < x.k, x.k])[0]",
        PATH + "reduce(ok = true, i IN range(1, size(p) - 1) | ok AND p[i - 1].on < p[i].on)",
        PATH
            + "NOT reduce(bad = false, i IN range(0, size(p) - 2) | bad OR p[i].on >= p[i + 1].on)",
        PATH
            + "reduce(n = 0, i IN range(1, size(p) - 1) | n + CASE WHEN p[i - 1].on >= p[i].on THEN"
            + " 1 ELSE 0 END) = 0",
        PATH + "reduce(s = head(p), x IN tail(p) | CASE WHEN s.on < x.on THEN x END) IS NOT NULL",
        PATH
            + "reduce(s = p[0].k, x IN p[1..] | CASE WHEN s = -1 THEN -1 WHEN s < x.k THEN x.k ELSE"
            + " -1 END) > 0",
        PATH + "reduce(s = 999, x IN reverse(p) | CASE WHEN x.k < s THEN x.k ELSE -1 END) <> -1",
        PATH
            + "reduce(s = null, x IN p | CASE WHEN s IS NULL OR s < x.on THEN x.on ELSE 'late' END)"
            + " <> 'late'",
        PATH + "allReduce(s = 0, x IN p | CASE WHEN s < x.k THEN x.k ELSE -1 END, s >= 0)",
        PATH + "all(gap IN [i IN range(1, size(p) - 1) | p[i].k - p[i - 1].k] WHERE gap > 0)",
        PATH + "all(i IN range(1, size(p) - 1) WHERE p[-i - 1].on < p[-i].on)",
        PATH + "all(i IN range(0, size(p) - 2) WHERE p[i].on < tail(p)[i].on)",
        PATH + "size([i IN range(1, size(p) - 1) WHERE p[i - 1].on < p[i].on]) = size(p) - 1",
        PATH
            + "all(days IN [[x IN p | x.on]] WHERE all(i IN range(1, size(days) - 1) WHERE days[i -"
            + " 1] < days[i]))",
        PATH + "NOT false IN [i IN range(0, size(p) - 2) | p[i].on < p[i + 1].on]",
        PATH
            + "reduce(n = 1, i IN range(1, size(p) - 1) | CASE WHEN p[i - 1].on < p[i].on THEN n +"
            + " 1 ELSE n END) = size(p)",
        PATH + "reduce(s = 0, x IN p | CASE s < x.k WHEN true THEN x.k END) IS NOT NULL",
        PATH + "[i IN range(1, size(p) - 1) WHERE NOT p[i - 1].on < p[i].on] = []",
        PATH
            + "all(two IN [i IN range(1, size(p) - 1) | [p[i - 1], p[i]]] WHERE two[0].on <"
            + " two[1].on)",
        PATH + "none(i IN range(1, size(p) - 1) WHERE p[i].on <= p[i - 1].on)",
        PATH + "size([i IN range(1, size(p) - 1) WHERE p[i - 1].on >= p[i].on]) = 0",
        PATH + "all(i IN range(0, size(p) - 1) WHERE i = 0 OR p[i - 1].on < p[i].on)",
        PATH + "all(i IN range(1, size(p) - 1) WHERE [x IN p | x.on][i - 1] < [x IN p | x.on][i])",
        PATH + "reduce(s = 0, x IN p | CASE WHEN s < x.k THEN x.k ELSE 999 END) <> 999",
        PATH
            + "reduce(s = head([x IN p | x.k]), k IN tail([x IN p | x.k]) | CASE WHEN s < k THEN k"
            + " ELSE 999 END) <> 999",
        PATH
            + "allReduce(s = {}, r IN p | {last: s.now, now: r.on}, s.last IS NULL OR s.last <"
            + " s.now)",
        PATH
            + "allReduce(s = {ok: true}, r IN p | {last: r, ok: s.ok AND (s.last IS NULL OR"
            + " s.last.on < r.on)}, s.ok)",
        PATH
            + "allReduce(s = date('2000-01-01'), r IN p | CASE WHEN s < r.on THEN r.on END, s IS"
            + " NOT NULL)"
      })
  void everyWordingSeeks(String pattern) {
    Map<String, Object> profile = database.profile(pattern, Map.of());
    assertThat((Long) profile.get("count")).isPositive().isEqualTo(rings);
    assertThat(profile.get("conditions").toString())
        .contains("runs=seek")
        .doesNotContain("whole matches");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "reduce(top = 0, x IN p | CASE WHEN x.k > top THEN x.k ELSE top END) <= 60",
        "reduce(low = 999, x IN p | CASE WHEN x.k >= low THEN low ELSE x.k END) > 30",
        "reduce(n = 0, x IN p | CASE WHEN x.k > 50 THEN n + 1 ELSE n END) < 2",
        "reduce(s = 0, x IN p | s + abs(x.k - 50)) < 60",
        "reduce(budget = 150, x IN p | budget - x.k) >= 10"
      })
  void aStateThatOnlyMovesOneWayEndsAPathEarly(String condition) {
    database.count("()-[p:R]->() WHERE p.k > 0");
    Map<String, Object> profile = database.profile(PATH + condition, Map.of());
    assertThat((Long) profile.get("count"))
        .isPositive()
        .isEqualTo(database.count(PATH + condition, Map.of("optimize", false)));
    assertThat(profile.get("conditions").toString()).doesNotContain("whole matches");
  }
}
