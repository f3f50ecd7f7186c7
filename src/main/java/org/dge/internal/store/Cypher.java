package org.dge.internal.store;

import java.time.ZoneId;
import java.util.Map;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValueBuilder;

/** Runs Cypher in the caller's transaction, so with its writes, its privileges and no more. */
public final class Cypher {
  private final Caller caller;
  private final CallGuard guard;

  public Cypher(Caller caller, CallGuard guard) {
    this.caller = caller;
    this.guard = guard;
  }

  public InnerQuery run(String query, Map<String, AnyValue> parameters) {
    MapValueBuilder values = new MapValueBuilder();
    parameters.forEach(values::add);
    return new InnerQuery(
        caller, guard, Versions.cypherPrefix(caller.context) + query, values.build());
  }

  /** The zone that Cypher gives a time which names none. */
  public ZoneId defaultZone() {
    return caller
        .database
        .getDependencyResolver()
        .resolveDependency(Config.class)
        .get(GraphDatabaseSettings.db_temporal_timezone);
  }
}
