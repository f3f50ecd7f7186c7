package org.dge.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.dge.support.SharedData;
import org.dge.support.SharedData.Case;

/** Checks every published count, and reports what took too long. */
final class CountSuites {
  private CountSuites() {}

  static void allQueries(Arguments arguments) {
    Measure.header(
        "Graph",
        "Call",
        "Right",
        "Unsolved in 2 s",
        "Mean ms",
        "Over 200 ms",
        "Slowest ms",
        "Slowest");
    for (String graph : arguments.graphs(SharedData.GRAPHS)) {
      try (Workbench bench = new Workbench(graph)) {
        List<Case> cases = arguments.sample(graph, 1);
        cases.stream()
            .filter(one -> one.number() % 20 == 0)
            .forEach(one -> capped(bench, one, "count"));
        for (String call : arguments.list("calls", List.of("profile", "count", "dgee"))) {
          runCapped(bench, graph, call, cases);
        }
      }
    }
  }

  static void exactCounts(Arguments arguments) {
    Measure.header(
        "Graph", "Known counts", "Right within 2 s", "Percent", "Mean ms of those", "Largest");
    for (String graph : arguments.graphs(List.of("yeast", "wordnet"))) {
      try (Workbench bench = new Workbench(graph)) {
        List<Case> cases =
            arguments.sample(graph, 1).stream().filter(one -> one.exact() != null).toList();
        cases.stream()
            .filter(one -> one.number() % 20 == 0)
            .forEach(one -> capped(bench, one, "count"));
        int solved = 0;
        long largest = 0;
        long nanos = 0;
        for (Case one : cases) {
          long started = System.nanoTime();
          OptionalLong count = bench.count(one.query().toPattern(), Map.of());
          if (count.isPresent()) {
            nanos += System.nanoTime() - started;
            Measure.expect(count.getAsLong(), one.exact(), one.name());
            solved++;
            largest = Math.max(largest, one.exact());
          }
        }
        Measure.row(
            graph,
            cases.size(),
            solved,
            100.0 * solved / cases.size(),
            nanos / 1e6 / solved,
            largest);
      }
    }
  }

  private static void runCapped(Workbench bench, String graph, String call, List<Case> cases) {
    List<String> unsolved = new ArrayList<>();
    double total = 0;
    int slow = 0;
    double slowest = 0;
    String slowestName = "";
    for (Case one : cases) {
      long started = System.nanoTime();
      boolean solved = capped(bench, one, call);
      double millis = (System.nanoTime() - started) / 1e6;
      if (!solved) {
        unsolved.add(one.name());
        continue;
      }
      total += millis;
      slow += millis > 200 ? 1 : 0;
      if (millis > slowest) {
        slowest = millis;
        slowestName = one.name();
      }
    }
    int right = cases.size() - unsolved.size();
    Measure.row(
        graph,
        call,
        right,
        unsolved.size() + (unsolved.isEmpty() ? "" : " " + unsolved),
        total / right,
        slow,
        slowest,
        slowestName);
  }

  /** Returns whether the query ended in time. */
  private static boolean capped(Workbench bench, Case one, String call) {
    String pattern = one.query().toPattern();
    Object count;
    if (call.equals("count")) {
      OptionalLong counted = bench.count(pattern, Map.of("limit", SharedData.CAP));
      count = counted.isPresent() ? counted.getAsLong() : null;
    } else {
      Map<String, Object> row =
          bench.profile(
              pattern,
              Map.of("limit", SharedData.CAP, "search", call.equals("dgee") ? "dgee" : "adaptive"));
      count = row == null ? null : row.get("count");
    }
    if (count != null) {
      Measure.expect(count, one.capped(), one.name());
    }
    return count != null;
  }
}
