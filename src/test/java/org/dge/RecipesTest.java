package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dge.support.CypherScript;
import org.dge.support.CypherScript.Statement;
import org.dge.support.SharedData;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.neo4j.configuration.GraphDatabaseSettings;

/** Every recipe and every Cypher example in the docs gives the rows written under it. */
class RecipesTest {
  private static final Pattern EXAMPLE = Pattern.compile("```cypher\n(.*?)```", Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\(([^):#]+)[)#]");
  private static final String DATABASE_ID = ":[0-9a-f-]{36}:";
  private static final Path WORM = Path.of("cypher", "motifs", "worm.cypher");

  private static TestDatabase database;

  @BeforeAll
  static void loadTheSampleGraph() {
    database = new TestDatabase();
    CypherScript.read(CypherScript.SAMPLE_GRAPH)
        .forEach(statement -> database.run(statement.text()));
  }

  @AfterAll
  static void stop() {
    database.close();
  }

  @TestFactory
  Stream<DynamicTest> recipes() throws IOException {
    return files("cypher", ".cypher").stream()
        .filter(file -> !file.equals(CypherScript.SAMPLE_GRAPH) && !file.equals(WORM))
        .flatMap(file -> CypherScript.read(file).stream().map(statement -> test(file, statement)));
  }

  @TestFactory
  List<DynamicTest> docs() throws IOException {
    List<Path> pages = new ArrayList<>(files("docs", ".md"));
    pages.add(Path.of("README.md"));
    List<DynamicTest> tests = new ArrayList<>();
    for (Path page : pages) {
      EXAMPLE
          .matcher(Files.readString(page))
          .results()
          .flatMap(example -> CypherScript.parse(example.group(1).lines().toList()).stream())
          .forEach(statement -> tests.add(test(page, statement)));
    }
    assertThat(tests).isNotEmpty();
    return tests;
  }

  @Test
  void thePageOfRecipesListsEach() throws IOException {
    assertThat(linked(Path.of("cypher", "README.md"))).containsAll(files("cypher", ".cypher"));
  }

  @Test
  void everyLinkLeadsToAFile() throws IOException {
    List<Path> pages = new ArrayList<>(List.of(Path.of("README.md")));
    for (String folder : List.of("docs", "cypher", "examples")) {
      pages.addAll(files(folder, ".md"));
    }
    for (Path page : pages) {
      assertThat(linked(page)).as(page.toString()).allMatch(Files::exists);
    }
  }

  private static List<Path> linked(Path page) throws IOException {
    return LINK.matcher(Files.readString(page))
        .results()
        .map(link -> page.resolveSibling(link.group(1)).normalize())
        .toList();
  }

  @Test
  void theWormsCensus() {
    SharedData.assumePresent();
    Path data = SharedData.FOLDER.resolve("celegans").toAbsolutePath().normalize();
    try (TestDatabase worm =
        new TestDatabase(
            builder -> builder.withConfig(GraphDatabaseSettings.load_csv_file_url_root, data))) {
      CypherScript.read(WORM)
          .forEach(
              statement ->
                  assertThat(rows(worm, statement.text()))
                      .isNotEmpty()
                      .isEqualTo(statement.rows()));
    }
  }

  private static DynamicTest test(Path file, Statement statement) {
    return dynamicTest(
        file.toString(),
        () ->
            assertThat(rows(database, statement.text()))
                .as(file.toString())
                .isNotEmpty()
                .isEqualTo(statement.rows()));
  }

  private static List<String> rows(TestDatabase on, String query) {
    return on.service.executeTransactionally(
        query,
        Map.of(),
        result ->
            result.stream()
                .map(
                    row ->
                        result.columns().stream()
                            .map(column -> String.valueOf(row.get(column)))
                            .collect(Collectors.joining(" | "))
                            .replaceAll(DATABASE_ID, ":…:"))
                .toList());
  }

  private static List<Path> files(String folder, String ending) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(folder))) {
      return files.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }
}
