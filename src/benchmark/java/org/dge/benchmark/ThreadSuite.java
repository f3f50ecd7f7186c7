package org.dge.benchmark;

import java.util.List;
import java.util.Map;
import org.dge.support.SharedData.Case;

/** Two threads against one, on the first queries of each graph that take one thread over 1 s. */
final class ThreadSuite {
  private static final int QUERIES = 4;
  private static final long UNSOLVED = -1;
  private static final int TIMEOUT_MILLIS = 4000;

  private ThreadSuite() {}

  static void run(Arguments arguments) {
    Measure.header(
        "Graph", "Call", "Queries", "One thread ms", "Two threads ms", "Ratio", "Lowest ratio");
    for (String graph : arguments.graphs(List.of("yeast", "wordnet"))) {
      try (Workbench bench = new Workbench(graph)) {
        List<Case> cases =
            arguments.sample(graph, 1).stream().filter(one -> one.exact() != null).toList();
        compare(
            bench,
            graph,
            "profile",
            cases.stream().filter(one -> one.exact() > 1e8 && one.exact() < 6e8).toList());
        compare(bench, graph, "count", cases);
      }
    }
  }

  private static void compare(Workbench bench, String graph, String call, List<Case> cases) {
    int found = 0;
    double one = 0;
    double two = 0;
    double lowest = Double.NaN;
    for (int i = 0; i < cases.size() && found < QUERIES; i++) {
      Case query = cases.get(i);
      double alone = time(bench, call, query, 1);
      if (alone > 1000) {
        time(bench, call, query, 2);
        alone = time(bench, call, query, 1);
      }
      if (alone > 1000) {
        double paired = time(bench, call, query, 2);
        paired = Double.isNaN(paired) ? TIMEOUT_MILLIS : paired;
        lowest = found++ == 0 ? alone / paired : Math.min(lowest, alone / paired);
        one += alone;
        two += paired;
      }
    }
    Measure.row(graph, call, found, one / found, two / found, one / two, lowest);
  }

  /** NaN if the time ran out. */
  private static double time(Workbench bench, String call, Case query, int threads) {
    Map<String, Object> config = Map.of("concurrency", threads, "timeout", TIMEOUT_MILLIS);
    String pattern = query.query().toPattern();
    long started = System.nanoTime();
    Map<String, Object> profile = call.equals("profile") ? bench.profile(pattern, config) : null;
    long count =
        profile != null
            ? (Long) profile.get("count")
            : call.equals("count") ? bench.count(pattern, config).orElse(UNSOLVED) : UNSOLVED;
    if (count == UNSOLVED) {
      return Double.NaN;
    }
    Measure.expect(count, query.exact(), query.name());
    return (System.nanoTime() - started) / 1e6;
  }
}
