package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.support.GraphFile;
import org.dge.support.SharedData;
import org.dge.support.SharedData.Case;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The paper's queries on the paper's graphs, through the procedures. */
class BenchmarkQueriesTest {
  private static final Map<String, TestDatabase> LOADED = new HashMap<>();

  @AfterAll
  static void stop() {
    LOADED.values().forEach(TestDatabase::close);
    LOADED.clear();
  }

  @BeforeEach
  void needData() {
    SharedData.assumePresent();
  }

  @ParameterizedTest
  @CsvSource({"yeast, 50157", "hprd, 3012"})
  void dgeeReproducesThePaper(String graph, double papersSearchNodes) {
    TestDatabase database = load(graph);
    List<Case> cases = SharedData.cases(graph);
    long searchNodes = 0;
    for (Case one : cases) {
      searchNodes += (Long) check(database, one, "dgee").get("searchNodes");
      check(database, one, "adaptive");
    }
    assertThat(cases).hasSize(1800);
    assertThat((double) searchNodes / cases.size())
        .isCloseTo(papersSearchNodes, withinPercentage(2));
  }

  /** The benchmark's `queries` suite checks all of these; a test has time for a part. */
  @ParameterizedTest
  @CsvSource({"human, 5", "wordnet, 50"})
  void theAdaptiveSearchIsRightOnTheHarderGraphs(String graph, int step) {
    TestDatabase database = load(graph);
    SharedData.cases(graph).stream()
        .filter(one -> one.number() % step == 0)
        .forEach(one -> check(database, one, "adaptive"));
  }

  @ParameterizedTest
  @CsvSource({"yeast, 16, 4", "wordnet, 8, 25"})
  void countsEqualThePublishedOnes(String graph, int mostNodes, int step) {
    TestDatabase database = load(graph);
    List<Case> cases =
        SharedData.cases(graph).stream()
            .filter(
                one ->
                    one.number() % step == 0
                        && one.exact() != null
                        && one.query().labels().length <= mostNodes)
            .toList();
    assertThat(cases).anyMatch(one -> one.exact() > 10 * SharedData.CAP);
    for (Case one : cases) {
      long count =
          database.count(
              one.query().toPattern(), Map.of("concurrency", 1 + one.number() / step % 2));
      assertThat(count).as(one.name()).isEqualTo(one.exact());
    }
  }

  private static Map<String, Object> check(TestDatabase database, Case one, String search) {
    Map<String, Object> config = Map.of("limit", SharedData.CAP, "search", search);
    Map<String, Object> profile = database.profile(one.query().toPattern(), config);
    long candidates =
        ((Map<?, ?>) profile.get("candidates"))
            .values().stream().mapToLong(size -> (Long) size).sum();
    assertThat(candidates).as("candidates of %s", one.name()).isEqualTo(one.candidates());
    assertThat(profile.get("count")).as("matches of %s", one.name()).isEqualTo(one.capped());
    if (search.equals("adaptive")) {
      assertThat(database.count(one.query().toPattern(), config))
          .as("count of %s", one.name())
          .isEqualTo(one.capped());
    }
    return profile;
  }

  private static TestDatabase load(String graph) {
    return LOADED.computeIfAbsent(
        graph,
        unused -> {
          TestDatabase database = new TestDatabase();
          GraphFile.read(SharedData.graphFile(graph)).loadInto(database.service);
          return database;
        });
  }
}
