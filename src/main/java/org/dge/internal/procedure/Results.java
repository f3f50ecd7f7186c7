package org.dge.internal.procedure;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.dge.internal.graph.Graph;
import org.dge.internal.store.Caller;
import org.dge.internal.store.cache.Snapshot;
import org.dge.internal.store.kernel.Names;
import org.jspecify.annotations.Nullable;
import org.neo4j.procedure.Description;
import org.neo4j.values.virtual.ListValue;
import org.neo4j.values.virtual.MapValue;

/** The rows of the procedures. Each component is a column. */
public final class Results {
  private static final String PLAN = "The engine, and each step with what it seeks by and tests.";
  private static final String WARNINGS =
      "What the pattern says that is unlikely to be meant, each with its mend.";

  private Results() {}

  /** A row of {@code dge.match}. */
  public record MatchResult(
      @Description("Each node variable's element id.") MapValue mapping,
      @Description("Each node variable's node.") MapValue nodes,
      @Description("Each relationship variable's relationship.") MapValue relationships,
      @Description("Each path variable's path.") MapValue paths) {}

  /** A row of {@code dge.countBy}. */
  public record CountByResult(
      @Description("Each given variable's element id.") MapValue mapping,
      @Description("Each given variable's node.") MapValue nodes,
      @Description("The number of matches with these nodes.") long count) {}

  /** A row of {@code dge.subgraphs}. */
  public record SubgraphResult(
      @Description("Every node that a match of the group uses, once.") ListValue nodes,
      @Description("Every relationship that a match of the group uses, once.")
          ListValue relationships,
      @Description("For each node variable, the nodes that it takes in the group.")
          MapValue roles) {}

  /** A row of {@code dge.census}. */
  public record CensusResult(
      @Description("The shape, as text that dge.match takes.") String pattern,
      @Description("The sets of nodes whose links form exactly that shape.") long count) {}

  /** A row of {@code dge.query}. */
  public record QueryResult(
      @Description("A row of the query, keyed by its columns.") MapValue value) {}

  /** The row of {@code dge.count}. */
  public record CountResult(
      @Description("The number of rows that dge.match would give.") long count) {}

  /** The row of {@code dge.profile}. */
  public record ProfileResult(
      @Description("The number of rows that dge.match would give.") long count,
      @Description("How many nodes the filter left to each variable.")
          Map<String, Object> candidates,
      @Description("The node variables, as first tried.") List<String> order,
      @Description("The partial matches that the search tried to extend, the empty one included.")
          long searchNodes,
      @Description("How often an assignment removed nothing from a neighbour's candidates.")
          long edgesDeleted,
      @Description("How often a variable lost a candidate to another that held it.")
          long edgesAdded,
      @Description("Whether the snapshot was built, refreshed or reused.") String snapshot,
      @Description("Milliseconds spent getting the snapshot.") double snapshotMillis,
      @Description("Milliseconds spent finding candidates.") double filterMillis,
      @Description("Milliseconds spent searching.") double searchMillis,
      @Description("Why nothing matches, or why more does than may be meant, or null.")
          @Nullable String note,
      @Description("Each condition, and where it runs.") List<Map<String, Object>> conditions,
      @Description("Milliseconds spent reading and sorting properties, within filterMillis.")
          double propertyMillis,
      @Description("The property values read from the store.") long propertyReads,
      @Description(PLAN) String plan,
      @Description(WARNINGS) List<String> warnings) {}

  /** The row of {@code dge.explain}. */
  public record ExplainResult(
      @Description(PLAN) String plan,
      @Description("Each condition, and where it runs.") List<Map<String, Object>> conditions,
      @Description(WARNINGS) List<String> warnings) {}

  /** A row of {@code dge.snapshots}. */
  public record SnapshotResult(
      @Description("The relationship types that it holds with their end nodes, or null for all.")
          @Nullable List<String> relationshipTypes,
      @Description("The labels whose nodes it holds besides those, or null for all nodes.")
          @Nullable List<String> labels,
      @Description("The number of nodes.") long nodes,
      @Description("The number of relationships.") long relationships,
      @Description("The heap that it takes, with its properties.") long bytes,
      @Description("The properties that are cached with it.") List<String> properties) {
    public static SnapshotResult of(Snapshot snapshot, Caller caller) {
      Names names = caller.names();
      Graph graph = snapshot.graph();
      return new SnapshotResult(
          named(snapshot.scope().types(), names::typeName),
          named(snapshot.scope().labels(), names::labelName),
          graph.nodeCount(),
          graph.traits().relationships(),
          snapshot.bytes(),
          caller.cachedProperties(snapshot));
    }

    private static @Nullable List<String> named(
        @Nullable Set<Integer> tokens, IntFunction<String> name) {
      return tokens == null ? null : tokens.stream().map(name::apply).sorted().toList();
    }
  }

  /** The row of {@code dge.dropSnapshots}. */
  public record DropResult(@Description("The bytes freed.") long bytes) {}
}
