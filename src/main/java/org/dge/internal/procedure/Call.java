package org.dge.internal.procedure;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.procedure.Results.CountResult;
import org.dge.internal.procedure.Results.MatchResult;
import org.dge.internal.procedure.Results.ProfileResult;
import org.dge.internal.query.Counts;
import org.dge.internal.query.Matches;
import org.dge.internal.search.Strategy;
import org.dge.internal.search.prune.Tuning;
import org.dge.internal.search.state.Statistics;
import org.dge.internal.solve.Search;
import org.dge.internal.solve.Search.Tally;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.store.StoreReader;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** One call of {@code dge.match}, {@code dge.count} or {@code dge.profile}, and what it holds. */
public final class Call implements AutoCloseable {
  private static final double NANOS_PER_MILLI = 1e6;

  private final Caller caller;
  private final Options options;
  private final CallGuard guard;
  private final Meter meter;
  private final StoreReader reader;
  private @Nullable Matches matches;
  private boolean closed;

  private Call(Caller caller, @Nullable Map<String, Object> config) {
    this.caller = caller;
    this.options = Options.read(config);
    this.reader = new StoreReader(caller);
    this.guard = new CallGuard(caller, options.timeoutMillis());
    this.meter = new Meter(guard);
  }

  public static Stream<MatchResult> match(
      Caller caller, AnyValue pattern, @Nullable Map<String, Object> config) {
    Call call = new Call(caller, config);
    try {
      return call.rows(call.plan(pattern)).onClose(call::close);
    } catch (RuntimeException | Error failure) {
      call.close();
      throw failure;
    }
  }

  public static CountResult count(
      Caller caller, AnyValue pattern, @Nullable Map<String, Object> config) {
    try (Call call = new Call(caller, config)) {
      return new CountResult(call.tally(call.plan(pattern), false).count());
    }
  }

  public static ProfileResult profile(
      Caller caller, AnyValue pattern, @Nullable Map<String, Object> config) {
    try (Call call = new Call(caller, config)) {
      return call.profile(call.plan(pattern));
    }
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try (guard;
        reader) {
      if (matches != null) {
        matches.close();
      }
    }
  }

  private Plan plan(AnyValue pattern) {
    return Plan.make(caller, pattern, options, reader, guard, meter);
  }

  private Stream<MatchResult> rows(Plan plan) {
    if (!plan.canMatch() || options.limit() == 0) {
      close();
      return Stream.empty();
    }
    return rows(plan, search(plan, true), caller.columns());
  }

  private Stream<MatchResult> rows(Plan plan, Search search, List<String> columns) {
    matches = search.matches();
    RowMaker maker =
        new RowMaker(plan.pattern(), plan.query().graph(), columns, caller.elementIds());
    return StreamSupport.stream(
        new Rows(caller, plan, options, matches, maker, meter, this::close), false);
  }

  private Tally tally(Plan plan, boolean visitEach) {
    if (!plan.canMatch() || options.limit() == 0) {
      return new Tally(0, Statistics.NONE);
    }
    Search search = search(plan, false);
    boolean perChoice = plan.hasRowPerChoice(options);
    Tally tally =
        visitEach || perChoice
            ? search.visit(options.limit(), perChoice)
            : search.count(options.limit());
    if (tally.count() != 0 && plan.conditions().sawError()) {
      // Only making the rows shows whether the error was on a match.
      rows(plan, search, List.of()).forEach(row -> {});
    }
    if (tally.count() == Counts.OVERFLOW) {
      throw new DgeException(
          "The count overflows: it is past 2^63-1, the largest integer in Cypher. Set `limit` or"
              + " `distinct`, or narrow the pattern.");
    }
    return tally;
  }

  /**
   * Workers cannot read the store, and a query may write between rows: both need all read first.
   */
  private Search search(Plan plan, boolean streaming) {
    boolean alone = options.search() != Strategy.ADAPTIVE || plan.conditions().needsCallersThread();
    int threads = alone ? 1 : guard.claimThreads(options.concurrency());
    guard.enterPhase("reading properties");
    plan.conditions().readAheadForSearch(plan.query(), plan.candidates(), streaming || threads > 1);
    guard.enterPhase("searching");
    return new Search(
        plan.query(), plan.candidates(), options.search(), Tuning.DEFAULT, threads, meter);
  }

  private ProfileResult profile(Plan plan) {
    long started = System.nanoTime();
    Tally tally = tally(plan, true);
    long searchNanos = System.nanoTime() - started;
    List<String> keys = plan.pattern().nodeKeys();
    Map<String, Object> candidates = new LinkedHashMap<>();
    for (int vertex = 0; vertex < keys.size(); vertex++) {
      candidates.put(keys.get(vertex), (long) plan.candidates().size(vertex));
    }
    Statistics statistics = tally.statistics();
    return new ProfileResult(
        tally.count(),
        candidates,
        Arrays.stream(statistics.order()).mapToObj(keys::get).toList(),
        statistics.searchNodes(),
        statistics.edgesDeleted(),
        statistics.edgesAdded(),
        plan.origin().name().toLowerCase(Locale.ROOT),
        plan.snapshotNanos() / NANOS_PER_MILLI,
        plan.filterNanos() / NANOS_PER_MILLI,
        searchNanos / NANOS_PER_MILLI,
        tally.count() == 0 ? Notes.explain(plan, options, caller.names(), meter) : null);
  }
}
