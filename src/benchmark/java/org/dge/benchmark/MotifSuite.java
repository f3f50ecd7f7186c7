package org.dge.benchmark;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.dge.support.TestDatabase;

/** Motif counts, censuses and counts for each node, against the programs that are made for them. */
final class MotifSuite {
  private static final List<String> SIZES = List.of("", "", "", "three", "four", "five");

  private MotifSuite() {}

  static void run(Arguments arguments) throws Exception {
    Measure.header("Count", "dge, ms", "Two threads", "Peer", "Peer, ms");
    for (String graph : arguments.graphs(List.of("enron", "epinions", "messages"))) {
      CountingPeers peers = new CountingPeers(graph, arguments);
      try (TestDatabase database = Tables.open(graph, arguments)) {
        if (graph.equals("enron")) {
          undirected(database, peers);
          forEachNode(database, peers.orca());
        } else {
          int size = graph.equals("epinions") ? 3 : 4;
          census(database, graph, size, true, "igraph", peers.igraph(size));
        }
      }
    }
  }

  private static void undirected(TestDatabase database, CountingPeers peers) throws IOException {
    Map<String, Double> times = new HashMap<>();
    for (Asked motif : Asked.read("motifs")) {
      boolean clique = motif.peer().equals("cliques");
      row(
          motif.name(),
          threads ->
              Measure.expect(
                  database.count(motif.pattern(), motif.with("concurrency", threads)),
                  motif.count(),
                  motif.name()),
          clique ? "Pivoter" : "ESCAPE",
          times.computeIfAbsent(
              motif.peer(), peer -> clique ? peers.pivoter() : peers.escape(peer)));
    }
    for (int size = 3; size <= 5; size++) {
      census(database, "enron", size, false, "ESCAPE", times.get(SIZES.get(size)));
    }
  }

  private static void census(
      TestDatabase database,
      String graph,
      int size,
      boolean directed,
      String peer,
      double peerMillis)
      throws IOException {
    List<Asked> known =
        Asked.read("census").stream()
            .filter(one -> one.graph().equals(graph) && one.size() == size)
            .toList();
    String name =
        (directed ? "directed census of " : "census of ") + SIZES.get(size) + ", " + graph;
    row(
        name,
        threads -> {
          Object counts =
              database.value(
                  "CALL dge.census($size, $config) YIELD count WITH count ORDER BY count RETURN"
                      + " collect(count)",
                  Map.of(
                      "size",
                      size,
                      "config",
                      Map.of("directed", directed, "concurrency", threads)));
          known.forEach(one -> Measure.expect(counts, one.counts(), name));
        },
        peer,
        peerMillis);
  }

  private static void forEachNode(TestDatabase database, double orca) {
    for (boolean induced : new boolean[] {true, false}) {
      double slowest = 0;
      for (Map<String, Object> shape :
          database.run(
              "UNWIND [3, 4] AS size CALL dge.census(size) YIELD pattern RETURN size, pattern")) {
        for (String variable :
            List.of("a", "b", "c", "d").subList(0, ((Long) shape.get("size")).intValue())) {
          Runnable call =
              () ->
                  database.run(
                      "CALL dge.countBy($pattern, $variable, {distinct: true, induced: $induced})"
                          + " YIELD count RETURN sum(count)",
                      Map.of(
                          "pattern",
                          shape.get("pattern"),
                          "variable",
                          variable,
                          "induced",
                          induced));
          slowest = Math.max(slowest, Math.min(Measure.millis(call), Measure.millis(call)));
        }
      }
      Measure.row(
          "slowest position for each node" + (induced ? ", induced" : ""),
          slowest,
          "",
          "ORCA",
          orca);
    }
  }

  private static void row(String name, IntConsumer count, String peer, double peerMillis) {
    double alone = Measure.typicalUnlessSlow(() -> count.accept(1));
    Measure.row(
        name,
        alone,
        alone > 500 ? Measure.typicalUnlessSlow(() -> count.accept(2)) : Double.NaN,
        peer,
        peerMillis);
  }
}
