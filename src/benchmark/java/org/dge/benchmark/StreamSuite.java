package org.dge.benchmark;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.support.GraphFile;
import org.dge.support.SharedData;
import org.dge.support.TestDatabase;

/**
 * The matches that every hundredth edge adds to the paper's queries. {@code --rapidflow} names
 * shixuansun/RapidFlow's program.
 */
final class StreamSuite {
  private static final int STRIDE = 100;

  private StreamSuite() {}

  static void run(Arguments arguments) throws Exception {
    Measure.header(
        "Graph", "Queries", "Matches added", "dge, ms in all", "RapidFlow", "Times as fast");
    for (String graph : arguments.graphs(List.of("yeast", "human", "wordnet"))) {
      GraphFile file = GraphFile.read(SharedData.graphFile(graph));
      List<Asked> questions =
          Asked.read("streams").stream().filter(one -> one.graph().equals(graph)).toList();
      Map<String, GraphFile> queries =
          SharedData.cases(graph).stream()
              .collect(Collectors.toMap(SharedData.Case::name, SharedData.Case::query));
      try (TestDatabase database = new TestDatabase()) {
        file.loadInto(database.service);
        Object arrived =
            database.value(
                "MATCH ()-[r]->() WITH r ORDER BY id(r) WITH collect(elementId(r)) AS ids RETURN [i"
                    + " IN range(0, size(ids) - 1, $stride) | ids[i]]",
                Map.of("stride", STRIDE));
        Runnable all =
            () ->
                questions.forEach(
                    question ->
                        Measure.expect(
                            database.count(
                                queries.get(question.query()).toPattern(),
                                Map.of("touching", arrived)),
                            question.added(),
                            question.query()));
        Measure.warmUp(Duration.ofMillis(arguments.number("millis", 10_000)), all);
        DoubleList own = new DoubleArrayList();
        DoubleList peer = new DoubleArrayList();
        DoubleList ratios = new DoubleArrayList();
        for (int run = 0; run < arguments.number("runs", 3); run++) {
          own.add(Measure.millis(all));
          if (arguments.option("rapidflow") != null) {
            peer.add(rapidFlow(arguments.option("rapidflow"), file, questions, queries));
            ratios.add(peer.getDouble(run) / own.getDouble(run));
          }
        }
        Measure.row(
            graph,
            questions.size(),
            questions.stream().mapToLong(Asked::added).sum(),
            Measure.Timing.of(own),
            peer.isEmpty() ? "" : Measure.Timing.of(peer),
            peer.isEmpty() ? "" : Measure.Timing.of(ratios));
      }
    }
  }

  private static double rapidFlow(
      String program, GraphFile graph, List<Asked> questions, Map<String, GraphFile> queries)
      throws IOException {
    String old = write("old", graph, true, edge -> edge % STRIDE != 0);
    String added = write("added", graph, false, edge -> edge % STRIDE == 0);
    double millis = 0;
    for (Asked question : questions) {
      String output =
          Programs.run(
              Path.of("."),
              program,
              "-d",
              old,
              "-u",
              added,
              "-q",
              write("query", queries.get(question.query()), true, edge -> true),
              "-num",
              "MAX");
      Measure.expect(
          (long) Programs.numbers(output, "Result count: (\\d+)").sum(),
          question.added(),
          "RapidFlow on " + question.query());
      millis += 1000 * Programs.numbers(output, "Query time \\(seconds\\): ([\\d.]+)").sum();
    }
    return millis;
  }

  private static String write(String name, GraphFile graph, boolean withNodes, IntPredicate edges)
      throws IOException {
    return Files.write(
            Path.of("target", name + ".graph"),
            Stream.concat(
                    IntStream.range(0, withNodes ? graph.labels().length : 0)
                        .mapToObj(node -> "v " + node + " " + graph.labels()[node]),
                    IntStream.range(0, graph.edges().size())
                        .filter(edges)
                        .mapToObj(graph.edges()::get)
                        .map(edge -> "e " + edge[0] + " " + edge[1] + " 0"))
                .toList())
        .toString();
  }
}
