package org.dge.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.dge.support.CypherScript;
import org.junit.jupiter.api.Test;

class ShardsIT {
  private static final String RING = "(a)-[:PAID]-(b)-[:PAID]-(c)-[:PAID]-(d)-[:PAID]-(a)";

  @Test
  void partsFromTwoCopiesOfAStoreAreDisjointAndAddUp() throws Exception {
    try (ServerProcess first = new ServerProcess(ServerProcess.LTS);
        ServerProcess second = new ServerProcess(ServerProcess.LTS)) {
      first.start();
      CypherScript.read(CypherScript.SAMPLE_GRAPH)
          .forEach(statement -> first.run(statement.text()));
      first.stop();
      FileUtils.copyDirectory(
          first.home.resolve("data").toFile(), second.home.resolve("data").toFile());
      first.start();
      second.start();

      for (boolean distinct : new boolean[] {false, true}) {
        List<Object> even =
            rings(first, Map.of("distinct", distinct, "shard", Map.of("index", 0, "of", 2)));
        List<Object> odd =
            rings(
                second,
                Map.of(
                    "distinct", distinct, "shard", Map.of("index", 1, "of", 2), "search", "dgee"));
        assertThat(List.of(even.size(), odd.size())).doesNotContain(0);
        List<Object> both = new ArrayList<>(even);
        both.addAll(odd);
        List<Object> whole = rings(first, Map.of("distinct", distinct));
        assertThat(both.stream().sorted().toList())
            .doesNotHaveDuplicates()
            .isEqualTo(whole.stream().sorted().toList());
      }
    }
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
}
