package org.dge.internal.resolve;

import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Fields;
import org.dge.internal.problem.Touching;
import org.dge.internal.store.Caller;
import org.dge.internal.store.load.StoreReader;
import org.neo4j.values.AnyValue;
import org.neo4j.values.ElementIdMapper;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;

/**
 * The nodes and relationships that an option gives, by store id. Null and deleted elements stand
 * for none, as they would in MATCH.
 */
public final class Elements {
  private final LongSet nodes = new LongOpenHashSet();
  private final Long2ObjectMap<StoreReader.Link> relationships =
      new Long2ObjectLinkedOpenHashMap<>();

  /** What an option takes. */
  enum Kind {
    NODES("a node"),
    RELATIONSHIPS("a relationship"),
    BOTH("a node or a relationship");

    private final String words;

    Kind(String words) {
      this.words = words;
    }
  }

  /** {@code role} begins an error's sentence, such as "`touching` must have". */
  Elements(AnyValue given, Kind kind, String role, Caller caller, Meter meter) {
    LongArrayList links = new LongArrayList();
    for (AnyValue item : given instanceof SequenceValue list ? list : List.of(given)) {
      meter.tick(64);
      if (item instanceof VirtualNodeValue node && kind != Kind.RELATIONSHIPS) {
        nodes.add(node.id());
      } else if (item instanceof VirtualRelationshipValue link && kind != Kind.NODES) {
        links.add(link.id());
      } else if (item instanceof TextValue text) {
        ElementIdMapper ids = caller.elementIds();
        if (!(kind != Kind.NODES && adds(() -> links.add(ids.relationshipId(text.stringValue()))))
            && !(kind != Kind.RELATIONSHIPS
                && adds(() -> nodes.add(ids.nodeId(text.stringValue()))))) {
          throw new DgeException(
              role
                  + " "
                  + kind.words
                  + ", but has "
                  + Fields.describe(item)
                  + ", which is not the element id of "
                  + kind.words
                  + " in this database.");
        }
      } else if (!item.equals(Values.NO_VALUE)) {
        throw new DgeException(
            role
                + " "
                + kind.words
                + ", an element id or a list of them, but has "
                + Fields.describe(item)
                + ".");
      }
    }
    meter.reserve(32L * nodes.size() + 96L * links.size());
    if (!links.isEmpty()) {
      read(links, caller, meter);
    }
  }

  public LongSet nodes() {
    return nodes;
  }

  public Long2ObjectMap<StoreReader.Link> relationships() {
    return relationships;
  }

  /** Those of the relationships that the graph has. */
  List<Touching.Seed> seeds(Graph graph, Meter meter) {
    List<Touching.Seed> seeds = new ArrayList<>();
    relationships.forEach(
        (id, link) -> {
          int start = graph.find(link.start());
          int end = graph.find(link.end());
          int number = start < 0 || end < 0 ? -1 : graph.findRelationship(id, start, end);
          if (number >= 0) {
            seeds.add(new Touching.Seed(number, start, end));
          }
          meter.tick(256);
        });
    return seeds;
  }

  private void read(LongArrayList ids, Caller caller, Meter meter) {
    try (StoreReader reader = new StoreReader(caller)) {
      ids.forEach(
          id -> {
            StoreReader.Link link = id < 0 ? null : reader.link(id);
            if (link != null) {
              relationships.put(id, link);
            }
            meter.tick(64);
          });
    }
  }

  private static boolean adds(Runnable parse) {
    try {
      parse.run();
      return true;
    } catch (RuntimeException foreign) {
      return false;
    }
  }
}
