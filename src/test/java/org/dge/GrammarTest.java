package org.dge;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.dge.support.ServerSyntax;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;

/** {@code VersionsIT} asks the same of the current server. */
class GrammarTest {
  @Test
  void everyClassAndFieldIsKnownOrDeclined() throws IOException {
    assertThat(ServerSyntax.undecidedClassesAndFields(System.getProperty("java.class.path")))
        .isEmpty();
  }

  @Test
  void everyFunctionIsKnownOrDeclined() {
    List<Map<String, Object>> shown =
        TestDatabase.empty().run("SHOW BUILT IN FUNCTIONS YIELD name");
    assertThat(shown).isNotEmpty();
    assertThat(ServerSyntax.undecidedFunctions(shown.stream().map(row -> (String) row.get("name"))))
        .isEmpty();
  }
}
