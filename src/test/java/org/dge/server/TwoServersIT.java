package org.dge.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.dge.support.CypherScript;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Shards, alone and in the Spark example, on two servers with copies of one store. */
class TwoServersIT {
  private static final String RING = "(a)-[:PAID]-(b)-[:PAID]-(c)-[:PAID]-(d)-[:PAID]-(a)";
  private static final String PATTERN =
      "(a:Account)-[p:PAID*3..7]->(a) WHERE a.name <> 'it\\'s \\\\u0041' // LIMIT 1";

  private static ServerProcess first;
  private static ServerProcess second;

  @BeforeAll
  static void start() throws Exception {
    first = new ServerProcess(ServerProcess.LTS);
    second = new ServerProcess(ServerProcess.LTS);
    first.start();
    CypherScript.read(CypherScript.SAMPLE_GRAPH).forEach(statement -> first.run(statement.text()));
    first.stop();
    FileUtils.copyDirectory(
        first.home.resolve("data").toFile(), second.home.resolve("data").toFile());
    first.start();
    second.start();
  }

  @AfterAll
  static void stop() {
    first.close();
    second.close();
  }

  @Test
  void partsFromTwoCopiesOfAStoreAreDisjointAndAddUp() {
    for (boolean distinct : new boolean[] {false, true}) {
      List<Object> even =
          rings(first, Map.of("distinct", distinct, "shard", Map.of("index", 0, "of", 2)));
      List<Object> odd =
          rings(
              second,
              Map.of("distinct", distinct, "shard", Map.of("index", 1, "of", 2), "search", "dgee"));
      assertThat(List.of(even.size(), odd.size())).doesNotContain(0);
      List<Object> both = new ArrayList<>(even);
      both.addAll(odd);
      List<Object> whole = rings(first, Map.of("distinct", distinct));
      assertThat(both.stream().sorted().toList())
          .doesNotHaveDuplicates()
          .isEqualTo(whole.stream().sorted().toList());
    }
  }

  @Test
  void shardsGiveTheRowsOfOneCallOrNothing(@TempDir Path folder) throws Exception {
    FileUtils.copyDirectory(
        Path.of("examples", "spark").toFile(),
        folder.toFile(),
        file -> !file.getName().equals("target"));
    List<String> expected =
        first
            .run(
                "CALL dge.match($pattern) YIELD mapping RETURN [mapping.a] + mapping.p",
                Map.of("pattern", PATTERN))
            .stream()
            .map(row -> row.get(0).asList().toString())
            .sorted()
            .toList();

    try (FaultyLink breaking = new FaultyLink(second, () -> false)) {
      assertThat(run(folder, "whole", first.uri, breaking.uri()))
          .contains("Wrote " + expected.size() + " matches");
      assertThat(breaking.happened).isTrue();
    }
    assertThat(read(folder.resolve("whole")).equals(expected)).isTrue();

    try (FaultyLink writing =
        new FaultyLink(second, () -> second.run("CREATE (:Account)").isEmpty())) {
      assertThatThrownBy(() -> run(folder, "changed", writing.uri()))
          .hasMessageContaining("The database changed while the job ran");
    }
    assertThatThrownBy(() -> run(folder, "changed", first.uri, second.uri))
        .hasMessageContaining("different states");
    assertThat(folder).isDirectoryNotContaining("glob:**/changed*");
  }

  private static List<Object> rings(ServerProcess server, Map<String, Object> config) {
    return server
        .run(
            "CALL dge.match($ring, $config) YIELD mapping AS m RETURN m.a + m.b + m.c + m.d",
            Map.of("ring", RING, "config", config))
        .stream()
        .map(row -> row.get(0).asObject())
        .toList();
  }

  private static String run(Path folder, String output, String... servers) throws Exception {
    Files.write(
        folder.resolve("job.properties"),
        List.of(
            "pattern = " + PATTERN.replace("\\", "\\\\"),
            "servers = " + String.join(",", servers),
            "shards = 4",
            "output = " + output));
    return Tools.maven(folder, "compile", "exec:exec");
  }

  private static List<String> read(Path parquet) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement();
        ResultSet result =
            statement.executeQuery(
                "SELECT '[' || array_to_string(nodes['a'] || nodes['p'], ', ') || ']' FROM '"
                    + parquet
                    + "/*.parquet'")) {
      while (result.next()) {
        rows.add(result.getString(1));
      }
    }
    return rows.stream().sorted().toList();
  }
}
