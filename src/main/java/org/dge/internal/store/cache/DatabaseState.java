package org.dge.internal.store.cache;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.dge.internal.store.kernel.Scope;
import org.neo4j.common.DependencyResolver;
import org.neo4j.kernel.impl.api.KernelTransactions;
import org.neo4j.monitoring.Monitors;
import org.neo4j.storageengine.api.TransactionIdStore;

/** What all calls on one running database share. */
public final class DatabaseState {
  public final ServerState server;
  final String name;
  public final TransactionIdStore ids;
  public final ChangeLog log;
  public final PlanCache kept;

  /**
   * How many calls each transaction has open, by its sequence number, so that the last to end
   * clears its status.
   */
  public final Map<Long, Integer> openCalls = new ConcurrentHashMap<>();

  volatile boolean stopped;

  private final Monitors monitors;
  private boolean listening;

  DatabaseState(ServerState server, String name, DependencyResolver services) {
    this.server = server;
    this.name = name;
    this.kept = new PlanCache(this);
    this.ids = services.resolveDependency(TransactionIdStore.class);
    this.log = new ChangeLog(name, services.resolveDependency(KernelTransactions.class), ids);
    this.monitors = services.resolveDependency(Monitors.class);
  }

  /** The records that calls have read piece by piece, for want of a snapshot of the scope. */
  public synchronized AtomicLong probed(Scope scope) {
    AtomicLong known = kept.get(scope, AtomicLong.class);
    if (known == null) {
      known = new AtomicLong();
      kept.put(scope, known);
    }
    return known;
  }

  /** Commits are recorded only while there is a snapshot to keep fresh. */
  synchronized void listen(boolean wanted) {
    if (wanted && !listening) {
      monitors.addMonitorListener(log);
    } else if (listening && !wanted) {
      monitors.removeMonitorListener(log);
      log.clear();
    }
    listening = wanted;
  }
}
