package org.dge.internal.pattern;

import java.util.List;

/**
 * What to look for, whether it came as text, a map or an example.
 *
 * @param conditions all must be true
 */
public record Pattern(List<Node> nodes, List<Relationship> relationships, List<Expr> conditions) {
  /**
   * A node variable.
   *
   * @param key its name in the result
   * @param symbol its name in Cypher
   */
  public record Node(String key, String symbol, LabelExpr labels) {}

  /** A relationship variable between two nodes, which are given by index. */
  public record Relationship(
      String key, String symbol, int start, int end, LabelExpr types, boolean directed) {}

  public String symbol(Element element) {
    return element.isNode()
        ? nodes.get(element.index()).symbol
        : relationships.get(element.index()).symbol;
  }

  public List<String> nodeKeys() {
    return nodes.stream().map(Node::key).toList();
  }

  public List<String> relationshipKeys() {
    return relationships.stream().map(Relationship::key).toList();
  }
}
