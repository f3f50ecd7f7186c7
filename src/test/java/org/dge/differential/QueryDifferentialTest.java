package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dge.internal.control.Shortcut;
import org.dge.internal.query.rewrite.Rewriting;
import org.dge.internal.query.step.Joining;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Result;

/** {@code dge.query} against the server's own Cypher, on random queries. */
class QueryDifferentialTest {
  private static final int MOST_ROWS = 1_000_000;

  @Test
  void wholeQueriesGiveCyphersRowsAndUseEveryShortcut() {
    GraphDatabaseService service = TestDatabase.empty().service;
    QueryComparison comparison =
        new QueryComparison(
            (query, parameters) ->
                service.executeTransactionally(query, parameters, QueryDifferentialTest::rows),
            false,
            2);
    comparison.run(Seeds.of(20));
    assertThat(comparison.fired())
        .containsAll(
            Stream.<Shortcut[]>of(Rewriting.values(), Joining.values())
                .flatMap(Arrays::stream)
                .map(Shortcut::name)
                .toList());
  }

  /** A few drawn queries have more rows than the heap can hold. They count as having no answer. */
  private static List<Map<String, Object>> rows(Result result) {
    List<Map<String, Object>> rows = result.stream().limit(MOST_ROWS + 1).toList();
    if (rows.size() > MOST_ROWS) {
      throw new IllegalStateException("Too many rows");
    }
    return rows;
  }
}
