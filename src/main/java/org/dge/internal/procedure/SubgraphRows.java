package org.dge.internal.procedure;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Counts;
import org.dge.internal.procedure.Results.SubgraphResult;
import org.dge.internal.run.Matching;
import org.dge.internal.subgraphs.Cover;
import org.dge.internal.subgraphs.GroupLists;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.ListValue;
import org.neo4j.values.virtual.VirtualValues;

/** Makes the rows of {@code dge.subgraphs}, one at a time and without reading the store. */
final class SubgraphRows {
  private static final int BYTES_PER_VALUE = 32;

  private final Graph graph;
  private final Meter meter;
  private final GroupLists nodes;
  private final GroupLists relationships;
  private final RowMap.Keys keys;
  private final List<GroupLists> roles;

  /** For the last row. Cypher accounts for those that it keeps. */
  private long charged;

  private SubgraphRows(Cover cover, Matching matching, boolean withRoles) {
    List<String> variables =
        matching.pattern().outputs().stream()
            .filter(output -> withRoles && output.column() == Pattern.OutputKind.NODES)
            .map(Pattern.Output::key)
            .toList();
    this.graph = matching.request().graph();
    this.meter = matching.request().meter();
    this.nodes = cover.nodes();
    this.relationships = cover.relationships();
    this.keys = new RowMap.Keys(variables);
    this.roles = variables.stream().map(cover::role).toList();
  }

  static Stream<SubgraphResult> of(
      Cover cover, Cover.Columns columns, Matching matching, long limit) {
    SubgraphRows rows = new SubgraphRows(cover, matching, columns.roles());
    return cover
        .groups()
        .limit(limit == Counts.OVERFLOW ? Long.MAX_VALUE : limit)
        .mapToObj(group -> rows.row(group, columns));
  }

  private SubgraphResult row(int group, Cover.Columns columns) {
    meter.release(charged);
    charged = 0;
    meter.tick(256);
    Map<GroupLists, AnyValue> made = new HashMap<>();
    return new SubgraphResult(
        list(nodes, group, true),
        columns.relationships() ? list(relationships, group, false) : VirtualValues.EMPTY_LIST,
        new RowMap(
            keys,
            roles.stream()
                .map(role -> made.computeIfAbsent(role, unused -> list(role, group, true)))
                .toArray(AnyValue[]::new)));
  }

  private ListValue list(GroupLists members, int group, boolean ofNodes) {
    meter.reserve((long) BYTES_PER_VALUE * members.size(group));
    charged += (long) BYTES_PER_VALUE * members.size(group);
    AnyValue[] values = new AnyValue[members.size(group)];
    Arrays.setAll(
        values,
        place -> {
          meter.tick(16);
          int number = members.get(group, place);
          return ofNodes
              ? VirtualValues.node(graph.id(number))
              : VirtualValues.relationship(graph.relationshipId(number));
        });
    return VirtualValues.list(values);
  }
}
