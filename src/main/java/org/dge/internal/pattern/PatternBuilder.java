package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.dge.internal.control.DgeException;
import org.dge.internal.pattern.Pattern.Node;
import org.dge.internal.pattern.Pattern.Relationship;

/** Collects a pattern's parts, within the limits. */
public final class PatternBuilder {
  private final List<Node> nodes = new ArrayList<>();
  private final List<List<LabelExpr>> labels = new ArrayList<>();
  private final List<Relationship> relationships = new ArrayList<>();
  private final Set<Expr> conditions = new LinkedHashSet<>();

  public Element addNode(String key, String symbol) {
    Limits.checkNodes(nodes.size() + 1L);
    nodes.add(new Node(key, symbol, LabelExpr.UNRESTRICTED));
    labels.add(new ArrayList<>(1));
    return Element.node(nodes.size() - 1);
  }

  /** Adds a node whose key is data, and so never reaches Cypher. */
  Element addNode(String key) {
    return addNode(key, "n" + nodes.size());
  }

  public void requireLabels(int node, LabelExpr required) {
    if (!required.equals(LabelExpr.UNRESTRICTED)) {
      labels.get(node).add(required);
    }
  }

  public Element addRelationship(Relationship relationship) {
    Limits.checkRelationships(relationships.size() + 1L);
    relationships.add(relationship);
    return Element.relationship(relationships.size() - 1);
  }

  /** Adds a relationship whose key is data, and so never reaches Cypher. */
  Element addRelationship(
      String key, Element start, Element end, LabelExpr types, boolean directed) {
    return addRelationship(
        new Relationship(
            key, "r" + relationships.size(), start.index(), end.index(), types, directed));
  }

  public void requireProperty(Element element, String key, Expr value) {
    require(Expr.of(Operator.EQUAL, new Expr.Property(element, key), value));
  }

  /** Splits the condition at AND, so that each part prunes as early as it can. */
  public void require(Expr condition) {
    if (condition instanceof Expr.Operation all && all.operator() == Operator.AND) {
      all.operands().forEach(this::require);
    } else if (condition instanceof Expr.HasLabels test) {
      requireLabels(test.node(), test.labels());
    } else if (!saysThatNodesDiffer(condition)) {
      conditions.add(condition);
    }
  }

  public Pattern build() {
    if (nodes.isEmpty()) {
      throw new DgeException("The pattern has no nodes. Give one such as '(a)-->(b)'.");
    }
    List<Node> labelled = new ArrayList<>();
    for (Node node : nodes) {
      labelled.add(
          new Node(node.key(), node.symbol(), LabelExpr.allOf(labels.get(labelled.size()))));
    }
    return new Pattern(List.copyOf(labelled), List.copyOf(relationships), List.copyOf(conditions));
  }

  /** True in every match, so keeping it would only hide symmetries and slow the search. */
  private static boolean saysThatNodesDiffer(Expr condition) {
    return condition instanceof Expr.Operation test
        && test.operator() == Operator.UNEQUAL
        && test.operands().get(0) instanceof Expr.Variable left
        && test.operands().get(1) instanceof Expr.Variable right
        && left.element().isNode()
        && right.element().isNode()
        && !left.equals(right);
  }
}
