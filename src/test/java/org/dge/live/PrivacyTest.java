package org.dge.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.internal.kernel.api.security.PermissionState;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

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
    restricted(hidden, boosted, compare);
    assertThat(PATTERNS.stream().map(database::count)).isEqualTo(everything);
    restricted(hidden, boosted, compare);
  }

  @ParameterizedTest
  @CsvSource({"label, false", "type, true"})
  void profilesSuggestionsAndTheCacheRevealNothing(String hidden, boolean boosted) {
    String pattern = hidden.equals("label") ? "(a:Secret)" : "(a)-[:SPIES]->(b)";
    String name = hidden.equals("label") ? "Secret" : "SPIES";
    database.count(pattern);
    restricted(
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
      restricted(
          hidden,
          false,
          transaction ->
              assertThat(counts.apply(transaction))
                  .containsOnly(hidden.equals("property") ? 0L : 2L));
    }
  }

  private void restricted(String hidden, boolean boosted, Consumer<Transaction> work) {
    try (Transaction transaction = database.service.beginTx()) {
      KernelTransaction kernel = ((InternalTransaction) transaction).kernelTransaction();
      try (KernelTransaction.Revertable ignored =
          kernel.overrideWith(
              kernel.securityContext().withMode(hiding(hidden, boosted, kernel.tokenRead())))) {
        work.accept(transaction);
      }
    }
  }

  /** Community Edition has no roles, so this stands in for one that is denied something. */
  private static AccessMode hiding(String hidden, boolean boosted, TokenRead tokens) {
    int label = hidden.equals("label") ? tokens.nodeLabel("Secret") : -2;
    int type = hidden.equals("type") ? tokens.relationshipType("SPIES") : -2;
    int key = hidden.equals("property") ? tokens.propertyKey("pin") : -2;
    return (AccessMode)
        Proxy.newProxyInstance(
            AccessMode.class.getClassLoader(),
            new Class<?>[] {AccessMode.class},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "allowsTraverseAllLabels", "allowsTraverseAllNodesWithLabel" -> label < 0;
                  case "disallowsTraverseLabel" -> arguments[0].equals(label);
                  case "allowsTraverseNode" ->
                      Arrays.stream((int[]) arguments[0]).noneMatch(own -> own == label);
                  case "allowsTraverseNodeWithPropertyRules" ->
                      Arrays.stream((int[]) arguments[1]).noneMatch(own -> own == label);
                  case "allowsTraverseAllRelTypes" -> type < 0;
                  case "allowsTraverseRelType" ->
                      type < 0 || !(arguments[0].equals(type) || arguments[0].equals(-1));
                  case "disallowsTraverseRelType" -> arguments[0].equals(type);
                  case "allowsReadPropertyAllLabels" -> !arguments[0].equals(key);
                  case "allowsReadNodeProperty" -> !arguments[1].equals(key);
                  case "shouldBoostProcedure" ->
                      boosted ? PermissionState.EXPLICIT_GRANT : PermissionState.NOT_GRANTED;
                  default -> method.invoke(AccessMode.Static.FULL, arguments);
                });
  }
}
