package org.dge.internal.store.load;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.dge.internal.column.Column;
import org.dge.internal.column.Order;
import org.dge.internal.column.SortableColumn;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.store.Caller;
import org.dge.internal.store.cache.Columns;
import org.dge.internal.store.cache.Snapshot;
import org.dge.internal.store.cache.SnapshotCache;
import org.dge.internal.store.kernel.Changes;
import org.dge.internal.store.kernel.OwnWrites;
import org.dge.internal.store.kernel.Privileges;
import org.dge.internal.store.kernel.PropertyKey;
import org.dge.internal.store.kernel.ValueCodec;
import org.jspecify.annotations.Nullable;
import org.neo4j.kernel.api.KernelTransaction;

/**
 * Gets one call its columns: from the cache where its user may share them, and with its own writes.
 */
final class CallColumns {
  /** A column is read in order, so it pays once this part of it has been read at random. */
  private static final int WORTHWHILE_PART = 8;

  /** Sorting waits until it has been paid for so many entries, which is about a page. */
  private static final int FEW_ENTRIES = 1 << 15;

  /** As much as a column of numbers asks for before it is read. */
  private static final long ROOM_PER_VALUE = 2 * Long.BYTES;

  private final Caller caller;
  private final Snapshots.View view;
  private final SnapshotCache cache;
  private final @Nullable OwnWrites own;
  private final Meter meter;
  private long reads;

  /** The properties that the call is about to ask for whole. */
  private List<PropertyKey> coming = List.of();

  private final Map<PropertyKey, Swept> swept = new HashMap<>();

  /** A column that was read along with another, for one graph, and that has yet to be asked for. */
  private record Swept(Graph graph, Column column, MemoryScope memory) {}

  CallColumns(Caller caller, Snapshots.View view, Meter meter) {
    this.caller = caller;
    this.view = view;
    this.cache = caller.state.server.cache;
    this.own = OwnWrites.of(caller.kernel);
    this.meter = meter;
  }

  /** The values read from the store into columns. */
  long reads() {
    return reads;
  }

  /** So many reads from the store make any column worth having. */
  long enoughReads(PropertyKey key) {
    return Math.max(key.range(view.graph()) / WORTHWHILE_PART, own == null ? 0 : own.count()) + 1;
  }

  /** While the work runs, a column of one of the keys is read in one pass with the others. */
  void together(List<PropertyKey> keys, Runnable work) {
    coming = keys;
    try {
      work.run();
    } finally {
      coming = List.of();
      swept.values().forEach(unused -> unused.memory.settle(0));
      swept.clear();
    }
  }

  /** Null if {@code wanted} reads from the store are cheaper, or if the column does not fit. */
  @Nullable SortableColumn open(PropertyKey key, long wanted) {
    Map<PropertyKey, Columns.Version> grown = view.grown();
    if (grown != null) {
      Columns.Version version =
          grown.compute(
              key,
              (unused, known) ->
                  with(caller.kernel, key, meter, loader -> loader.grow(known, view.graph())));
      return version == null ? null : forThisCall(version.column());
    }
    Snapshot shared = view.shared();
    if (shared == null || !Privileges.readEverywhere(caller.kernel, key)) {
      return pays(key, wanted) ? loadPrivately(key) : null;
    }
    if (own != null && Math.max(wanted, view.fewWrites()) < own.count()) {
      return null;
    }
    Columns.Place place = shared.columns().place(key);
    Columns.Version version = place.version;
    if (version == null && !pays(key, place.storeReads.addAndGet(wanted))) {
      return null;
    }
    if (version == null || version.asOf() < shared.asOf()) {
      version =
          Committed.read(
              caller,
              place.lock,
              kernel -> Privileges.readEverywhere(kernel, key),
              meter,
              kernel -> bringUpToDate(kernel, key, shared, place, wanted));
    }
    if (version == null || own == null) {
      return version == null ? null : new Opened(version, place, shared.columns());
    }
    Changes changes = own.changes(Snapshots.mostEdits(view.graph()));
    Columns.Version base = version;
    Columns.Version edited =
        changes == null
            ? null
            : with(
                caller.kernel,
                key,
                meter,
                loader ->
                    loader.update(
                        base, key.range(shared.graph()), view.graph(), List.of(changes), 0));
    return edited == null ? loadPrivately(key) : new Opened(edited, new Columns.Place(), null);
  }

  private boolean pays(PropertyKey key, long storeReads) {
    return storeReads > key.range(view.graph()) / WORTHWHILE_PART;
  }

  private @Nullable SortableColumn loadPrivately(PropertyKey key) {
    return forThisCall(load(caller.kernel, key, view.graph(), meter));
  }

  @Nullable SortableColumn forThisCall(@Nullable Column column) {
    return column == null
        ? null
        : new Opened(new Columns.Version(column, 0, new HashMap<>()), new Columns.Place(), null);
  }

  private Columns.@Nullable Version bringUpToDate(
      KernelTransaction kernel,
      PropertyKey key,
      Snapshot shared,
      Columns.Place place,
      long wanted) {
    Columns.Version old = place.version;
    if (old != null && old.asOf() >= shared.asOf()) {
      return old;
    }
    MemoryScope memory = new MemoryScope(meter.guard());
    List<Changes> changes =
        old == null ? null : caller.state.log.between(old.asOf(), shared.asOf(), meter);
    Columns.Version version =
        with(
            kernel,
            key,
            new Meter(memory),
            loader -> {
              Columns.Version updated =
                  old == null
                          || changes == null
                          || changes.stream().mapToLong(Changes::words).sum()
                              > Snapshots.mostEdits(shared.graph())
                      ? null
                      : loader.update(
                          old, old.column().size(), shared.graph(), changes, shared.asOf());
              Column loaded =
                  updated == null && (old == null || pays(key, wanted))
                      ? load(kernel, key, shared.graph(), new Meter(memory))
                      : null;
              return loaded == null
                  ? updated
                  : new Columns.Version(loaded, shared.asOf(), new ConcurrentHashMap<>());
            });
    place.version = version;
    place.storeReads.set(0);
    memory.settle(cache.put(shared.columns(), place) || version == null ? 0 : version.bytes());
    return version;
  }

  /** Null if the column does not fit. */
  private @Nullable Column load(
      KernelTransaction kernel, PropertyKey key, Graph graph, Meter charged) {
    Swept ready = swept.remove(key);
    if (ready != null) {
      ready.memory.settle(0);
      if (ready.graph.equals(graph) && OwnWrites.of(kernel) == null) {
        charged.reserve(ready.column.bytes());
        return ready.column;
      }
    }
    if (key.equals(PropertyKey.TYPE)) {
      return with(kernel, key, charged, loader -> loader.load(graph));
    }
    Column.Editor first = with(kernel, key, charged, loader -> loader.prepare(graph));
    if (first == null) {
      return null;
    }
    List<PropertyKey> keys = new ArrayList<>(List.of(key));
    List<Column.Editor> editors = new ArrayList<>(List.of(first));
    List<MemoryScope> scopes = new ArrayList<>();
    for (PropertyKey other : coming) {
      MemoryScope memory = new MemoryScope(meter.guard());
      Column.Editor editor =
          goesAlong(other, key, kernel)
                  && meter.hasRoomFor(ROOM_PER_VALUE * (keys.size() + 1) * key.range(graph))
              ? with(kernel, other, new Meter(memory), loader -> loader.prepare(graph))
              : null;
      if (editor != null && editor.holdsBits()) {
        keys.add(other);
        editors.add(editor);
        scopes.add(memory);
      } else {
        memory.settle(0);
      }
    }
    new ColumnSweep(caller, kernel, graph, keys, editors.stream().map(ValueCodec::new).toList())
        .run(charged);
    reads += (long) keys.size() * key.range(graph);
    for (int place = 1; place < keys.size(); place++) {
      swept.put(
          keys.get(place),
          new Swept(graph, editors.get(place).build(graph.whole()), scopes.get(place - 1)));
    }
    return first.build(graph.whole());
  }

  /**
   * Such a column may go into the cache, so it must have all that is committed, and nothing else.
   */
  private boolean goesAlong(PropertyKey other, PropertyKey key, KernelTransaction kernel) {
    Snapshot shared = view.shared();
    return !other.equals(key)
        && other.ofNode() == key.ofNode()
        && !other.equals(PropertyKey.TYPE)
        && !swept.containsKey(other)
        && coming.indexOf(other) > coming.indexOf(key)
        && OwnWrites.of(kernel) == null
        && (kernel.equals(caller.kernel)
            || (Privileges.readEverywhere(caller.kernel, other)
                && Privileges.readEverywhere(kernel, other)))
        && (shared == null || shared.columns().place(other).version == null);
  }

  private <T> @Nullable T with(
      KernelTransaction kernel,
      PropertyKey key,
      Meter charged,
      Function<ColumnLoader, @Nullable T> work) {
    try (ColumnLoader loader = new ColumnLoader(kernel, key, charged)) {
      T result = work.apply(loader);
      reads += loader.reads();
      return result;
    }
  }

  /** {@code cached} is null for a column of this call alone. */
  private final class Opened implements SortableColumn {
    private final Columns.Version version;
    private final Columns.Place place;
    private final @Nullable Columns cached;

    Opened(Columns.Version version, Columns.Place place, @Nullable Columns cached) {
      this.version = version;
      this.place = place;
      this.cached = cached;
    }

    @Override
    public Column column() {
      return version.column();
    }

    @Override
    public Order order(Order.Subject subject, double savedSteps) {
      Graph graph = view.graph();
      Order known = version.orders().getOrDefault(subject, Order.empty(subject));
      long paidFor =
          2
              * WORTHWHILE_PART
              * Math.min(
                  1L << 50, place.unsortedSteps.addAndGet((long) Math.min(savedSteps + 1, 1e15)));
      // Looking for the pages that lack a sheet must pay too.
      long unsorted =
          paidFor
                  < Math.min(
                      FEW_ENTRIES + graph.nodeRange() / Page.SIZE * 16L,
                      2 * graph.traits().relationships())
              ? -1
              : known.unsorted(graph);
      if (unsorted < 0) {
        return known;
      }
      place.unsortedSteps.set(0);
      if (unsorted == 0 || !meter.hasRoomFor(3L * Long.BYTES * Math.min(paidFor, unsorted))) {
        return known;
      }
      MemoryScope memory = new MemoryScope(meter.guard());
      Order order = known.extended(graph, column(), paidFor, new Meter(memory));
      version.orders().put(subject, order);
      memory.settle(
          cached != null && version.equals(place.version) && cache.put(cached, place)
              ? 0
              : order.bytes());
      return order;
    }
  }
}
