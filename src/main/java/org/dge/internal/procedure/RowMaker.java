package org.dge.internal.procedure;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Binding;
import org.dge.internal.procedure.Results.MatchResult;
import org.dge.internal.resolve.Variant;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.ElementIdMapper;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualValues;

/** Makes the columns that the query yields, without reading the store. */
final class RowMaker {
  private final Variant variant;
  private final Graph graph;
  private final @Nullable MapColumn mapping;
  private final @Nullable MapColumn nodes;
  private final @Nullable MapColumn relationships;
  private final @Nullable MapColumn paths;

  RowMaker(Variant variant, Graph graph, List<String> columns, ElementIdMapper elementIds) {
    this.variant = variant;
    this.graph = graph;
    this.mapping =
        columns.contains("mapping")
            ? new MapColumn(Pattern.OutputKind.NODES, node -> elementIdsOf(node, elementIds))
            : null;
    this.nodes =
        columns.contains("nodes") ? new MapColumn(Pattern.OutputKind.NODES, node -> node) : null;
    this.relationships =
        columns.contains("relationships")
            ? new MapColumn(Pattern.OutputKind.RELATIONSHIPS, link -> link)
            : null;
    this.paths =
        columns.contains("paths") ? new MapColumn(Pattern.OutputKind.PATHS, path -> path) : null;
  }

  /** For a node or a list of nodes. */
  static AnyValue elementIdsOf(AnyValue nodes, ElementIdMapper elementIds) {
    if (nodes instanceof VirtualNodeValue node) {
      return Values.stringOrNoValue(elementIds.nodeElementId(node.id()));
    }
    SequenceValue list = (SequenceValue) nodes;
    AnyValue[] ids = new AnyValue[list.intSize()];
    Arrays.setAll(ids, i -> elementIdsOf(list.value(i), elementIds));
    return VirtualValues.list(ids);
  }

  boolean needsRelationships() {
    return relationships != null || (paths != null && paths.values.length > 0);
  }

  MatchResult row(Binding match) {
    return new MatchResult(
        next(mapping, match), next(nodes, match), next(relationships, match), next(paths, match));
  }

  private static MapValue next(@Nullable MapColumn column, Binding match) {
    return column == null || column.values.length == 0 ? MapValue.EMPTY : column.next(match);
  }

  /** A row differs from the one before in few places, so it shares the other values. */
  private final class MapColumn {
    private final RowMap.Keys keys;
    private final boolean ofNodes;
    private final UnaryOperator<AnyValue> convert;
    private final Map<Integer, Function<Binding, AnyValue>> lists = new HashMap<>();

    /** For each entry that is a single element, its slot and its last number. Otherwise -1. */
    private final int[] slots;

    private final int[] numbers;
    private final AnyValue[] values;

    MapColumn(Pattern.OutputKind column, UnaryOperator<AnyValue> convert) {
      List<Pattern.Output> outputs =
          variant.pattern().outputs().stream().filter(output -> output.column() == column).toList();
      this.keys = new RowMap.Keys(outputs.stream().map(Pattern.Output::key).toList());
      this.ofNodes = column == Pattern.OutputKind.NODES;
      this.convert = convert;
      this.slots = new int[outputs.size()];
      this.numbers = new int[outputs.size()];
      this.values = new AnyValue[outputs.size()];
      Arrays.fill(numbers, -1);
      for (int i = 0; i < slots.length; i++) {
        slots[i] =
            outputs.get(i).value() instanceof Expr.Variable variable
                ? variable.element().index()
                : -1;
        if (slots[i] < 0) {
          lists.put(i, variant.conditions().output(outputs.get(i).value()));
        }
      }
    }

    MapValue next(Binding match) {
      int[] current = match.slots(ofNodes);
      for (int i = 0; i < slots.length; i++) {
        if (slots[i] < 0) {
          values[i] = convert.apply(requireNonNull(lists.get(i)).apply(match));
        } else if (numbers[i] != current[slots[i]]) {
          numbers[i] = current[slots[i]];
          values[i] =
              convert.apply(
                  ofNodes
                      ? VirtualValues.node(graph.id(numbers[i]))
                      : VirtualValues.relationship(graph.relationshipId(numbers[i])));
        }
      }
      return new RowMap(keys, values.clone());
    }
  }
}
