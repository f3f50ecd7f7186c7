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

  @TestFactory
  Stream<DynamicTest> cases() {
    // The time to tile a grid depends on the order of its ids, which other tests' deletions mix.
    TestDatabase database = new TestDatabase();
    return Case.all().stream()
        .map(one -> dynamicTest(one.name(), () -> check(one, database)))
        .onClose(database::close);
  }

  private static void check(Case one, TestDatabase database) {
    database.clear();
    database.run(one.graph());
    database.run("CALL dge.dropSnapshots()");
    for (Map<String, ?> more : WAYS) {
      Map<String, Object> config = new HashMap<>(one.config());
      config.putAll(more);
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
