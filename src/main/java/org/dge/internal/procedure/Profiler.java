package org.dge.internal.procedure;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.Statistics;
import org.dge.internal.procedure.Results.ProfileResult;
import org.dge.internal.run.Matching;
import org.dge.internal.run.Part;
import org.dge.internal.run.Total;
import org.dge.internal.store.load.PropertyReader;

/** Reports how a pattern is matched: its plan, and the work of a search that makes no rows. */
final class Profiler {
  private static final double NANOS_PER_MILLI = 1e6;

  private static final int MOST_PARTS_SHOWN = 16;

  private Profiler() {}

  static Results.ExplainResult explain(Matching matching, List<Part> parts) {
    parts.forEach(part -> part.variant().conditions().validate());
    return new Results.ExplainResult(plan(parts), conditions(parts), Warnings.of(matching, parts));
  }

  static ProfileResult run(Matching matching, Supplier<List<Part>> planning, boolean isExample) {
    long started = System.nanoTime();
    List<Part> parts = planning.get();
    parts.forEach(Part::load);
    long prepared = System.nanoTime();
    Total total = new Total(matching.request().options().limit());
    List<Statistics> each = matching.fill(parts, part -> total);
    long searched = System.nanoTime();
    long count = Counts.checked(total.get());
    Statistics work = each.stream().reduce(Statistics.NONE, Statistics::plus);
    int last = each.size() - 1;
    PropertyReader properties = matching.request().sources().properties();
    return new ProfileResult(
        count,
        candidates(parts),
        last < 0 ? List.of() : order(parts.get(last).variant().pattern(), each.get(last)),
        work.searchNodes(),
        work.edgesDeleted(),
        work.edgesAdded(),
        matching.origin().name().toLowerCase(Locale.ROOT),
        matching.snapshotNanos() / NANOS_PER_MILLI,
        (prepared - started - matching.snapshotNanos()) / NANOS_PER_MILLI,
        (searched - prepared) / NANOS_PER_MILLI,
        new Notes(matching, isExample).on(parts.get(parts.size() - 1), count),
        conditions(parts),
        properties.nanos() / NANOS_PER_MILLI,
        properties.reads(),
        plan(parts),
        Warnings.of(matching, parts));
  }

  private static List<Map<String, Object>> conditions(List<Part> parts) {
    return parts.stream().flatMap(part -> part.text().conditions().stream()).distinct().toList();
  }

  private static String plan(List<Part> parts) {
    if (parts.size() == 1) {
      return String.join("\n", parts.get(0).text().lines());
    }
    StringJoiner text =
        new StringJoiner("\n")
            .add("The union of " + parts.size() + " searches, for paths of different lengths:");
    if (parts.size() > MOST_PARTS_SHOWN) {
      text.add("  (only the last " + MOST_PARTS_SHOWN + " are shown)");
    }
    parts
        .subList(Math.max(0, parts.size() - MOST_PARTS_SHOWN), parts.size())
        .forEach(part -> part.text().lines().forEach(line -> text.add("  " + line)));
    return text.toString();
  }

  private static Map<String, Object> candidates(List<Part> parts) {
    Map<String, Long> most = new LinkedHashMap<>();
    parts.forEach(
        part ->
            part.variant()
                .pattern()
                .vertexByKey()
                .forEach((key, vertex) -> most.merge(key, part.candidates(vertex), Math::max)));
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
