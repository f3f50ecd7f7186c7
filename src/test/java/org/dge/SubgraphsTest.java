package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.control.Tuning;
import org.dge.internal.subgraphs.Covering;
import org.dge.support.Case;
import org.dge.support.TestDatabase;
import org.dge.support.Tunings;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class SubgraphsTest {
  /** It only ends a search that would otherwise never end. */
  private static final int TIMEOUT = 20_000;

  private TestDatabase database = TestDatabase.empty();

  @TestFactory
  Stream<DynamicTest> cases() {
    return Case.in("subgraphs").stream().map(one -> dynamicTest(one.name(), () -> check(one)));
  }

  @Test
  void aStarWithMoreMatchesThanCanBeListed() {
    database.run(
        "UNWIND [9, 10, 300] AS k CREATE (h) WITH h, k UNWIND range(1, k) AS i"
            + " CREATE ({id: i})-[:P {day: i % 2}]->(h)");
    String star = joined(10, "(x%1$d)-[p%1$d]->(h)", ", ");
    assertThat(sizes(star, Map.of("by", List.of("h"))))
        .containsExactlyInAnyOrder(List.of(11L, 10L), List.of(301L, 300L));
    assertThat(sizes(star, Map.of("by", "relationships", "induced", true)))
        .containsExactlyInAnyOrder(List.of(11L, 10L), List.of(301L, 300L));
    assertThat(
            sizes(
                star + " WHERE " + joined(10, "p%d.day = p0.day", " AND "),
                Map.of("by", "relationships")))
        .containsExactly(List.of(151L, 150L), List.of(151L, 150L));
    Object last = database.value("MATCH ({id: 300})-[p]->() RETURN elementId(p)", Map.of());
    assertThat(sizes(star, Map.of("touching", last))).containsExactly(List.of(301L, 300L));
  }

  @Test
  void ringsWithMoreMatchesThanCanBeListed() {
    completeGraph();
    assertThat(sizes("(a)-[p]-{3,9}(a)", Map.of())).containsExactly(List.of(40L, 780L));
  }

  @Test
  void aPathWithNoUpperBoundIsListedUntilTheTimeout() {
    completeGraph();
    assertThatThrownBy(() -> sizes("(a)-[*]-(b)", Map.of("timeout", 100)))
        .hasMessageContaining("timeout");
  }

  @Test
  void limitCountsRowsAndDistinctChangesNothing() {
    database.run("UNWIND range(1, 3) AS i CREATE (a)-[:R]->(b)-[:R]->(a), (a)-[:R]->(b)");
    String ring = "(a)-->(b)-->(a)";
    List<Long> whole = List.of(2L, 3L);
    assertThat(sizes(ring, Map.of("limit", 2))).containsExactly(whole, whole);
    assertThat(sizes(ring, Map.of("limit", 0))).isEmpty();
    assertThat(
            sizes(ring, Map.of("distinct", "shape", "allRelationships", false, "BY", List.of("a"))))
        .hasSize(6)
        .containsOnly(whole);
  }

  @Test
  void aWrongByListsTheChoices() {
    Map.<Object, String>of(
            "hub",
            "`by` is",
            7,
            "`by` is",
            List.of(true),
            "`by` has",
            List.of("hib"),
            "Did you mean `hub`?",
            List.of("p"),
            "which is a list")
        .forEach(
            (by, problem) ->
                assertThatThrownBy(() -> sizes("(hub)-[p]->{1,2}(x)", Map.of("by", by)))
                    .hasMessageContaining(problem)
                    .hasMessageNotContaining("this call. dge cannot")
                    .hasMessageContaining(
                        "'nodes', 'relationships', or a list of node variables from ['hub', 'x']"));
    assertThatThrownBy(() -> sizes("(a)", Map.of("shard", Map.of("index", 0, "of", 2))))
        .hasMessageContaining("takes no `shard`");
  }

  @Test
  void anErrorOnAMatchFailsTheCall() {
    database.run("CREATE (h) WITH h UNWIND range(199, 0, -1) AS i CREATE (h)-[:P {n: i}]->()");
    String star = joined(5, "(h)-[p%1$d WHERE 200 / p%1$d.n > 0]->()", ", ");
    assertThatThrownBy(() -> sizes(star, Map.of())).hasMessageContaining("by zero");
  }

  private void check(Case one) {
    database = TestDatabase.empty();
    database.run(one.graph());
    Map<String, Object> config = new HashMap<>(one.config());
    if (one.graph().contains("new: true")) {
      config.put(
          "touching",
          database.value("MATCH ()-[r {new: true}]->() RETURN collect(elementId(r))", Map.of()));
    }
    for (Tuning tuning :
        List.of(
            Tuning.DEFAULT,
            Tuning.DEFAULT,
            Tunings.FORCED,
            Tunings.FORCED.without(Covering.TWIN_LISTS))) {
      assertThat(tuning.during(() -> sizes(one.pattern(), config)))
          .containsExactlyInAnyOrderElementsOf(one.sizes());
    }
  }

  private void completeGraph() {
    database.run("UNWIND range(1, 40) AS i CREATE ({id: i})");
    database.run("MATCH (a), (b) WHERE a.id < b.id CREATE (a)-[:R]->(b)");
  }

  private static String joined(int count, String form, String separator) {
    return IntStream.range(0, count)
        .mapToObj(form::formatted)
        .collect(Collectors.joining(separator));
  }

  private List<Object> sizes(Object pattern, Map<String, ?> options) {
    Map<String, Object> config = new HashMap<>(options);
    config.putIfAbsent("timeout", TIMEOUT);
    return database
        .run(
            "CALL dge.subgraphs($pattern, $config) YIELD nodes, relationships"
                + " RETURN [size(nodes), size(relationships)] AS sizes",
            TestDatabase.arguments(pattern, config))
        .stream()
        .map(row -> row.get("sizes"))
        .toList();
  }
}
