package org.dge.internal.procedure;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.longs.LongSets;
import java.util.List;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Spelling;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Pattern;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.ElementIdMapper;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualNodeValue;

/** The {@code bind} option: for some variables, the store ids of the only nodes they may take. */
final class Bindings {
  private final Int2ObjectOpenHashMap<LongSet> ids = new Int2ObjectOpenHashMap<>(0);
  private final ElementIdMapper elementIds;

  Bindings(MapValue bind, Pattern pattern, ElementIdMapper elementIds) {
    this.elementIds = elementIds;
    List<String> keys = bind.isEmpty() ? List.of() : pattern.nodeKeys();
    bind.foreach(
        (key, value) -> {
          int vertex = keys.indexOf(key);
          if (vertex < 0) {
            throw new DgeException(
                "`bind` names `"
                    + key
                    + "`, which is not a node of the pattern."
                    + Spelling.suggestion(key, keys));
          }
          LongSet nodes = new LongOpenHashSet();
          Iterable<AnyValue> items = value instanceof SequenceValue list ? list : List.of(value);
          items.forEach(item -> add(key, item, nodes));
          ids.put(vertex, nodes);
        });
  }

  boolean isBound(int vertex) {
    return ids.containsKey(vertex);
  }

  LongSet ids(int vertex) {
    return isBound(vertex) ? ids.get(vertex) : LongSets.EMPTY_SET;
  }

  /** Equal for vertices that are bound alike. */
  Object identity(int vertex) {
    return isBound(vertex) ? ids.get(vertex) : "unbound";
  }

  /** The vertex's nodes in the graph, ascending, or null if it is not bound. */
  int @Nullable [] nodes(int vertex, Graph graph) {
    return isBound(vertex)
        ? ids.get(vertex)
            .longStream()
            .mapToInt(graph::find)
            .filter(node -> node >= 0)
            .sorted()
            .toArray()
        : null;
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
