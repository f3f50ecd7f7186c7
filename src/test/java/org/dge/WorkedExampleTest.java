package org.dge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.dge.support.Examples;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;

class WorkedExampleTest {
  @Test
  void itFindsEveryPlantedShapeAndPrintsWhatItsPageShows() throws Exception {
    try (TestDatabase database = new TestDatabase()) {
      Process example =
          Examples.program(database.neo4j, "examples/laundering/Laundering.java")
              .redirectErrorStream(true)
              .start();
      String output = new String(example.getInputStream().readAllBytes(), UTF_8);
      assertThat(example.waitFor()).as(output).isZero();
      List<String> lines = output.lines().toList();
      assertThat(lines)
          .filteredOn(line -> line.contains(" 5 of 5 planted shapes found"))
          .hasSize(8);
      assertThat(Path.of("examples", "laundering", "README.md"))
          .content()
          .contains(String.join("\n", lines));
      assertThat(database.run(lines.get(lines.indexOf("To draw the rings in Browser:") + 1)))
          .hasSize(5);
    }
  }
}
