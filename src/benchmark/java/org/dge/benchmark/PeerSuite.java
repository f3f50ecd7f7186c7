package org.dge.benchmark;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dge.benchmark.Contestant.Outcome;
import org.dge.internal.control.Tuning;
import org.dge.support.GraphFile;
import org.dge.support.SharedData;
import org.dge.support.SharedData.Case;

/** The paper's searches, ours and the peers', on the same queries and in turns. */
final class PeerSuite {
  private static final String DAF = "DAF";

  private final Arguments arguments;
  private final String graph;
  private final List<Case> sample;
  private final List<GraphFile> queries;

  private PeerSuite(Arguments arguments, String graph) {
    this.arguments = arguments;
    this.graph = graph;
    this.sample = arguments.sample(graph, graph.equals("wordnet") ? 40 : 10);
    this.queries = sample.stream().map(Case::query).toList();
  }

  static void run(Arguments arguments) throws IOException, InterruptedException {
    Measure.header("Graph", "Matcher", "Mean ms", "Unsolved", "Times as fast as DAF");
    for (String graph : arguments.graphs(SharedData.GRAPHS)) {
      new PeerSuite(arguments, graph).measure();
    }
  }

  private void measure() throws IOException, InterruptedException {
    List<String> sides = arguments.list("sides", List.of("visits", "engine", "call"));
    GraphFile file = GraphFile.read(SharedData.graphFile(graph));
    try (Workbench bench = sides.equals(List.of("server")) ? null : new Workbench(graph);
        ServerCalls server = sides.contains("server") ? new ServerCalls(file) : null) {
      Map<String, Contestant> ours = ours(sides, bench, server);
      Duration warmUp = Duration.ofMillis(arguments.number("millis", 6000));
      ours.values().forEach(side -> Measure.warmUp(warmUp, () -> side.run(queries)));
      Map<String, Contestant> all = peers(file);
      all.putAll(ours);
      Map<String, List<List<Outcome>>> passes = new LinkedHashMap<>();
      for (int pass = 0; pass < arguments.number("runs", 3); pass++) {
        all.forEach(
            (name, side) ->
                passes
                    .computeIfAbsent(name, unused -> new ArrayList<>())
                    .add(checked(name, side.run(queries))));
      }
      passes.forEach((name, own) -> print(name, own, passes.get(DAF)));
    }
  }

  private Map<String, Contestant> peers(GraphFile file) {
    Map<String, Contestant> peers = new LinkedHashMap<>();
    if (arguments.option("daf") != null) {
      peers.put(DAF, Peers.daf(arguments.option("daf"), file, Measure.PATIENCE));
    }
    if (arguments.option("baseline") != null) {
      peers.put("C++ baseline", Peers.framework(arguments.option("baseline"), file, "GQL+RI+LFTJ"));
    }
    if (arguments.option("survey") != null) {
      for (String methods : arguments.list("methods", List.of(Peers.BEST_OF_SURVEY.get(graph)))) {
        peers.put("Survey, " + methods, Peers.framework(arguments.option("survey"), file, methods));
      }
    }
    return peers;
  }

  private static Map<String, Contestant> ours(
      List<String> sides, Workbench bench, ServerCalls server) {
    Map<String, Contestant> ours = new LinkedHashMap<>();
    if (sides.contains("visits")) {
      ours.put("GQL + failing sets", visiting(bench, "gql", "failingSets"));
      ours.put("fGQL + DGEE", visiting(bench, "fgql", "dgee"));
      ours.put("adaptive, visiting", visiting(bench, "fgql", "adaptive"));
    }
    if (sides.contains("engine")) {
      ours.put(
          "count, engine",
          Contestant.oneByOne(
              query ->
                  timed(
                      () ->
                          bench.countInEngine(
                              query, SharedData.CAP, Tuning.DEFAULT, Measure.PATIENCE))));
    }
    if (sides.contains("call")) {
      ours.put(
          "count, whole call",
          Contestant.oneByOne(
              query -> {
                String pattern = query.toPattern();
                return timed(() -> bench.count(pattern, Map.of("limit", SharedData.CAP)));
              }));
    }
    if (server != null) {
      ours.put("count, in a server", server::inOneQuery);
    }
    return ours;
  }

  private static Contestant visiting(Workbench bench, String filter, String search) {
    return Contestant.oneByOne(
        query -> {
          Map<String, Object> row =
              bench.profile(
                  query.toPattern(),
                  Map.of("limit", SharedData.CAP, "filter", filter, "search", search));
          return row == null
              ? null
              : new Outcome(
                  (Double) row.get("filterMillis") + (Double) row.get("searchMillis"),
                  (Long) row.get("count"));
        });
  }

  private static Outcome timed(Supplier<OptionalLong> work) {
    long started = System.nanoTime();
    OptionalLong count = work.get();
    return count.isEmpty()
        ? null
        : new Outcome((System.nanoTime() - started) / 1e6, count.getAsLong());
  }

  private List<Outcome> checked(String name, List<Outcome> outcomes) {
    for (int i = 0; i < sample.size(); i++) {
      if (outcomes.get(i) != null) {
        Measure.expect(
            outcomes.get(i).count(), sample.get(i).capped(), name + " on " + sample.get(i).name());
      }
    }
    return outcomes;
  }

  private void print(String name, List<List<Outcome>> own, List<List<Outcome>> daf) {
    Measure.row(
        graph,
        name,
        overPasses(own.size(), pass -> meanMillis(own.get(pass))),
        own.stream()
            .mapToLong(pass -> pass.stream().filter(Objects::isNull).count())
            .min()
            .orElse(0),
        daf == null ? "" : overPasses(own.size(), pass -> speedUp(own.get(pass), daf.get(pass))));
  }

  private static Measure.Timing overPasses(int passes, ToDoubleFunction<Integer> figure) {
    return Measure.Timing.of(
        DoubleArrayList.toList(IntStream.range(0, passes).boxed().mapToDouble(figure)));
  }

  /** Of the queries that were solved. */
  private static double meanMillis(List<Outcome> outcomes) {
    return outcomes.stream()
        .filter(Objects::nonNull)
        .mapToDouble(Outcome::millis)
        .average()
        .orElse(Double.NaN);
  }

  /** On the queries that both finish. */
  private static double speedUp(List<Outcome> own, List<Outcome> peer) {
    double ownMillis = 0;
    double peerMillis = 0;
    for (int i = 0; i < own.size(); i++) {
      if (own.get(i) != null && peer.get(i) != null) {
        ownMillis += own.get(i).millis();
        peerMillis += peer.get(i).millis();
      }
    }
    return peerMillis / ownMillis;
  }
}
