package org.dge.internal.store;

import java.time.ZoneId;
import java.util.Map;
import java.util.function.Consumer;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.Result;

/** Runs Cypher in the caller's transaction, so with its writes, its privileges and no more. */
public final class Cypher {
  private final Caller caller;
  private final CallGuard guard;

  public Cypher(Caller caller, CallGuard guard) {
    this.caller = caller;
    this.guard = guard;
  }

  public Rows run(String query, Map<String, Object> parameters) {
    String versioned = Versions.cypherPrefix(caller.context) + query;
    return new Rows(guard.watch(() -> caller.transaction.execute(versioned, parameters)));
  }

  /** The zone that Cypher gives a time which names none. */
  public ZoneId defaultZone() {
    return caller
        .database
        .getDependencyResolver()
        .resolveDependency(Config.class)
        .get(GraphDatabaseSettings.db_temporal_timezone);
  }

  /** A result that is read piece by piece. */
  public final class Rows implements AutoCloseable {
    private final Result result;

    private Rows(Result result) {
      this.result = result;
    }

    /** Reads up to {@code most} rows, and returns whether they were the last. */
    public boolean read(long most, Consumer<Map<String, Object>> reader) {
      return guard.watch(
          () -> {
            for (long row = 0; row < most && result.hasNext(); row++) {
              reader.accept(result.next());
            }
            return !result.hasNext();
          });
    }

    @Override
    public void close() {
      result.close();
    }
  }
}
