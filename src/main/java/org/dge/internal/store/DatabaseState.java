package org.dge.internal.store;

import org.neo4j.storageengine.api.TransactionIdStore;

/** What all calls on one running database share. */
final class DatabaseState {
  final ServerState server;
  final String name;
  final TransactionIdStore ids;
  final ChangeLog log = new ChangeLog();
  volatile boolean stopped;
  private boolean listening;

  DatabaseState(ServerState server, String name, TransactionIdStore ids) {
    this.server = server;
    this.name = name;
    this.ids = ids;
  }

  /** Commits are recorded only while there is a snapshot to keep fresh. */
  synchronized void listen(boolean wanted) {
    if (wanted && !listening) {
      server.commits.registerTransactionEventListener(name, log);
    } else if (listening && !wanted) {
      try {
        server.commits.unregisterTransactionEventListener(name, log);
      } catch (IllegalStateException alreadyGone) {
        // A stopping database removes its listeners itself.
      }
      log.clear();
    }
    listening = wanted;
  }
}
