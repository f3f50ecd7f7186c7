package org.dge.benchmark;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.support.TestDatabase;

/**
 * How evenly eight shards divide a search. Each runs alone, so this is the time that eight machines
 * would take.
 */
final class ShardSuite {
  private static final int SHARDS = 8;

  private ShardSuite() {}

  static void run(Arguments arguments) throws Exception {
    Measure.header("Search", "Rows", "Whole, ms", "Slowest shard, ms", "Percent");
    try (TestDatabase database = Tables.open("payments", arguments)) {
      for (Asked question :
          List.of(
              Asked.read("conditions").get(0),
              Asked.read("conditions").get(2),
              Asked.read("conditions").get(3),
              Asked.read("rings").get(0))) {
        compare(database, question.name(), question.pattern(), question.config());
      }
      compare(
          database,
          "rings of any length, each keeping a cut, by shape",
          Asked.read("rings").get(2).pattern(),
          Map.of("distinct", "shape"));
      compare(
          database,
          "rings of up to four payments, by shape",
          "(a:Account)-[:PAID*2..4]->(a)",
          Map.of("distinct", "shape"));
      compare(
          database,
          "rings of five through the busiest account",
          "(a:Account {id:"
              + " 17611})-[:PAID]->(b)-[:PAID]->(c)-[:PAID]->(d)-[:PAID]->(e)-[:PAID]->(a)",
          Map.of());
      compare(
          database,
          "rings of up to six through it",
          "(a:Account {id: 17611})-[:PAID*2..6]->(a)",
          Map.of());
    }
    try (TestDatabase database = Tables.open("enron", arguments)) {
      compare(
          database, "triangles in the mail graph", "(a)--(b)--(c)--(a)", Map.of("distinct", true));
      compare(
          database,
          "its induced rings of four",
          "(a)--(b)--(c)--(d)--(a)",
          Map.of("distinct", true, "induced", true));
    }
  }

  private static void compare(
      TestDatabase database, String name, String pattern, Map<String, Object> config) {
    long rows = Asked.match(database, pattern, config);
    double whole = Measure.typicalUnlessSlow(() -> Asked.match(database, pattern, config));
    double slowest = 0;
    long sum = 0;
    for (int index = 0; index < SHARDS; index++) {
      Map<String, Object> part = new HashMap<>(config);
      part.put("shard", Map.of("index", index, "of", SHARDS));
      sum += Asked.match(database, pattern, part);
      slowest =
          Math.max(slowest, Measure.medianMillis(3, () -> Asked.match(database, pattern, part)));
    }
    Measure.expect(sum, rows, name);
    Measure.row(name, rows, whole, slowest, 100 * slowest / whole);
  }
}
