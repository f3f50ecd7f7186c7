package org.dge.internal.store.cache;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.dge.DgeSettings;
import org.neo4j.common.DependencyResolver;
import org.neo4j.configuration.Config;
import org.neo4j.graphdb.config.Setting;
import org.neo4j.graphdb.event.DatabaseEventContext;
import org.neo4j.graphdb.event.DatabaseEventListenerAdapter;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.kernel.monitoring.DatabaseEventListeners;
import org.neo4j.storageengine.api.TransactionIdStore;

/**
 * What all calls on one server share. It starts with the first call and not with the server, so
 * nothing here can keep a server from starting, and it ends with the last database that used it.
 */
public final class ServerState extends DatabaseEventListenerAdapter {
  /** A database gets a new id store each time that it starts, so the store names one run of it. */
  private static final Map<TransactionIdStore, DatabaseState> DATABASES = new ConcurrentHashMap<>();

  public final SnapshotCache cache;
  public final Semaphore workers;

  private final DatabaseEventListeners events;

  private ServerState(DependencyResolver services, DatabaseEventListeners events) {
    Config config = services.resolveDependency(Config.class);
    this.cache = new SnapshotCache(value(config, DgeSettings.CACHE_MAX_SIZE));
    this.workers = new Semaphore(value(config, DgeSettings.WORKERS_MAX));

    this.events = events;
  }

  public static DatabaseState of(GraphDatabaseAPI database) {
    TransactionIdStore ids =
        database.getDependencyResolver().resolveDependency(TransactionIdStore.class);
    DatabaseState known = DATABASES.get(ids);
    return known == null ? register(database, ids) : known;
  }

  private static synchronized DatabaseState register(
      GraphDatabaseAPI database, TransactionIdStore ids) {
    DependencyResolver services = database.getDependencyResolver();
    DatabaseEventListeners events = services.resolveDependency(DatabaseEventListeners.class);
    ServerState server =
        DATABASES.values().stream()
            .map(state -> state.server)
            .filter(running -> running.events.equals(events))
            .findAny()
            .orElse(null);
    if (server == null) {
      server = new ServerState(services, events);
      events.registerDatabaseEventListener(server);
    }
    DatabaseState fresh = new DatabaseState(server, database.databaseName(), services);
    DatabaseState known = DATABASES.putIfAbsent(ids, fresh);
    return known == null ? fresh : known;
  }

  @Override
  public void databaseShutdown(DatabaseEventContext event) {
    forget(event.getDatabaseName());
  }

  @Override
  public void databasePanic(DatabaseEventContext event) {
    forget(event.getDatabaseName());
  }

  @Override
  public void databaseDrop(DatabaseEventContext event) {
    forget(event.getDatabaseName());
  }

  private void forget(String name) {
    synchronized (ServerState.class) {
      for (DatabaseState state : List.copyOf(DATABASES.values())) {
        if (state.server.equals(this) && state.name.equals(name)) {
          DATABASES.remove(state.ids);
          state.stopped = true;
          cache.drop(state);
          if (DATABASES.values().stream().noneMatch(other -> other.server.equals(this))) {
            events.unregisterDatabaseEventListener(this);
          }
        }
      }
    }
  }

  /** Neo4j does not know the settings if the jar was not on its class path when it started. */
  private static <T> T value(Config config, Setting<T> setting) {
    return config.getDeclaredSettings().containsKey(setting.name())
        ? config.get(setting)
        : setting.defaultValue();
  }
}
