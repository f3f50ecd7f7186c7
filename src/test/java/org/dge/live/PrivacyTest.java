package org.dge.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dge.support.RestrictedUser;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Transaction;

/** A restricted caller learns what its own MATCH shows, whoever filled the cache. */
class PrivacyTest {
  private static final List<String> PATTERNS =
      List.of(
          "(a)",
          "(a:Secret)",
          "(a)-->(b)",
          "(a)-[:SPIES]->(b)",
          "(a:Open)-->(b)-->(c)",
          "(a {pin: 1})",
          "(a)-[r]->(b) WHERE a.pin < b.pin",
          "(a:Open), (b:Open) WHERE a <> b AND NOT (a)-->(b)",
          "(a) WHERE COUNT { (a)--() } > 1",
          "(a) WHERE size(keys(a)) = 1",
          "(a)-->(b)-->(c) WHERE coalesce(a.pin, b.pin, c.pin) > 0");

  private TestDatabase database;

  @BeforeEach
  void fill() {
    database = TestDatabase.empty();
    database.run(
        "CREATE (a:Open {pin: 1})-[:KNOWS]->(b:Open {pin:"
            + " 2})-[:KNOWS]->(s:Secret)-[:KNOWS]->(c:Open), (b)-[:SPIES]->(c),"
            + " (c)-[:KNOWS]->(:Open:Secret)");
    database.run("CALL dge.dropSnapshots()");
  }

  @ParameterizedTest
  @CsvSource({
    "label, false",
    "type, false",
    "property, false",
    "label, true",
    "type, true",
    "property, true"
  })
  void countsEqualTheCallersOwnMatchBeforeAndAfterTheCacheIsFilled(String hidden, boolean boosted) {
    List<Long> everything =
        PATTERNS.stream()
            .map(pattern -> database.number("MATCH " + pattern + " RETURN count(*)"))
            .toList();
    Consumer<Transaction> compare =
        transaction ->
            assertThat(
                    PATTERNS.stream()
                        .map(pattern -> TestDatabase.count(transaction, pattern))
                        .toList())
                .isEqualTo(
                    PATTERNS.stream()
                        .map(
                            pattern ->
                                TestDatabase.only(
                                    transaction.execute(
                                        "MATCH " + pattern + " RETURN size(collect(a))")))
                        .toList())
                .isEqualTo(
                    PATTERNS.stream()
                        .map(
                            pattern ->
                                transaction
                                    .execute("CALL dge.match($pattern)", Map.of("pattern", pattern))
                                    .stream()
                                    .count())
                        .toList())
                .isNotEqualTo(everything);
    RestrictedUser.run(database, hidden, boosted, compare);
    assertThat(PATTERNS.stream().map(database::count)).isEqualTo(everything);
    RestrictedUser.run(database, hidden, boosted, compare);
  }

  @ParameterizedTest
  @CsvSource({"label, false", "type, true"})
  void profilesSuggestionsAndTheCacheRevealNothing(String hidden, boolean boosted) {
    String pattern = hidden.equals("label") ? "(a:Secret)" : "(a)-[:SPIES]->(b)";
    String name = hidden.equals("label") ? "Secret" : "SPIES";
    database.count(pattern);
    RestrictedUser.run(
        database,
        hidden,
        boosted,
        transaction -> {
          Map<String, Object> real =
              transaction.execute("CALL dge.profile($pattern)", Map.of("pattern", pattern)).next();
          Map<String, Object> unreal =
              transaction
                  .execute(
                      "CALL dge.profile($pattern)",
                      Map.of("pattern", pattern.replace(name, name + "x")))
                  .next();
          assertThat(unreal.get("note"))
              .isEqualTo(real.get("note").toString().replace(name, name + "x"));
          assertThat(unreal.get("note").toString()).doesNotContain("`" + name + "`");
          assertThat(real)
              .containsEntry("snapshot", "built")
              .containsEntry("candidates", unreal.get("candidates"));
          assertThat(transaction.execute("CALL dge.snapshots()").stream()).isEmpty();
          assertThat(TestDatabase.only(transaction.execute("CALL dge.dropSnapshots()")))
              .isEqualTo(0L);
        });
    assertThat(database.run("CALL dge.snapshots()")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"label", "type", "property"})
  void keptPlansAndWholeQueriesCarryNoOtherCallersView(String hidden) {
    String match = "(a)-[r]->(b) WHERE a.pin > 0";
    Object all = database.value("MATCH ()-[r]->() RETURN collect(elementId(r))", Map.of());
    Function<Transaction, List<Object>> counts =
        transaction ->
            Stream.of(
                    "MATCH " + match + " RETURN size(collect(a))",
                    "CALL dge.count($match, {touching: $all})",
                    "CALL dge.query('MATCH ' + $match + ' RETURN count(*) AS n', {}, {runs: 'dge'})"
                        + " YIELD value RETURN value.n",
                    "CALL dge.query('MATCH ' + $match + ' RETURN count(*) AS n') YIELD value RETURN"
                        + " value.n")
                .map(
                    query ->
                        TestDatabase.only(
                            transaction.execute(query, Map.of("match", match, "all", all))))
                .toList();
    for (int round = 0; round < 2; round++) {
      try (Transaction transaction = database.service.beginTx()) {
        assertThat(counts.apply(transaction)).containsOnly(3L);
      }
      RestrictedUser.run(
          database,
          hidden,
          false,
          transaction ->
              assertThat(counts.apply(transaction))
                  .containsOnly(hidden.equals("property") ? 0L : 2L));
    }
  }
}
