package org.dge.internal.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dge.internal.control.ForwardingGuard;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.control.Shortcut;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.data.Host;
import org.dge.internal.query.plan.Footprint;
import org.dge.internal.query.plan.Profile;
import org.dge.internal.query.plan.Program;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.step.Lines;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.InnerQuery;
import org.dge.internal.store.load.QueryStore;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValue;

/** One run of a divided query. It can be given up and started again until it has given a row. */
final class DividedRun implements RowSource, Host {
  private final Call call;
  private final Turn turn;
  private final MemoryScope memory;
  private final List<RowSource> sources = new ArrayList<>();
  private final List<Supplier<List<String>>> texts = new ArrayList<>();
  private final List<Profile> profiles = new ArrayList<>();
  private final Set<Shortcut> fired = ConcurrentHashMap.newKeySet();
  private volatile Thread callersThread = Thread.currentThread();
  private @Nullable QueryStore store;
  private long snapshotNanos;
  private LongSupplier loadingNanos = () -> 0;
  private int threads;
  private boolean isClosed;

  /** How much a run tells of itself. */
  enum Report {
    NOTHING,
    PLAN,
    PROFILE
  }

  DividedRun(Call call, Turn turn) {
    this.call = call;
    this.turn = turn;
    this.memory = new MemoryScope(call.guard());
  }

  /** Loads what the parts read, and plans them. */
  void plan(Division division, boolean careful, Report report) {
    long started = System.nanoTime();
    Footprint footprint = call.footprint(division);
    Meter loading = new Meter(memory);
    store =
        new QueryStore(call.caller(), footprint.needs(), footprint.keys(), call.guard(), loading);
    Dataset data = new Dataset(store, call.cypher().defaultZone(), this, loading);
    snapshotNanos = System.nanoTime() - started;
    loadingNanos = data::loadingNanos;
    turn.discount(() -> snapshotNanos + data.loadingNanos());
    fired.addAll(division.rules());
    call.guard().enterPhase(Phase.PLANNING);
    for (Division.Part part : division.parts()) {
      RowSource input = sources.isEmpty() ? null : sources.get(sources.size() - 1);
      if (part instanceof Division.InDge own) {
        sources.add(
            plan(own, input, data, new Choices(call.options().tuning(), careful, fired), report));
      } else {
        boolean isLast = sources.size() == division.parts().size() - 1;
        texts.add(() -> List.of((isLast ? "Cypher finishes: " : "Cypher runs: ") + part.text()));
        sources.add(new FedRows((Division.InCypher) part, input, call, turn));
      }
    }
    call.guard().enterPhase(Phase.SEARCHING);
  }

  private DgeRows plan(
      Division.InDge part,
      @Nullable RowSource input,
      Dataset data,
      Choices choices,
      Report report) {
    List<String> lines = new ArrayList<>();
    Profile profile = report == Report.PROFILE ? new Profile() : null;
    texts.add(
        () ->
            Stream.concat(
                    Stream.of("dge takes: " + part.text()),
                    (profile == null ? lines : profile.annotate(lines)).stream())
                .toList());
    Stream.ofNullable(profile).forEach(profiles::add);
    Meter meter = new Meter(new TurnGuard(profile));
    Program.Setting setting =
        new Program.Setting(
            data,
            meter,
            call.options().parameters(),
            choices,
            report == Report.NOTHING ? Lines.UNREAD : new Lines(lines, "  "),
            profile,
            this::claimThreads);
    Supplier<AnyValue @Nullable []> rows = input == null ? null : batches(input);
    return new DgeRows(
        output -> new Program(part.branch(), part.inputs(), rows, output, setting), meter);
  }

  /** Changing threads for each row would cost more than most rows do. */
  private Supplier<AnyValue @Nullable []> batches(RowSource input) {
    ArrayDeque<AnyValue[]> batch = new ArrayDeque<>();
    int[] size = {1};
    return () -> {
      if (batch.isEmpty()) {
        onCallersThread(() -> Race.read(input, size[0], batch));
        size[0] = Math.min(DgeRows.BATCH_ROWS, 2 * size[0]);
      }
      return batch.poll();
    };
  }

  @Override
  public AnyValue @Nullable [] next() {
    callersThread = Thread.currentThread();
    return sources.get(sources.size() - 1).next();
  }

  @Override
  public <T extends @Nullable Object> T onCallersThread(Supplier<T> work) {
    Coroutine coroutine = Coroutine.current();
    if (Thread.currentThread().equals(callersThread)) {
      return work.get();
    } else if (coroutine == null) {
      throw new Doubt("A value must be read from the store, which only one thread may do.");
    }
    List<T> result = new ArrayList<>(1);
    coroutine.ask(() -> result.add(work.get()));
    return result.get(0);
  }

  @Override
  public AnyValue evaluate(String query) {
    Cypher cypher = call.cypher();
    List<AnyValue[]> rows = new ArrayList<>(1);
    try (InnerQuery inner =
        cypher.run(
            "CYPHER " + cypher.preamble(call.text()).version() + " " + query, MapValue.EMPTY)) {
      inner.read(2, rows::add);
    }
    return rows.get(0)[0];
  }

  List<String> describe() {
    List<String> lines = new ArrayList<>();
    texts.forEach(text -> lines.addAll(text.get()));
    lines.add(
        "Shortcuts: "
            + fired.stream().map(Shortcut::name).sorted().collect(Collectors.joining(", ")));
    return lines;
  }

  /** How the call came by its graph, and the nanoseconds that this and its other loading took. */
  QueryRun.Loading loading() {
    return new QueryRun.Loading(
        requireNonNull(store).origin(), snapshotNanos, loadingNanos.getAsLong());
  }

  @Override
  public boolean isReady() {
    return sources.get(sources.size() - 1).isReady();
  }

  @Override
  public void close() {
    try {
      for (int place = sources.size() - 1; place >= 0; place--) {
        sources.get(place).close();
      }
    } finally {
      sources.clear();
      call.guard().releaseThreads();
      memory.settle(0);
      if (store != null && !isClosed) {
        isClosed = true;
        store.close();
      }
    }
  }

  private int claimThreads() {
    threads = threads > 0 ? threads : call.guard().claimThreads(call.options().concurrency());
    return threads;
  }

  /** Where the search checks its limits, it also takes turns, and hands over what has waited. */
  private final class TurnGuard extends ForwardingGuard {
    private final @Nullable Profile profile;

    TurnGuard(@Nullable Profile profile) {
      super(memory);
      this.profile = profile;
    }

    @Override
    public void check(long steps) {
      super.check(steps);
      Coroutine coroutine = Coroutine.current();
      if (coroutine == null && !Thread.currentThread().equals(callersThread)) {
        return;
      }
      profiles.forEach(own -> own.sample(own.equals(profile)));
      if (turn.isDue()) {
        onCallersThread(
            () -> {
              turn.consult();
              return true;
            });
        profiles.forEach(own -> own.sample(false));
      }
      for (int place = 0; coroutine != null && place < sources.size(); place++) {
        if (sources.get(place) instanceof DgeRows rows) {
          rows.pauseIfOverdue();
        }
      }
    }
  }
}
