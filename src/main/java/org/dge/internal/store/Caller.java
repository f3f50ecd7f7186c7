package org.dge.internal.store;

import java.util.List;
import java.util.function.Supplier;
import org.dge.internal.control.DgeException;
import org.dge.internal.store.cache.DatabaseState;
import org.dge.internal.store.cache.PlanCache;
import org.dge.internal.store.cache.ServerState;
import org.dge.internal.store.cache.Snapshot;
import org.dge.internal.store.kernel.Names;
import org.dge.internal.store.kernel.Privileges;
import org.dge.internal.store.kernel.Versions;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.procs.ProcedureCallContext;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.values.ElementIdMapper;

/** The transaction that a procedure was called in, and the database around it. */
public final class Caller {
  public final GraphDatabaseAPI database;
  final InternalTransaction transaction;
  public final KernelTransaction kernel;
  final ProcedureCallContext context;
  public final DatabaseState state;
  private final SecurityContext user;

  public Caller(
      GraphDatabaseService database, Transaction transaction, ProcedureCallContext context) {
    this.database = (GraphDatabaseAPI) database;
    this.transaction = (InternalTransaction) transaction;
    this.kernel = this.transaction.kernelTransaction();
    this.context = context;
    this.user = Privileges.unboosted(kernel.securityContext());
    this.state = ServerState.of(this.database);
  }

  /** Runs work with the user's own privileges. All that reads the database goes through here. */
  public <T extends @Nullable Object> T asUser(Supplier<T> work) {
    KernelTransaction.Revertable override = kernel.overrideWith(user);
    try (override) {
      return work.get();
    } catch (StackOverflowError tooDeep) {
      throw new DgeException("Its text, or one of its values, is too deeply nested.");
    } catch (LinkageError changed) {
      throw Versions.misfit(changed);
    }
  }

  public Names names() {
    return new Names(kernel);
  }

  public ElementIdMapper elementIds() {
    return transaction.elementIdMapper();
  }

  /** The columns that the query yields. */
  public List<String> columns() {
    return context.outputFields().toList();
  }

  public List<Snapshot> cachedSnapshots() {
    return Privileges.seeEverything(kernel) ? state.server.cache.list(state) : List.of();
  }

  /** The properties that a snapshot has a column of, and that the caller may read everywhere. */
  public List<String> cachedProperties(Snapshot snapshot) {
    return snapshot.columns().keys().stream()
        .filter(key -> Privileges.readEverywhere(kernel, key))
        .map(key -> key.name(names()))
        .sorted()
        .toList();
  }

  public PlanCache kept() {
    return state.kept;
  }

  /** Tells apart the users whose calls may see different things. */
  public String userName() {
    return user.subject().executingUser();
  }

  /** Returns the bytes freed. */
  public long dropSnapshots() {

    return Privileges.seeEverything(kernel) ? state.server.cache.drop(state) : 0;
  }
}
