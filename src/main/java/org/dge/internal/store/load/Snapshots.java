package org.dge.internal.store.load;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.store.cache.Columns;
import org.dge.internal.store.cache.DatabaseState;
import org.dge.internal.store.cache.Snapshot;
import org.dge.internal.store.cache.SnapshotCache;
import org.dge.internal.store.cache.SnapshotCache.Entry;
import org.dge.internal.store.kernel.Changes;
import org.dge.internal.store.kernel.OwnWrites;
import org.dge.internal.store.kernel.Privileges;
import org.dge.internal.store.kernel.PropertyKey;
import org.dge.internal.store.kernel.ReadSet;
import org.dge.internal.store.kernel.Scope;
import org.dge.internal.store.kernel.Versions;
import org.jspecify.annotations.Nullable;
import org.neo4j.kernel.api.KernelTransaction;

/**
 * Gets one call the graph that its own MATCH would see: all that was committed before it, its own
 * writes, and nothing that its user may not traverse.
 */
public final class Snapshots {
  /** Edits up to this many, or up to this part of the graph, are cheaper than a build. */
  private static final int FEW_EDITS = 4096;

  private static final int EDITED_PART = 8;

  /** Applying one write to a snapshot costs about as much as reading this many records. */
  private static final int RECORDS_PER_WRITE = 4;

  /** A snapshot of so few relationships is built sooner than a part of them is probed. */
  private static final int FEW_RECORDS = 4096;

  /** Reading this part of the graph piece by piece costs about as much as a snapshot. */
  private static final int PROBED_PART = 3;

  /** How a call came by its graph. */
  public enum Origin {
    BUILT,
    REFRESHED,
    REUSED
  }

  /**
   * A call's graph.
   *
   * @param shared the cached snapshot that it is, or is an edit of, or null if there is none
   * @param fewWrites as {@link ReadSet#fewWrites}
   * @param grown for the graph of some {@link Surroundings}, the columns that they have so far
   */
  public record View(
      Graph graph,
      Origin origin,
      @Nullable Snapshot shared,
      long fewWrites,
      @Nullable Map<PropertyKey, Columns.Version> grown) {}

  private final Caller caller;
  private final ReadSet needs;
  private final CallGuard guard;
  private final DatabaseState database;
  private final SnapshotCache cache;
  private final MemoryScope memory;
  private final Meter meter;

  private Snapshots(Caller caller, ReadSet needs, CallGuard guard) {
    this.needs = needs;
    this.caller = caller;
    this.guard = guard;
    this.database = caller.state;
    this.cache = database.server.cache;
    this.memory = new MemoryScope(guard);
    this.meter = new Meter(memory);
  }

  public static View open(Caller caller, ReadSet needs, CallGuard guard) {
    return new Snapshots(caller, needs, guard).open();
  }

  /**
   * The part of the store around a call's given elements, with as many records to spend as a
   * snapshot would cost. Null if the snapshot is the cheaper. {@code properties} are those that it
   * reads of nodes, and of relationships.
   */
  public static @Nullable Surroundings surroundings(
      Caller caller,
      ReadSet needs,
      Supplier<Map<Boolean, List<String>>> properties,
      boolean forced,
      Meter meter) {
    SnapshotCache cache = caller.state.server.cache;
    Scope scope = needs.scope();
    boolean shares = shares(caller, properties.get());
    OwnWrites own = OwnWrites.of(caller.kernel);
    long writes =
        own == null || own.count() <= needs.fewWrites() || !own.affect(needs)
            ? 0
            : RECORDS_PER_WRITE * own.count();
    AtomicLong spent = new AtomicLong();
    long budget = forced ? Long.MAX_VALUE : writes;
    if (!forced && !(shares && cache.holds(caller.state, scope))) {
      long size = scope.relationshipsIn(caller.kernel.dataRead());
      spent = shares && writes == 0 ? caller.state.probed(scope) : spent;
      budget += size < FEW_RECORDS ? 0 : size / PROBED_PART - spent.get();
    }
    if (budget <= 0) {
      spent.set(0);
      return null;
    }
    return new Surroundings(caller, scope, budget, spent, meter);
  }

  /**
   * The relationships that the call must read before it can search, or 0 with a snapshot at hand.
   * {@code properties} is as for {@link #surroundings}.
   */
  public static long relationshipsToRead(
      Caller caller, ReadSet needs, Map<Boolean, List<String>> properties) {
    return shares(caller, properties)
            && caller.state.server.cache.holds(caller.state, needs.scope())
        ? 0
        : needs.scope().relationshipsIn(caller.kernel.dataRead())
            + needs.scope().nodesIn(caller.kernel.dataRead()) / 2;
  }

  /**
   * What calls have spent for want of a snapshot, in records, or null if this one could not be
   * kept.
   */
  public static @Nullable AtomicLong spentWithout(
      Caller caller, ReadSet needs, Map<Boolean, List<String>> properties) {
    return shares(caller, properties) ? caller.state.probed(needs.scope()) : null;
  }

  private static boolean shares(Caller caller, Map<Boolean, List<String>> properties) {
    return caller.state.server.cache.isEnabled()
        && Privileges.seeEverything(caller.kernel)
        && Privileges.readEverywhere(caller.kernel, properties);
  }

  static long mostEdits(Graph graph) {
    return Math.max(FEW_EDITS, (graph.nodeCount() + graph.traits().relationships()) / EDITED_PART);
  }

  private View open() {
    Scope scope = needs.scope();
    if (!Privileges.seeEverything(caller.kernel) || !cache.isEnabled()) {
      return buildPrivately(scope);
    }
    OwnWrites own = OwnWrites.of(caller.kernel);
    if (own == null || !own.affect(needs)) {
      View shared = shared(scope);
      return shared == null ? buildPrivately(scope) : shared;
    }
    return withOwnWrites(scope, own);
  }

  private View view(Graph graph, Origin origin, @Nullable Snapshot shared) {
    return new View(graph, origin, shared, needs.fewWrites(), null);
  }

  /** A search of the whole graph pays for folding, and one from given elements does not. */
  private boolean needsFolding(Graph graph) {
    return needs.given() < 0 && graph.isPatchy();
  }

  private Graph prepared(Graph graph) {
    return needsFolding(graph) ? graph.folded(meter) : graph;
  }

  private View withOwnWrites(Scope scope, OwnWrites own) {
    View shared = shared(scope);
    Changes changes = shared == null ? null : own.changes(mostEdits(shared.graph));
    if (shared == null || shared.shared == null || changes == null) {
      return buildPrivately(scope);
    }
    Graph edited =
        loader(caller.kernel, shared.shared.scope()).update(shared.graph, List.of(changes));
    return view(
        prepared(edited),
        shared.origin == Origin.BUILT ? Origin.BUILT : Origin.REFRESHED,
        shared.shared);
  }

  private View buildPrivately(Scope scope) {
    memory.settle(0);
    Graph graph =
        loader(caller.kernel, scope).build(LookupIndexes.lock(caller.kernel, scope, guard));
    memory.settle(graph.bytes());
    return view(graph, Origin.BUILT, null);
  }

  /** Returns null if there is no transaction to read a shared snapshot with. */
  private @Nullable View shared(Scope scope) {
    long committed = database.ids.getLastCommittedTransactionId();
    Entry entry =
        cache.entryFor(database, scope, () -> loader(caller.kernel, scope).estimateBytes());
    View view = fresh(entry, committed);
    if (view != null) {
      return view;
    }
    try {
      view = entry.snapshot == null ? null : bringUpToDate(entry, committed, null);
      return view != null
          ? view
          : bringUpToDate(entry, committed, LookupIndexes.lock(caller.kernel, entry.scope, guard));
    } finally {
      cache.removeIfEmpty(entry);
    }
  }

  private @Nullable View fresh(Entry entry, long committed) {
    Snapshot snapshot = entry.snapshot;
    return snapshot != null && snapshot.asOf() >= committed && !needsFolding(snapshot.graph())
        ? view(snapshot.graph(), Origin.REUSED, snapshot)
        : null;
  }

  /** Without indexes it only refreshes, and returns null if that is not enough. */
  private @Nullable View bringUpToDate(
      Entry entry, long committed, @Nullable LookupIndexes indexes) {
    return Committed.read(
        caller,
        entry.lock,
        Privileges::seeEverything,
        meter,
        kernel -> {
          View view = fresh(entry, committed);
          return view != null ? view : load(entry, committed, loader(kernel, entry.scope), indexes);
        });
  }

  private @Nullable View load(
      Entry entry, long committed, GraphLoader loader, @Nullable LookupIndexes indexes) {
    Snapshot snapshot = refresh(entry.snapshot, committed, loader);
    Origin origin = snapshot == null ? Origin.BUILT : Origin.REFRESHED;
    if (snapshot == null) {
      cache.empty(entry);
      if (indexes == null) {
        return null;
      }
      long applied = Versions.appliedTransactionId(database.ids);
      snapshot = new Snapshot(entry.scope, loader.build(indexes), applied, new Columns());
    }
    memory.settle(cache.put(entry, snapshot) ? 0 : snapshot.graph().bytes());
    return view(snapshot.graph(), origin, snapshot);
  }

  /** Returns null on any doubt, and when a build would be cheaper or smaller. */
  private @Nullable Snapshot refresh(@Nullable Snapshot old, long committed, GraphLoader loader) {
    List<Changes> changes = old == null ? null : database.log.between(old.asOf(), committed, meter);
    if (old == null || changes == null) {
      return null;
    }
    long edits = changes.stream().mapToLong(Changes::size).sum();
    if (edits > mostEdits(old.graph()) || old.graph().isWorn(FEW_EDITS, EDITED_PART)) {
      return null;
    }
    return new Snapshot(
        old.scope(),
        prepared(edits == 0 ? old.graph() : loader.update(old.graph(), changes)),
        Math.max(committed, old.asOf()),
        old.columns());
  }

  private GraphLoader loader(KernelTransaction kernel, Scope scope) {
    return new GraphLoader(kernel, scope, meter);
  }
}
