package org.dge.internal.store;

import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.dge.internal.store.kernel.Versions;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.MapValueBuilder;

/** Runs Cypher in the caller's transaction, so with its writes, its privileges and no more. */
public final class Cypher {
  private static final long VERDICT_NANOS = 2_000_000_000L;

  /**
   * What the server's planner says of a query.
   *
   * @param work the rows that Cypher expects all its operators to give
   * @param reachesOut whether it calls a procedure or loads a file
   */
  public record Verdict(
      List<String> columns, boolean onlyReads, boolean reachesOut, double work, long nanoTime) {}

  private final Caller caller;
  private final CallGuard guard;

  public Cypher(Caller caller, CallGuard guard) {
    this.caller = caller;
    this.guard = guard;
  }

  public InnerQuery run(String query, Map<String, AnyValue> parameters) {
    MapValueBuilder values = new MapValueBuilder();
    parameters.forEach(values::add);
    return run(query, values.build());
  }

  /** The query is in the caller's version of Cypher, unless it names its own. */
  public InnerQuery run(String query, MapValue parameters) {
    return run(query, false, parameters);
  }

  private InnerQuery run(String query, boolean explains, MapValue parameters) {
    return new InnerQuery(
        caller,
        guard,
        new Statement(query, Versions.cypherPrefix(caller.context), explains),
        parameters);
  }

  /**
   * What Cypher makes of a query, which it does not run. A recent answer for the same text serves
   * again.
   */
  public Verdict judge(String query, MapValue parameters) {
    List<String> key = List.of(Versions.cypherPrefix(caller.context), query, caller.userName());
    Verdict verdict = caller.kept().get(key, Verdict.class);
    if (verdict == null || System.nanoTime() - verdict.nanoTime() > VERDICT_NANOS) {
      try (InnerQuery explained = run(query, true, parameters)) {
        explained.read(1, row -> {});
        verdict = explained.verdict();
      }
      caller.kept().put(key, verdict);
    }
    return verdict;
  }

  public Preamble preamble(String query) {
    return new Statement(query, Versions.cypherPrefix(caller.context), false).preamble();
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
