package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.dge.support.Tunings;
import org.junit.jupiter.api.Test;

/** The top rows by a sum against Cypher's, on graphs large enough to search from their extremes. */
class TopRowsTest {
  private static final int NODES = 60;
  private static final String CREATE =
      """
      UNWIND $nodes AS w CREATE (n {w: w}) WITH collect(n) AS nodes
      UNWIND $links AS link WITH link, nodes[link[0]] AS a, nodes[link[1]] AS b
      CREATE (a)-[:T {w: link[2]}]->(b)
      """;
  private static final List<String> SUMS =
      List.of(
          "(a)-[p]->(b)-[q]->(c) WITH p.w + q.w",
          "(a)-[p]->(b)-[q]->(c)-[r]->(a) WITH p.w + 3 * q.w + 0.5 * r.w + 7",
          "(a)-[p]->(b)<-[q]-(c) WHERE p.w < q.w WITH p.w",
          "(a)-->(b)-->(c) WITH a.w + b.w + c.w",
          "(a)-[r]->{1,3}(b) WITH reduce(s = 0, x IN r | s + x.w)");
  private static final List<Function<Random, Object>> VALUES =
      List.of(
          random -> random.nextLong(1000),
          random -> random.nextLong(12) - 20,
          random -> random.nextGaussian(),
          random -> random.nextInt(100) == 0 ? null : Math.exp(3 * random.nextGaussian()));

  @Test
  void theTopRowsAreCyphers() {
    for (int seed : Seeds.of(16).toArray()) {
      Random random = Seeds.random(seed);
      TestDatabase database = TestDatabase.empty();
      Supplier<Object> value = () -> VALUES.get(seed % VALUES.size()).apply(random);
      database.run(
          CREATE,
          Map.of(
              "nodes", Stream.generate(value).limit(NODES).toList(),
              "links",
                  Stream.generate(
                          () ->
                              Arrays.asList(
                                  random.nextInt(NODES), random.nextInt(NODES), value.get()))
                      .limit(3 * NODES)
                      .toList()));
      for (String sum : SUMS) {
        for (String order : List.of("", " DESC")) {
          String query = "MATCH " + sum + " AS v RETURN v ORDER BY v" + order + " LIMIT $k";
          Map<String, Object> parameters = Map.of("k", 1 + random.nextInt(25));
          assertThat(
                  Tunings.FORCED.during(
                      () ->
                          database.run(
                              "CALL dge.query($query, $params, {runs: 'dge'}) YIELD value RETURN"
                                  + " value.v AS v",
                              Map.of("query", query, "params", parameters))))
              .as("seed %d: %s %s", seed, query, parameters)
              .isEqualTo(database.run(query, parameters));
        }
      }
    }
  }
}
