package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dge.support.Case;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Small graphs with known answers: with just their own options, twice, and under every search. */
class CasesTest {
  /** The first call fills the caches that the second uses. */
  private static final List<Map<String, ?>> WAYS =
      List.of(
          Map.of(),
          Map.of(),
          Map.of("search", "adaptive"),
          Map.of("search", "dgee"),
          Map.of("search", "failingSets"));

  /**
   * Earlier deletions mix the ids, and the paper's searches can take minutes in a bad order. A
   * graph that is open to that must sort its nodes by id, as the grid does.
   */
  private static final int TIMEOUT = 30_000;

  @TestFactory
  Stream<DynamicTest> cases() {
    return Case.all().stream().map(one -> dynamicTest(one.name(), () -> check(one)));
  }

  private static void check(Case one) {
    TestDatabase database = TestDatabase.empty();
    database.run(one.graph());
    database.run("CALL dge.dropSnapshots()");
    for (Map<String, ?> more : WAYS) {
      Map<String, Object> config = new HashMap<>(one.config());
      config.putAll(more);
      config.putIfAbsent("timeout", TIMEOUT);
      if (one.error() == null) {
        assertThat(database.match(one.pattern(), config)).as(one.name()).hasSize(one.rows());
        assertThat(database.count(one.pattern(), config))
            .as(one.name())
            .isEqualTo((long) one.rows());
        assertThat(database.profile(one.pattern(), config))
            .as(one.name())
            .containsEntry("count", (long) one.rows());
      } else {
        assertThatThrownBy(() -> database.match(one.pattern(), config))
            .message()
            .containsIgnoringCase(one.error());
        assertThatThrownBy(() -> database.count(one.pattern(), config))
            .message()
            .containsIgnoringCase(one.error());
      }
    }
  }
}
