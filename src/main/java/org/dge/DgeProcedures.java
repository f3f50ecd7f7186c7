package org.dge;

import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dge.internal.procedure.Call;
import org.dge.internal.procedure.CensusCall;
import org.dge.internal.procedure.QueryCall;
import org.dge.internal.procedure.Results.CensusResult;
import org.dge.internal.procedure.Results.CountByResult;
import org.dge.internal.procedure.Results.CountResult;
import org.dge.internal.procedure.Results.DropResult;
import org.dge.internal.procedure.Results.ExplainResult;
import org.dge.internal.procedure.Results.MatchResult;
import org.dge.internal.procedure.Results.ProfileResult;
import org.dge.internal.procedure.Results.QueryResult;
import org.dge.internal.procedure.Results.SnapshotResult;
import org.dge.internal.procedure.Results.SubgraphResult;
import org.dge.internal.store.Caller;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.procs.ProcedureCallContext;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValue;

/**
 * The {@code dge.*} procedures. An embedded application registers this class, and calls them
 * through Cypher; its members are for Neo4j alone.
 *
 * <p>All but {@code dge.match} are eager: in a query that writes, Cypher then runs their calls
 * after the writes before them and ahead of those after them, as it would a MATCH.
 */
public final class DgeProcedures {
  private static final String PATTERN =
      "Text as typed after MATCH, a map of nodes and relationships, or an example: a node,"
          + " relationship or path, or a list of them.";
  private static final String CONFIG =
      "Options: limit, timeout, params, bind, distinct, induced, allRelationships,"
          + " relationshipTypes, concurrency, shard, filter, search, matchOnly, optimize,"
          + " touching, strict.";

  @Context public GraphDatabaseService database;
  @Context public Transaction transaction;
  @Context public ProcedureCallContext context;

  @NotThreadSafe
  @Procedure(name = "dge.match", mode = Mode.READ)
  @Description("Streams every occurrence of a pattern, with a different node for each variable.")
  public Stream<MatchResult> match(
      @Name(value = "pattern", description = PATTERN) AnyValue pattern,
      @Name(value = "config", defaultValue = "{}", description = CONFIG)
          Map<String, Object> config) {
    return asUser(caller -> Call.match(caller, pattern, config));
  }

  @NotThreadSafe
  @Procedure(name = "dge.count", mode = Mode.READ, eager = true)
  @Description("Counts the rows that dge.match would give, without visiting each.")
  public Stream<CountResult> count(
      @Name(value = "pattern", description = PATTERN) AnyValue pattern,
      @Name(value = "config", defaultValue = "{}", description = CONFIG)
          Map<String, Object> config) {
    return asUser(caller -> Stream.of(Call.count(caller, pattern, config)));
  }

  @NotThreadSafe
  @Procedure(name = "dge.countBy", mode = Mode.READ, eager = true)
  @Description(
      "Counts the rows of dge.match for each node, or each combination of nodes, of some"
          + " variables.")
  public Stream<CountByResult> countBy(
      @Name(value = "pattern", description = PATTERN) AnyValue pattern,
      @Name(value = "variables", description = "A node variable's name, or a list of them.")
          AnyValue variables,
      @Name(value = "config", defaultValue = "{}", description = CONFIG)
          Map<String, Object> config) {
    return asUser(caller -> Call.countBy(caller, pattern, variables, config));
  }

  @NotThreadSafe
  @Procedure(name = "dge.subgraphs", mode = Mode.READ, eager = true)
  @Description(
      "Groups the matches that belong together, and gives the nodes and relationships of each"
          + " group.")
  public Stream<SubgraphResult> subgraphs(
      @Name(value = "pattern", description = PATTERN) AnyValue pattern,
      @Name(
              value = "config",
              defaultValue = "{}",
              description =
                  "The options of dge.match except shard, and by: 'nodes', 'relationships' or a"
                      + " list of node variables.")
          Map<String, Object> config) {
    return asUser(caller -> Call.subgraphs(caller, pattern, config));
  }

  @NotThreadSafe
  @Procedure(name = "dge.query", mode = Mode.READ, eager = true)
  @Description(
      "Runs a read query, and gives Cypher's own answer. dge takes the beginning that it can speed"
          + " up.")
  public Stream<QueryResult> query(
      @Name(value = "query", description = "Any Cypher query that only reads.") AnyValue query,
      @Name(value = "params", defaultValue = "{}", description = "The query's parameters.")
          MapValue params,
      @Name(
              value = "config",
              defaultValue = "{}",
              description =
                  "Options: timeout, concurrency, matchOnly, optimize, differentNodes, runs.")
          Map<String, Object> config) {
    return asUser(caller -> QueryCall.run(caller, query, params, config));
  }

  @NotThreadSafe
  @Procedure(name = "dge.census", mode = Mode.READ, eager = true)
  @Description("Counts every connected shape of three, four or five nodes. It ignores loops.")
  public Stream<CensusResult> census(
      @Name(value = "size", description = "The nodes in a shape: 3 to 5, or 3 or 4 if directed.")
          Number size,
      @Name(
              value = "config",
              defaultValue = "{}",
              description = "Options: directed, labels, relationshipTypes, timeout, concurrency.")
          Map<String, Object> config) {
    return asUser(caller -> CensusCall.run(caller, size, config).stream());
  }

  @NotThreadSafe
  @Procedure(name = "dge.profile", mode = Mode.READ, eager = true)
  @Description("Runs the search of dge.match without making rows, and reports its work.")
  public Stream<ProfileResult> profile(
      @Name(value = "pattern", description = PATTERN) AnyValue pattern,
      @Name(value = "config", defaultValue = "{}", description = CONFIG)
          Map<String, Object> config) {
    return asUser(caller -> Stream.of(Call.profile(caller, pattern, config)));
  }

  @NotThreadSafe
  @Procedure(name = "dge.explain", mode = Mode.READ, eager = true)
  @Description(
      "Tells how a pattern would be matched, and warns of likely mistakes, without searching.")
  public Stream<ExplainResult> explain(
      @Name(value = "pattern", description = PATTERN) AnyValue pattern,
      @Name(
              value = "config",
              defaultValue = "{}",
              description = CONFIG + " Also call: 'match', 'count' or 'query'.")
          Map<String, Object> config) {
    return asUser(caller -> Stream.of(Call.explain(caller, pattern, config)));
  }

  @NotThreadSafe
  @Procedure(name = "dge.snapshots", mode = Mode.READ)
  @Description("Lists this database's cached snapshots.")
  public Stream<SnapshotResult> snapshots() {
    return asUser(
        caller ->
            caller.cachedSnapshots().stream()
                .map(snapshot -> SnapshotResult.of(snapshot, caller))
                .toList()
                .stream());
  }

  @NotThreadSafe
  @Procedure(name = "dge.dropSnapshots", mode = Mode.READ)
  @Description("Frees this database's cached snapshots. The next call builds what it needs.")
  public Stream<DropResult> dropSnapshots() {
    return asUser(caller -> Stream.of(new DropResult(caller.dropSnapshots())));
  }

  private <T> T asUser(Function<Caller, T> work) {
    Caller caller = new Caller(database, transaction, context);
    return caller.asUser(() -> work.apply(caller));
  }
}
