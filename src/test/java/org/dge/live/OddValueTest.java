package org.dge.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.dge.DgeSettings;
import org.dge.support.RestrictedUser;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;

/**
 * One odd value lies a few hops from the given element, in an otherwise clean graph. A search that
 * trusts what it has read so far never comes to it.
 */
class OddValueTest {
  private static final int HOPS = 4;
  private static final String CHAIN = "(a)-[p:T]->(b)-[o:T]->(c)-[q:T]->(d)";
  private static final String PATH = "(a)-[r:T]->{1,4}(d)";

  /** The clean values are from 20 to 23. {@code @} and {@code ^} are a near and a far one. */
  private static final List<String> PAIR_TESTS =
      List.of(
          "^ IS NULL OR @ > 100",
          "NOT ^ IS NOT NULL AND @ > 0",
          "coalesce(^, 0) < @ - 10",
          "@ < ^ AND ^ < $clean + 1",
          "@ <= $clean AND @ < ^ AND ^ < @ + 1",
          "1.0 * @ / ^ <= 2 AND ^ < 5",
          "1.0 * @ / ^ > 100 AND ^ < 5",
          "NOT (@ >= ^) AND NOT (^ >= 5)",
          "^ > 1000 AND @ < ^",
          "^ < @ AND ^ <= 0",
          "^ / 8 > 2.5 AND @ <= ^",
          "^ / 8 < 2.1 AND @ <= ^",
          "^ = 'text' AND @ > 0",
          "@ < ^ AND ^ < @ OR ^ <> ^");

  private static final List<String> PATH_TESTS =
      List.of(
          "reduce(z = 0, e IN r | z + e.w) <= 10",
          "reduce(z = 1.0, e IN r | z * (e.w / 100.0)) >= 0.5",
          "size(r) > 1 AND any(e IN r WHERE e.w IS NULL)",
          "size(r) > 1 AND all(i IN range(1, size(r) - 1) WHERE NOT r[i - 1].w > r[i].w) AND NOT"
              + " last(r).w > 5",
          "all(i IN range(1, size(r) - 1) WHERE r[i - 1].w <= r[i].w) AND r[0].w < last(r).w <"
              + " r[0].w + 1");

  private static final List<Object> ODD_VALUES =
      Arrays.asList(null, -95L, -95.0, 0L, 0.0, -0.0, 20.5, 20L, Double.NaN, "text", 1e9, 1L << 60);

  /** How the calls come by their graph. */
  enum Way {
    NO_SNAPSHOT,
    SNAPSHOT,
    CACHE_OFF,
    RESTRICTED,
    WRITING
  }

  @ParameterizedTest
  @EnumSource
  void aCheckFindsWhatMatchDoes(Way way) {
    try (TestDatabase own =
        way == Way.CACHE_OFF
            ? new TestDatabase(builder -> builder.withConfig(DgeSettings.CACHE_MAX_SIZE, 0L))
            : null) {
      TestDatabase database = own == null ? TestDatabase.empty() : own;
      // So many relationships make reading the surroundings cheaper than a snapshot.
      database.run(
          "CREATE (x:Far {w: 20}), (y:Far {w: 20}), (:Secret) FOREACH (i IN range(1, 6000) | CREATE"
              + " (x)-[:T {w: 20}]->(y))");
      AtomicInteger found = new AtomicInteger();
      Seeds.forEach(16, random -> found.addAndGet(check(database, way, random)));
      assertThat(found).hasValueGreaterThan(8);
    }
  }

  /** Returns how many of the patterns have a match. */
  private static int check(TestDatabase database, Way way, Random random) {
    database.run("MATCH (n:Near) DETACH DELETE n");
    boolean floats = random.nextBoolean();
    boolean onNode = random.nextInt(4) == 0;
    long rise = random.nextInt(3) / 2;
    List<Object> values = new ArrayList<>();
    IntStream.range(0, HOPS)
        .forEach(
            hop -> values.add(floats ? (Object) (20.0 + rise * hop) : (Object) (20L + rise * hop)));
    values.set(
        random.nextInt(4) == 0 ? 1 + random.nextInt(HOPS - 1) : 2,
        ODD_VALUES.get(random.nextInt(ODD_VALUES.size())));
    String given =
        (String)
            database.value(
                "CREATE (:Near {w: $w[0]})-[first:T {w: $w[0]}]->(:Near {w: $w[0]})-[:T {w:"
                    + " $w[1]}]->(:Near {w: $w[1]})-[:T {w: $w[2]}]->(:Near {w: $w[2]})-[:T {w:"
                    + " $w[3]}]->(:Near {w: $w[3]}) RETURN elementId(first)",
                Map.of("w", values));
    List<String> patterns = new ArrayList<>();
    PAIR_TESTS.forEach(
        test ->
            patterns.add(
                CHAIN
                    + " WHERE "
                    + test.replace("@", onNode ? "b.w" : "p.w")
                        .replace("^", onNode ? "d.w" : "q.w")));
    PATH_TESTS.forEach(test -> patterns.add(PATH + " WHERE " + test));
    Map<String, Long> expected = new LinkedHashMap<>();
    for (String pattern : patterns) {
      try {
        expected.put(
            pattern,
            (Long)
                database.value(
                    "MATCH (a)-[first]->() WHERE elementId(first) = $given MATCH "
                        + pattern
                        + " RETURN count(*)",
                    Map.of("given", given, "clean", 20)));
      } catch (QueryExecutionException mistyped) {
        assertThat(values).as(mistyped.getMessage()).containsAnyOf("text", 0L);
      }
    }
    if (way == Way.SNAPSHOT || way == Way.WRITING) {
      database.count("()-[p:T]->(b) WHERE p.w < b.w");
    }
    String start = random.nextBoolean() ? "touching: first" : "bind: {a: startNode(first)}";
    try (Transaction transaction = database.service.beginTx();
        KernelTransaction.Revertable ignored =
            way == Way.RESTRICTED ? RestrictedUser.enter(transaction, "label", false) : null) {
      if (way == Way.WRITING) {
        transaction
            .execute("CREATE (x), (y) FOREACH (i IN range(1, 900) | CREATE (x)-[:T {w: 20}]->(y))")
            .close();
      }
      expected.forEach(
          (pattern, count) -> {
            if (way == Way.NO_SNAPSHOT) {
              database.run("CALL dge.dropSnapshots()");
            }
            assertThat(
                    TestDatabase.only(
                        transaction.execute(
                            "MATCH ()-[first]->() WHERE elementId(first) = $given CALL"
                                + " dge.count($pattern, {params: {clean: 20}, "
                                + start
                                + "}) YIELD count RETURN count",
                            Map.of("given", given, "pattern", pattern))))
                .as("%s on %s, with %s", pattern, values, start)
                .isEqualTo(count);
          });
    }
    if (way == Way.NO_SNAPSHOT) {
      assertThat(database.run("CALL dge.snapshots()")).isEmpty();
    }
    return (int) expected.values().stream().filter(count -> count > 0).count();
  }
}
