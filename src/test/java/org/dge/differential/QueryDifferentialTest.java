package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.Stream;
import org.dge.internal.control.Shortcut;
import org.dge.internal.query.rewrite.Rewriting;
import org.dge.internal.query.step.Joining;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;

/** {@code dge.query} against the server's own Cypher, on random queries. */
class QueryDifferentialTest {
  @Test
  void wholeQueriesGiveCyphersRowsAndUseEveryShortcut() {
    QueryComparison comparison = new QueryComparison(TestDatabase.empty()::run, false, 2);
    comparison.run(Seeds.of(20));
    assertThat(comparison.fired())
        .containsAll(
            Stream.<Shortcut[]>of(Rewriting.values(), Joining.values())
                .flatMap(Arrays::stream)
                .map(Shortcut::name)
                .toList());
  }
}
