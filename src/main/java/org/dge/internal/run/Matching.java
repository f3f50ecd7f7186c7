package org.dge.internal.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.internal.expression.compile.DerivedColumns;
import org.dge.internal.expression.compile.Evaluation;
import org.dge.internal.expression.compile.Sources;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.planner.Planner;
import org.dge.internal.planner.Planning;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.problem.Statistics;
import org.dge.internal.resolve.Bindings;
import org.dge.internal.resolve.Coverage;
import org.dge.internal.resolve.Options;
import org.dge.internal.resolve.Request;
import org.dge.internal.resolve.Variant;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.kernel.ReadSet;
import org.dge.internal.store.kernel.Types;
import org.dge.internal.store.load.PropertyReader;
import org.dge.internal.store.load.Snapshots;
import org.dge.internal.store.load.Surroundings;
import org.jspecify.annotations.Nullable;

/** A pattern on one call's graph, from its snapshot to its sinks. */
public final class Matching implements AutoCloseable {
  private final Caller caller;
  private final Object source;
  private final Pattern pattern;
  private final List<String> grouped;
  private final Options options;
  private final Tuning tuning;
  private final CallGuard guard;
  private final Meter meter;
  private final Bindings bindings;
  private final Types types;

  // These are for the graph that the parts were planned on.
  private @Nullable Request request;
  private @Nullable Planner planner;
  private Snapshots.Origin origin = Snapshots.Origin.BUILT;

  private long snapshotNanos;
  private int threads;

  /**
   * @param source what the pattern was read from. Calls with an equal one may share their plans.
   * @param grouped the variables of {@code dge.countBy}
   */
  public Matching(
      Caller caller,
      Object source,
      Pattern pattern,
      List<String> grouped,
      Options options,
      Tuning tuning,
      CallGuard guard,
      Meter meter) {
    grouped.forEach(key -> Bindings.requireSingleNode("`variables`", key, pattern));
    this.caller = caller;
    this.source = source;
    this.grouped = grouped;
    this.options = options;
    this.tuning = tuning;
    this.guard = guard;
    this.meter = meter;
    guard.allowCrews(options.concurrency(), tuning.forced());
    this.bindings = new Bindings(options, pattern, caller, meter);
    this.pattern = bindings.restrict(pattern);
    this.types = new Types(caller.names(), options.relationshipTypes());
  }

  public Pattern pattern() {
    return pattern;
  }

  /** After {@link #plan}. */
  public Request request() {
    return requireNonNull(request);
  }

  public Snapshots.Origin origin() {
    return origin;
  }

  public long snapshotNanos() {
    return snapshotNanos;
  }

  /** The parts, whose matches together are the pattern's. The last leaves nothing out. */
  public List<Part> plan(MatchDemand.Use use, boolean onlyToExplain) {
    return plan(() -> use, onlyToExplain);
  }

  /** The parts again, on the same graph, for a purpose whose constraints have changed. */
  public List<Part> planAgain(CallDemand purpose) {
    return parts(purpose, false);
  }

  /** One more part on the same graph, for a pattern that needs nothing more of it. */
  public Part part(Pattern one, CallDemand purpose) {
    Request own =
        new Request(options, bindings, grouped, request().sources(), purpose::constraints);
    Variant variant = new Variant(one, own, true);
    return part(variant, purpose.wanted(variant), null, false);
  }

  private Coverage coverage(Pattern covered) {
    return new Coverage(covered, options.induced(), bindings, caller.names(), types, meter);
  }

  public List<Part> plan(CallDemand use, boolean onlyToExplain) {
    Coverage coverage = coverage(pattern);
    ReadSet needs = coverage.needs();
    if (!onlyToExplain
        && tuning.uses(Planning.PROBES)
        && !options.namesMethod()
        && coverage.staysNearGiven()) {
      MemoryScope memory = new MemoryScope(guard);
      Meter own = new Meter(memory);
      try (Surroundings near =
          Snapshots.surroundings(caller, needs, coverage::properties, tuning.forced(), own)) {

        List<Part> parts =
            near == null
                ? null
                : new Probe(near, coverage.readsAllEntries(), own)
                    .run(bindings.all(), view -> plan(view, use, false, own));
        if (parts != null) {
          return parts;
        }
      }
      memory.settle(0);
    }
    long started = System.nanoTime();
    Snapshots.View view = Snapshots.open(caller, needs, guard);
    snapshotNanos = System.nanoTime() - started;
    return plan(view, use, onlyToExplain, meter);
  }

  private List<Part> plan(
      Snapshots.View view, CallDemand purpose, boolean onlyToExplain, Meter charged) {
    closeProperties();
    origin = view.origin();
    PropertyReader properties =
        new PropertyReader(caller, view, tuning.uses(Evaluation.COLUMNS), charged);
    request =
        new Request(
            options,
            bindings,
            grouped,
            new Sources(
                options.params(),
                view.graph(),
                caller.names(),
                types,
                properties,
                new DerivedColumns(),
                new Cypher(caller, guard),
                caller.elementIds(),
                tuning,
                charged),
            purpose::constraints);
    // A plan that is shown has estimates, which must be of what this call sees.
    planner =
        new Planner(
            request,
            caller.kept(),
            onlyToExplain || purpose.use() == MatchDemand.Use.VISITS
                ? null
                : List.of(source, caller.userName()));
    return parts(purpose, onlyToExplain);
  }

  private List<Part> parts(CallDemand purpose, boolean onlyToExplain) {
    boolean overlap = request().shapesOverlap(pattern);
    List<Part> parts = new ArrayList<>();
    for (Pattern one : requireNonNull(planner).variants(pattern, purpose.use())) {
      Variant variant = new Variant(one, request(), !overlap);
      MatchDemand wanted = purpose.wanted(variant);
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
        raiseErrors(part, part.wanted().reads().isEmpty() ? limit : MatchDemand.NO_LIMIT);
      }
    }
    return work;
  }

  @Override
  public void close() {
    closeProperties();
    guard.releaseThreads();
  }

  private void closeProperties() {
    if (request != null) {
      request.sources().properties().close();
    }
  }

  /** Only making the rows shows whether an error was on a match. */
  private void raiseErrors(Part counted, long limit) {
    Part part = counted.again(counted.wanted().wholeRows(), requireNonNull(planner));
    part.load();
    try (Cursor rows = part.open(false)) {
      for (long count = 0; !Counts.reaches(count, limit) && rows.next() != null; count++) {
        meter.tick(8);
      }
    }
  }

  private Part part(
      Variant variant, MatchDemand wanted, @Nullable Part earlier, boolean onlyToExplain) {
    return new Part(
        variant,
        wanted,
        Loader.plan(variant, wanted, requireNonNull(planner), onlyToExplain),
        earlier,
        this::threads);
  }

  /** The call gets its threads when it first needs them, and keeps them. */
  private int threads() {
    threads =
        threads > 0
            ? threads
            : options.search() == Strategy.ADAPTIVE ? guard.claimThreads(options.concurrency()) : 1;
    return threads;
  }
}
