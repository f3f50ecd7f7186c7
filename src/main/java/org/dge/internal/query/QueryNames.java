package org.dge.internal.query;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;
import org.dge.internal.cypher.syntax.Declined;
import org.dge.internal.cypher.syntax.ServerParser;
import org.dge.internal.cypher.syntax.Syntax;
import org.dge.internal.resolve.UnknownNames;
import org.dge.internal.store.Preamble;
import org.dge.internal.store.kernel.Names;

/** Finds the labels, types and properties that a query names and the database lacks. */
final class QueryNames {
  private QueryNames() {}

  static List<String> warnings(Call call) {
    Preamble preamble = call.cypher().preamble(call.text());
    List<Syntax> nodes;
    try {
      nodes =
          ServerParser.parse(call.text().substring(preamble.length()), preamble.version())
              .query()
              .descendants()
              .toList();
    } catch (Declined declined) {
      return List.of("Its names cannot be checked: " + declined.reason() + ".");
    }
    Names names = call.caller().names();
    UnknownNames unknown = new UnknownNames(names, new Meter(call.guard()));
    List<String> either = named(nodes, "LabelOrRelTypeName");
    return Stream.of(
            unknown.labels(
                Stream.concat(
                        named(nodes, "LabelName").stream(),
                        either.stream().filter(name -> names.type(name) < 0))
                    .toList()),
            unknown.types(named(nodes, "RelTypeName")),
            unknown.propertyKeys(keys(nodes)),
            nodes.stream().anyMatch(QueryNames::comparesWithNull)
                ? List.of("A comparison with null is never true. Write IS NULL, or IS NOT NULL.")
                : List.<String>of())
        .flatMap(List::stream)
        .toList();
  }

  private static List<String> named(List<Syntax> nodes, String kind) {
    return nodes.stream().filter(node -> node.is(kind)).map(node -> node.text("name")).toList();
  }

  /** Those in a pattern's own maps, and those of names that only patterns bind. */
  private static List<String> keys(List<Syntax> nodes) {
    Set<String> elements = new HashSet<>();
    Set<String> others = new HashSet<>();
    List<String> keys = new ArrayList<>();
    for (Syntax node : nodes) {
      if (node.find("variable") != null) {
        (isElement(node) ? elements : others).add(node.name("variable"));
      }
      entries(node).forEach(entry -> keys.add(entry.name("_1")));
    }
    elements.removeAll(others);
    nodes.stream()
        .filter(
            node ->
                node.is("Property")
                    && node.get("map").is("Variable")
                    && elements.contains(node.name("map")))
        .forEach(node -> keys.add(node.name("propertyKey")));
    nodes.stream()
        .filter(node -> node.is("MapProjection") && elements.contains(node.name("name")))
        .flatMap(node -> node.list("items").stream())
        .filter(item -> item.is("PropertySelector"))
        .forEach(item -> keys.add(item.name("key")));
    return keys;
  }

  private static boolean isElement(Syntax node) {
    return node.is("NodePattern") || node.is("RelationshipPattern");
  }

  /** Those of the map in a pattern's node or relationship. Anything else has none. */
  private static List<Syntax> entries(Syntax node) {
    Syntax map = isElement(node) ? node.find("properties") : null;
    return map != null && map.is("MapExpression") ? map.list("items") : List.of();
  }

  private static boolean comparesWithNull(Syntax node) {
    return entries(node).stream().anyMatch(entry -> entry.get("_2").is("Null"))
        || (node.kind().matches("(Not)?Equals|(Less|Greater)Than(OrEqual)?")
            && (node.get("lhs").is("Null") || node.get("rhs").is("Null")));
  }
}
