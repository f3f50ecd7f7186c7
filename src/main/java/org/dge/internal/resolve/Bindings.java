package org.dge.internal.resolve;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Spelling;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Pattern;
import org.neo4j.values.AnyValue;
import org.neo4j.values.ElementIdMapper;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualNodeValue;

/** The {@code bind} option: for some variables, the store ids of the only nodes they may take. */
public final class Bindings {
  private final Map<String, LongSet> ids = new HashMap<>();
  private final ElementIdMapper elementIds;

  public Bindings(MapValue bind, Pattern pattern, ElementIdMapper elementIds) {
    this.elementIds = elementIds;
    bind.foreach(
        (key, value) -> {
          requireSingleNode("`bind`", key, pattern);
          LongSet nodes = new LongOpenHashSet();
          Iterable<AnyValue> items = value instanceof SequenceValue list ? list : List.of(value);
          items.forEach(item -> add(key, item, nodes));
          ids.put(key, nodes);
        });
  }

  /** Throws unless the key stands for one node of each match. */
  public static void requireSingleNode(String argument, String key, Pattern pattern) {
    Set<String> keys = pattern.vertexByKey().keySet();
    if (!keys.contains(key)) {
      boolean isList =
          pattern.outputs().stream()
              .anyMatch(
                  output -> output.column() == Pattern.Column.NODES && output.key().equals(key));
      throw new DgeException(
          argument
              + " names `"
              + key
              + "`, which is "
              + (isList
                  ? "a list. Name a node outside the repeated parts."
                  : "not a node of the pattern." + Spelling.suggestion(key, keys)));
    }
  }

  /** The ids for each bound vertex of the pattern, or of one of its variants. */
  Map<Integer, LongSet> on(Pattern pattern) {
    if (ids.isEmpty()) {
      return Map.of();
    }
    Map<String, Integer> vertices = pattern.vertexByKey();
    Map<Integer, LongSet> bound = new HashMap<>();
    ids.forEach(
        (key, nodes) ->
            bound.merge(
                requireNonNull(vertices.get(key)),
                nodes,
                (first, second) -> {
                  LongSet common = new LongOpenHashSet(first);
                  common.retainAll(second);
                  return common;
                }));
    return bound;
  }

  /** A null stands for no node, as it would in MATCH. */
  private void add(String key, AnyValue item, LongSet nodes) {
    if (item instanceof VirtualNodeValue node) {
      nodes.add(node.id());
    } else if (item instanceof TextValue text) {
      try {
        nodes.add(elementIds.nodeId(text.stringValue()));
      } catch (RuntimeException foreign) {
        throw new DgeException(
            "`bind` gives `"
                + key
                + "` "
                + Fields.describe(item)
                + ", which is not the element id of a node in this database.",
            foreign);
      }
    } else if (!item.equals(Values.NO_VALUE)) {
      throw new DgeException(
          "`bind` must give `"
              + key
              + "` a node, an element id or a list of them, but gives "
              + Fields.describe(item)
              + ".");
    }
  }
}
