package org.dge.internal.store;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Guard;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.store.SnapshotCache.Entry;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/**
 * Gets one call the graph that its own MATCH would see: all that was committed before it, its own
 * writes, and nothing that its user may not traverse.
 */
public final class Snapshots {
  private static final long WAIT_MILLIS = 10;

  /** Edits up to this many, or up to this part of the graph, are cheaper than a build. */
  private static final int FEW_EDITS = 4096;

  private static final int EDITED_PART = 8;

  /** How a call came by its graph. */
  public enum Origin {
    BUILT,
    REFRESHED,
    REUSED
  }

  /** A call's graph. */
  public record View(Graph graph, Origin origin) {}

  private final Caller caller;
  private final DatabaseState database;
  private final SnapshotCache cache;
  private final MemoryScope memory;
  private final Meter meter;

  private Snapshots(Caller caller, Guard guard) {
    this.caller = caller;
    this.database = caller.state;
    this.cache = database.server.cache;
    this.memory = new MemoryScope(guard);
    this.meter = new Meter(memory);
  }

  public static View open(Caller caller, Scope scope, Guard guard) {
    return new Snapshots(caller, guard).open(scope);
  }

  private View open(Scope scope) {
    if (!Privileges.seeEverything(caller.kernel) || !cache.isEnabled()) {
      return buildPrivately(scope);
    }
    TxStateHolder own = (TxStateHolder) caller.kernel;
    boolean hasWritten = own.hasTxStateWithChanges() && own.txState().hasDataChanges();
    long committed = database.ids.getLastCommittedTransactionId();
    Entry entry =
        cache.entryFor(database, scope, () -> loader(caller.kernel, scope).estimateBytes());
    View shared = fresh(entry, committed);
    if (shared == null) {
      shared = bringUpToDate(entry, committed, hasWritten);
    }
    if (shared == null) {
      return buildPrivately(scope);
    }
    if (!hasWritten) {
      return shared;
    }
    Changes changes = Changes.of(own.txState(), mostEdits(shared.graph));
    if (changes == null) {
      return buildPrivately(scope);
    }
    Graph edited = loader(caller.kernel, entry.scope).update(shared.graph, List.of(changes));
    return new View(edited, shared.origin == Origin.BUILT ? Origin.BUILT : Origin.REFRESHED);
  }

  private View buildPrivately(Scope scope) {
    Graph graph = loader(caller.kernel, scope).build();
    memory.settle(graph.bytes());
    return new View(graph, Origin.BUILT);
  }

  private static @Nullable View fresh(Entry entry, long committed) {
    Snapshot snapshot = entry.snapshot;
    return snapshot != null && snapshot.asOf() >= committed
        ? new View(snapshot.graph(), Origin.REUSED)
        : null;
  }

  /** Returns null if there is no transaction to read a shared snapshot with. */
  private @Nullable View bringUpToDate(Entry entry, long committed, boolean hasWritten) {
    lock(entry);
    try {
      View view = fresh(entry, committed);
      if (view != null || !hasWritten) {
        return view == null ? load(entry, committed, caller.kernel) : view;
      }
      // The caller's own transaction would put its uncommitted writes into the cache.
      try (Transaction clean = caller.database.beginTx()) {
        KernelTransaction kernel = ((InternalTransaction) clean).kernelTransaction();
        return Privileges.seeEverything(kernel) ? load(entry, committed, kernel) : null;
      }
    } finally {
      cache.removeIfEmpty(entry);
      entry.lock.unlock();
    }
  }

  private View load(Entry entry, long committed, KernelTransaction kernel) {
    GraphLoader loader = loader(kernel, entry.scope);
    Snapshot snapshot = refresh(entry.snapshot, committed, loader);
    Origin origin = snapshot == null ? Origin.BUILT : Origin.REFRESHED;
    if (snapshot == null) {
      cache.empty(entry);
      long applied = Versions.appliedTransactionId(database.ids);
      snapshot = new Snapshot(entry.scope, loader.build(), applied);
    }
    memory.settle(cache.put(entry, snapshot) ? 0 : snapshot.graph().bytes());
    return new View(snapshot.graph(), origin);
  }

  /** Returns null on any doubt, and when a build would be cheaper or smaller. */
  private @Nullable Snapshot refresh(@Nullable Snapshot old, long committed, GraphLoader loader) {
    List<Changes> changes = old == null ? null : database.log.between(old.asOf(), committed, meter);
    if (old == null || changes == null) {
      return null;
    }
    long edits = changes.stream().mapToLong(Changes::size).sum();
    if (edits > mostEdits(old.graph())
        || old.graph().editedNodes() > Math.max(FEW_EDITS, old.graph().nodeCount() / EDITED_PART)) {
      return null;
    }
    return new Snapshot(
        old.scope(), edits == 0 ? old.graph() : loader.update(old.graph(), changes), committed);
  }

  private static long mostEdits(Graph graph) {
    return Math.max(FEW_EDITS, (graph.nodeCount() + graph.traits().relationships()) / EDITED_PART);
  }

  private GraphLoader loader(KernelTransaction kernel, Scope scope) {
    return new GraphLoader(kernel, scope, meter);
  }

  private void lock(Entry entry) {
    memory.enterPhase("waiting for another call's snapshot");
    try {
      while (!entry.lock.tryLock(WAIT_MILLIS, TimeUnit.MILLISECONDS)) {
        meter.check();
      }
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
      throw new DgeException("The call was interrupted while it waited for a snapshot.");
    }
  }
}
