package org.dge.internal.store;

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

  private final Caller caller;
  private final Snapshots.View view;
  private final SnapshotCache cache;
  private final @Nullable OwnWrites own;
  private final Meter meter;
  private long reads;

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
    return forThisCall(with(caller.kernel, key, meter, loader -> loader.load(view.graph())));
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
                      ? loader.load(shared.graph())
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
