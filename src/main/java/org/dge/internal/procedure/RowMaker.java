package org.dge.internal.procedure;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.procedure.Results.MatchResult;
import org.dge.internal.query.Binding;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.ElementIdMapper;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/** Makes the columns that the query yields, without reading the store. */
final class RowMaker {
  private final Graph graph;
  private final long[] nodeIds;
  private final @Nullable MapColumn mapping;
  private final @Nullable MapColumn nodes;
  private final @Nullable MapColumn relationships;

  RowMaker(Pattern pattern, Graph graph, List<String> columns, ElementIdMapper elementIds) {
    this.graph = graph;
    this.nodeIds = new long[pattern.nodes().size()];
    this.mapping =
        columns.contains("mapping")
            ? new MapColumn(
                pattern.nodeKeys(), id -> Values.stringOrNoValue(elementIds.nodeElementId(id)))
            : null;
    this.nodes =
        columns.contains("nodes") ? new MapColumn(pattern.nodeKeys(), VirtualValues::node) : null;
    this.relationships =
        columns.contains("relationships")
            ? new MapColumn(pattern.relationshipKeys(), VirtualValues::relationship)
            : null;
  }

  boolean needsRelationships() {
    return relationships != null;
  }

  MatchResult row(Binding binding) {
    for (int vertex = 0; (mapping != null || nodes != null) && vertex < nodeIds.length; vertex++) {
      nodeIds[vertex] = graph.id(binding.nodes[vertex]);
    }
    return new MatchResult(
        mapping == null ? MapValue.EMPTY : mapping.next(nodeIds),
        nodes == null ? MapValue.EMPTY : nodes.next(nodeIds),
        relationships == null
            ? MapValue.EMPTY
            : relationships.next(
                Arrays.stream(binding.relationships).mapToLong(graph::relationshipId).toArray()));
  }

  /** A row differs from the one before in few places, so it shares the other values. */
  private static final class MapColumn {
    private final RowMap.Keys keys;
    private final LongFunction<AnyValue> value;
    private final long[] ids;
    private final AnyValue[] values;

    MapColumn(List<String> keys, LongFunction<AnyValue> value) {
      this.keys = new RowMap.Keys(keys);
      this.value = value;
      this.ids = new long[keys.size()];
      this.values = new AnyValue[keys.size()];
      Arrays.fill(ids, -1);
    }

    MapValue next(long[] current) {
      for (int i = 0; i < ids.length; i++) {
        if (ids[i] != current[i]) {
          ids[i] = current[i];
          values[i] = value.apply(current[i]);
        }
      }
      return new RowMap(keys, values.clone());
    }
  }
}
