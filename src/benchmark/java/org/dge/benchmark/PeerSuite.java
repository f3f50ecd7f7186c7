package org.dge.benchmark;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.dge.benchmark.Contestant.Outcome;
import org.dge.internal.control.Tuning;
import org.dge.support.SharedData;
import org.dge.support.SharedData.Case;

/** The paper's searches, ours and the peers', on the same queries in the same run. */
final class PeerSuite {
  private static final String BASELINE = "C++ baseline";
  private static final String DAF = "DAF";
  private static final Duration WARM_UP = Duration.ofSeconds(6);

  private PeerSuite() {}

  static void run(Arguments arguments) {
    Measure.header(
        "Graph",
        "Matcher",
        "Mean ms",
        "Search nodes",
        "Unsolved",
        "Times the baseline",
        "Times DAF");
    for (String graph : arguments.graphs(SharedData.GRAPHS)) {
      List<Case> sample = arguments.sample(graph, graph.equals("wordnet") ? 40 : 10);
      Map<String, List<Outcome>> results = new LinkedHashMap<>();
      if (arguments.option("baseline") != null) {
        results.put(BASELINE, runAll(Peers.baseline(arguments.option("baseline"), graph), sample));
      }
      if (arguments.option("daf") != null) {
        results.put(DAF, runAll(Peers.daf(arguments.option("daf"), graph), sample));
      }
      try (Workbench bench = new Workbench(graph)) {
        ours(bench)
            .forEach(
                (name, contestant) -> {
                  Measure.warmUp(WARM_UP, () -> runAll(contestant, sample));
                  results.put(name, runAll(contestant, sample));
                });
      }
      results.forEach((name, outcomes) -> print(graph, name, outcomes, results));
    }
  }

  private static Map<String, Contestant> ours(Workbench bench) {
    Map<String, Contestant> ours = new LinkedHashMap<>();
    ours.put("GQL + failing sets", visiting(bench, "gql", "failingSets"));
    ours.put("fGQL + DGEE", visiting(bench, "fgql", "dgee"));
    ours.put("adaptive, visiting", visiting(bench, "fgql", "adaptive"));
    ours.put(
        "count, engine",
        query ->
            timed(
                () ->
                    bench.countInEngine(query, SharedData.CAP, Tuning.DEFAULT, Measure.PATIENCE)));
    ours.put(
        "count, whole call",
        query -> {
          String pattern = query.query().toPattern();
          return timed(() -> bench.count(pattern, Map.of("limit", SharedData.CAP)));
        });
    return ours;
  }

  private static Contestant visiting(Workbench bench, String filter, String search) {
    return query -> {
      Map<String, Object> row =
          bench.profile(
              query.query().toPattern(),
              Map.of("limit", SharedData.CAP, "filter", filter, "search", search));
      return row == null
          ? null
          : new Outcome(
              (Double) row.get("filterMillis") + (Double) row.get("searchMillis"),
              (Long) row.get("count"),
              ((Long) row.get("searchNodes")).doubleValue());
    };
  }

  private static Outcome timed(Supplier<OptionalLong> work) {
    long started = System.nanoTime();
    OptionalLong count = work.get();
    return count.isEmpty()
        ? null
        : new Outcome((System.nanoTime() - started) / 1e6, count.getAsLong(), Double.NaN);
  }

  private static List<Outcome> runAll(Contestant contestant, List<Case> sample) {
    return sample.stream()
        .map(
            query -> {
              Outcome outcome = contestant.run(query);
              if (outcome != null) {
                Measure.expect(outcome.count(), query.capped(), query.name());
              }
              return outcome;
            })
        .toList();
  }

  private static void print(
      String graph, String name, List<Outcome> outcomes, Map<String, List<Outcome>> all) {
    List<Outcome> solved = outcomes.stream().filter(Objects::nonNull).toList();
    Measure.row(
        graph,
        name,
        solved.stream().mapToDouble(Outcome::millis).average().orElse(Double.NaN),
        solved.stream().mapToDouble(Outcome::searchNodes).average().orElse(Double.NaN),
        outcomes.size() - solved.size(),
        speedUp(outcomes, all.get(BASELINE)),
        speedUp(outcomes, all.get(DAF)));
  }

  /** On the queries that both finish. */
  private static double speedUp(List<Outcome> own, List<Outcome> peer) {
    double ownMillis = 0;
    double peerMillis = 0;
    for (int i = 0; peer != null && i < own.size(); i++) {
      if (own.get(i) != null && peer.get(i) != null) {
        ownMillis += own.get(i).millis();
        peerMillis += peer.get(i).millis();
      }
    }
    return peerMillis / ownMillis;
  }
}
