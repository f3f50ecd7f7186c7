package org.dge.internal.pattern;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dge.internal.control.DgeException;
import org.dge.internal.problem.Element;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualPathValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;

/** Makes a pattern from the labels, types and directions of a piece of the database. */
public final class ExamplePattern {
  /** Looks up the example's elements by store id. */
  public interface Lookup {
    List<String> labels(long node);

    Link relationship(long relationship);
  }

  /** A relationship of the example. */
  public record Link(long start, long end, String type) {}

  private final Lookup lookup;
  private final PatternBuilder builder = new PatternBuilder();
  private final Map<Long, Element> nodes = new HashMap<>();
  private final Set<Long> relationships = new HashSet<>();

  private ExamplePattern(Lookup lookup) {
    this.lookup = lookup;
  }

  public static Pattern read(AnyValue example, Lookup lookup) {
    ExamplePattern reader = new ExamplePattern(lookup);
    reader.add(example, 0);
    return reader.builder.build();
  }

  private void add(AnyValue value, int depth) {
    if (value instanceof VirtualNodeValue node) {
      addNode(node.id());
    } else if (value instanceof VirtualRelationshipValue relationship) {
      addRelationship(relationship.id());
    } else if (value instanceof VirtualPathValue path) {
      for (long node : path.nodeIds()) {
        addNode(node);
      }
      for (long relationship : path.relationshipIds()) {
        addRelationship(relationship);
      }
    } else if (value instanceof SequenceValue list) {
      Limits.check(depth + 1L, Limits.NESTING, "levels of nesting");
      list.forEach(item -> add(item, depth + 1));
    } else {
      throw new DgeException(
          "A pattern must be text, a map, or an example made of nodes, relationships and paths, but"
              + " "
              + (depth == 0 ? "it is " : "the list holds ")
              + Fields.describe(value)
              + ".");
    }
  }

  private Element addNode(long id) {
    Element node = nodes.get(id);
    if (node == null) {
      node = builder.addNode("n" + nodes.size());
      nodes.put(id, node);
      for (String label : lookup.labels(id)) {
        builder.requireLabels(node.index(), LabelExpr.named(label));
      }
    }
    return node;
  }

  private void addRelationship(long id) {
    if (relationships.add(id)) {
      Link link = lookup.relationship(id);
      String key = "r" + (relationships.size() - 1);
      builder.addRelationship(
          new Pattern.Relationship(
              key,
              addNode(link.start).index(),
              addNode(link.end).index(),
              LabelExpr.named(link.type),
              true));
    }
  }
}
