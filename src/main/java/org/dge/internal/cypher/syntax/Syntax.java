package org.dge.internal.cypher.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One node of the server's syntax tree, copied by field name. A field holds a node, a list, a text
 * or a truth value, and one that is absent in the text is absent here.
 */
public record Syntax(String kind, Map<String, Object> fields) {
  public boolean is(String other) {
    return kind.equals(other);
  }

  public @Nullable Syntax find(String field) {
    return fields.get(field) instanceof Syntax node ? node : null;
  }

  public Syntax get(String field) {
    return field(field, Syntax.class);
  }

  public String text(String field) {
    return field(field, String.class);
  }

  public boolean flag(String field) {
    return field(field, Boolean.class);
  }

  public List<Syntax> list(String field) {
    List<?> members = field(field, List.class);
    return members.stream().map(member -> expect(member, field, Syntax.class)).toList();
  }

  /** The name that a variable, a key or a label in this field has. */
  public String name(String field) {
    return get(field).text("name");
  }

  /** This node and all below it. */
  public Stream<Syntax> descendants() {
    List<Syntax> found = new ArrayList<>();
    collect(this, found);
    return found.stream();
  }

  /** Every name of a variable at or below this node. */
  public Set<String> variables() {
    return descendants()
        .filter(node -> node.is("Variable"))
        .map(node -> node.text("name"))
        .collect(Collectors.toSet());
  }

  private static void collect(Object value, List<Syntax> found) {
    if (value instanceof Syntax node) {
      found.add(node);
      node.fields.values().forEach(field -> collect(field, found));
    } else if (value instanceof List<?> members) {
      members.forEach(member -> collect(member, found));
    }
  }

  private <T> T field(String field, Class<T> type) {
    return expect(fields.get(field), field, type);
  }

  private <T> T expect(@Nullable Object value, String field, Class<T> type) {
    if (!type.isInstance(value)) {
      throw new Declined("the server's " + kind + " has an unknown form of `" + field + "`");
    }
    return type.cast(value);
  }
}
