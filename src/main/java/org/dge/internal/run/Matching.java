package org.dge.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.internal.expression.DerivedColumns;
import org.dge.internal.expression.Evaluation;
import org.dge.internal.expression.Sources;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.planner.Planner;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Statistics;
import org.dge.internal.problem.Wanted;
import org.dge.internal.resolve.Bindings;
import org.dge.internal.resolve.Coverage;
import org.dge.internal.resolve.Options;
import org.dge.internal.resolve.Request;
import org.dge.internal.resolve.Variant;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.Names;
import org.dge.internal.store.PropertyReader;
import org.dge.internal.store.Snapshots;
import org.dge.internal.store.Types;
import org.jspecify.annotations.Nullable;

/** A pattern on one call's graph, from its snapshot to its sinks. */
public final class Matching implements AutoCloseable {
  private final Pattern pattern;
  private final Request request;
  private final Planner planner;
  private final CallGuard guard;
  private final Snapshots.Origin origin;
  private final long snapshotNanos;
  private int threads;

  /** {@code grouped} has the variables of {@code dge.countBy}. */
  public Matching(
      Caller caller,
      Pattern pattern,
      List<String> grouped,
      Options options,
      Tuning tuning,
      CallGuard guard,
      Meter meter) {
    Names names = caller.names();
    grouped.forEach(key -> Bindings.requireSingleNode("`variables`", key, pattern));
    Bindings bindings = new Bindings(options.bind(), pattern, caller.elementIds());
    Types types = new Types(names, options.relationshipTypes());
    long started = System.nanoTime();
    Snapshots.View view =
        Snapshots.open(
            caller,
            new Coverage(pattern, options.induced(), bindings, names, types, meter).needs(),
            guard);
    this.snapshotNanos = System.nanoTime() - started;
    this.pattern = pattern;
    this.guard = guard;
    this.origin = view.origin();
    PropertyReader properties =
        new PropertyReader(caller, view, tuning.uses(Evaluation.COLUMNS), meter);
    this.request =
        new Request(
            options,
            bindings,
            grouped,
            new Sources(
                options.params(),
                view.graph(),
                names,
                types,
                properties,
                new DerivedColumns(),
                new Cypher(caller, guard),
                caller.elementIds(),
                tuning,
                meter));
    this.planner = new Planner(request);
  }

  public Pattern pattern() {
    return pattern;
  }

  public Request request() {
    return request;
  }

  public Snapshots.Origin origin() {
    return origin;
  }

  public long snapshotNanos() {
    return snapshotNanos;
  }

  /** The parts, whose matches together are the pattern's. The last leaves nothing out. */
  public List<Part> plan(Wanted.Use use, boolean onlyToExplain) {
    boolean overlap = request.shapesOverlap(pattern);
    List<Part> parts = new ArrayList<>();
    for (Pattern one : planner.variants(pattern, use)) {
      Variant variant = new Variant(one, request, !overlap);
      List<Element> reads =
          Arrays.stream(variant.grouped()).distinct().mapToObj(Element::node).toList();
      Wanted wanted = new Wanted(use, reads, request.options().limit(), request.hasRowPerChoice());
      parts.add(
          part(
              variant,
              wanted,
              overlap && !parts.isEmpty() ? parts.get(parts.size() - 1) : null,
              onlyToExplain));
    }
    return parts;
  }

  /** Fills each part's sink, unless that wants nothing. Returns the work of each part that ran. */
  public List<Statistics> fill(List<Part> parts, Function<Part, Sink> sinks) {
    List<Statistics> work = new ArrayList<>();
    for (Part part : parts) {
      Sink sink = sinks.apply(part);
      long limit = sink.limit();
      if (limit == 0) {
        part.variant().conditions().validate();
        continue;
      }
      work.add(part.fill(sink));
      if (part.variant().conditions().sawError()) {
        raiseErrors(part, part.wanted().reads().isEmpty() ? limit : Wanted.NO_LIMIT);
      }
    }
    return work;
  }

  @Override
  public void close() {
    request.sources().properties().close();
    guard.releaseThreads();
  }

  /** Only making the rows shows whether an error was on a match. */
  private void raiseErrors(Part counted, long limit) {
    Part part = counted.again(counted.wanted().wholeRows(), planner);
    part.load();
    try (Cursor rows = part.open(false)) {
      for (long count = 0; !Counts.reaches(count, limit) && rows.next() != null; count++) {
        request.meter().tick(8);
      }
    }
  }

  private Part part(Variant variant, Wanted wanted, @Nullable Part earlier, boolean onlyToExplain) {
    return new Part(
        variant,
        wanted,
        Loader.plan(variant, wanted, planner, onlyToExplain),
        earlier,
        this::threads);
  }

  /** The call gets its threads when it first needs them, and keeps them. */
  private int threads() {
    Options options = request.options();
    threads =
        threads > 0
            ? threads
            : options.search() == Strategy.ADAPTIVE ? guard.claimThreads(options.concurrency()) : 1;
    return threads;
  }
}
