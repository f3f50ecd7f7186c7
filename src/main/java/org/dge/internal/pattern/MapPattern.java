package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dge.internal.control.DgeException;
import org.dge.internal.problem.Element;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.virtual.MapValue;

/** Reads a pattern given as a map of nodes and relationships. Nothing in it is ever parsed. */
public final class MapPattern {
  private static final List<String> KEYS = List.of("nodes", "relationships");
  private static final List<String> NODE_KEYS = List.of("id", "labels", "properties");
  private static final List<String> RELATIONSHIP_KEYS =
      List.of("id", "start", "end", "type", "directed", "properties", "minHops", "maxHops");

  private final PatternBuilder builder = new PatternBuilder();
  private final Map<String, Element> nodes = new HashMap<>();
  private final Set<String> relationshipIds = new HashSet<>();

  private MapPattern() {}

  public static Pattern read(MapValue map) {
    Fields pattern = new Fields(map, "the pattern", KEYS);
    SequenceValue nodes = pattern.list("nodes");
    SequenceValue relationships = pattern.list("relationships");
    Limits.checkNodes(nodes.intSize());
    Limits.checkRelationships(relationships.intSize());
    MapPattern reader = new MapPattern();
    entries(nodes, "nodes", NODE_KEYS).forEach(reader::addNode);
    reader.addRelationships(entries(relationships, "relationships", RELATIONSHIP_KEYS));
    return reader.builder.build();
  }

  private static List<Fields> entries(SequenceValue list, String name, List<String> keys) {
    List<Fields> entries = new ArrayList<>();
    for (AnyValue entry : list) {
      entries.add(new Fields(entry, "the pattern's " + name + "[" + entries.size() + "]", keys));
    }
    return entries;
  }

  private void addNode(Fields fields) {
    String id = id(fields, "id");
    Element node = builder.addNode(id);
    if (nodes.put(id, node) != null) {
      throw new DgeException(
          "Two of the pattern's nodes have the id `" + id + "`. Give each its own.");
    }
    fields
        .strings("labels")
        .forEach(label -> builder.requireLabels(node.index(), LabelExpr.named(label)));
    requireProperties(node, fields);
  }

  private void addRelationships(List<Fields> entries) {
    for (Fields fields : entries) {
      if (fields.has("id") && !relationshipIds.add(id(fields, "id"))) {
        throw new DgeException(
            "Two of the pattern's relationships have the id `"
                + id(fields, "id")
                + "`. Give each its own.");
      }
    }
    Set<String> taken = new HashSet<>(relationshipIds);
    taken.addAll(nodes.keySet());
    AnonymousKeys anonymous = new AnonymousKeys(taken);
    for (Fields fields : entries) {
      LabelExpr types =
          fields.has("type")
              ? LabelExpr.anyOf(fields.strings("type").stream().map(LabelExpr::named).toList())
              : LabelExpr.UNRESTRICTED;
      String key = fields.has("id") ? id(fields, "id") : anonymous.next();
      Pattern.Relationship relationship =
          new Pattern.Relationship(
              key,
              end(fields, "start").index(),
              end(fields, "end").index(),
              types,
              fields.flag("directed", true));
      requireProperties(
          fields.has("minHops") || fields.has("maxHops")
              ? addRepeated(relationship, fields)
              : builder.addRelationship(relationship),
          fields);
    }
  }

  private Element addRepeated(Pattern.Relationship relationship, Fields fields) {
    if (nodes.containsKey(relationship.key())) {
      throw new DgeException(
          "A node and a relationship with a length both have the id `"
              + relationship.key()
              + "`. Give each its own.");
    }
    long min = fields.has("minHops") ? fields.whole("minHops", 0, "a whole number, 0 or more") : 1;
    long max =
        fields.has("maxHops")
            ? fields.whole("maxHops", min, "a whole number, " + min + " or more")
            : Pattern.UNBOUNDED;
    return builder.addRepeated(
        relationship,
        false,
        (int) Math.min(min, Pattern.UNBOUNDED),
        (int) Math.min(max, Pattern.UNBOUNDED));
  }

  private Element end(Fields fields, String key) {
    Element node = nodes.get(id(fields, key));
    if (node == null) {
      throw fields.wrong(key, "the id of one of the pattern's nodes");
    }
    return node;
  }

  private void requireProperties(Element element, Fields fields) {
    fields
        .map("properties")
        .foreach(
            (key, value) -> builder.requireProperty(element, key, new Expr.Constant(value, "")));
  }

  private static String id(Fields fields, String key) {
    if (fields.get(key) instanceof TextValue text) {
      return text.stringValue();
    }
    return Long.toString(fields.whole(key, Long.MIN_VALUE, "a string or an integer"));
  }
}
