package org.dge.internal.procedure;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.dge.internal.engine.sets.Search;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.plan.Plan;
import org.dge.internal.plan.Variant;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.Statistics;
import org.dge.internal.procedure.Results.ProfileResult;

/** Runs the search of {@code dge.match} without making rows, and reports its work. */
final class Profiler {
  private static final double NANOS_PER_MILLI = 1e6;

  private Profiler() {}

  static ProfileResult run(Plan plan, Notes notes) {
    long started = System.nanoTime();
    List<Variant> variants = plan.prepare();
    long prepared = System.nanoTime();
    List<Search.Tally> tallies = plan.visit();
    long searched = System.nanoTime();
    long count = tallies.stream().mapToLong(Search.Tally::count).reduce(0, Counts::plus);
    if (count == Counts.OVERFLOW) {
      throw Call.overflow();
    }
    Statistics work =
        tallies.stream().map(Search.Tally::statistics).reduce(Statistics.NONE, Statistics::plus);
    int last = tallies.size() - 1;
    return new ProfileResult(
        count,
        candidates(variants),
        last < 0 ? List.of() : order(variants.get(last).pattern(), tallies.get(last).statistics()),
        work.searchNodes(),
        work.edgesDeleted(),
        work.edgesAdded(),
        plan.origin().name().toLowerCase(Locale.ROOT),
        plan.snapshotNanos() / NANOS_PER_MILLI,
        (prepared - started) / NANOS_PER_MILLI,
        (searched - prepared) / NANOS_PER_MILLI,
        notes.on(variants.get(variants.size() - 1), count),
        variants.stream()
            .flatMap(variant -> variant.describeConditions().stream())
            .distinct()
            .toList(),
        plan.properties().nanos() / NANOS_PER_MILLI,
        plan.properties().reads());
  }

  private static Map<String, Object> candidates(List<Variant> variants) {
    Map<String, Long> most = new LinkedHashMap<>();
    variants.forEach(
        variant ->
            variant
                .pattern()
                .vertexByKey()
                .forEach((key, vertex) -> most.merge(key, variant.candidates(vertex), Math::max)));
    return new LinkedHashMap<>(most);
  }

  private static List<String> order(Pattern pattern, Statistics statistics) {
    Set<Integer> named = new HashSet<>(pattern.vertexByKey().values());
    return Arrays.stream(statistics.order())
        .filter(named::contains)
        .mapToObj(vertex -> pattern.nodes().get(vertex).key())
        .toList();
  }
}
