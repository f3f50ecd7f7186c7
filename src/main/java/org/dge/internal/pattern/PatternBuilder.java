package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.dge.internal.control.DgeException;
import org.dge.internal.problem.Element;

/** Collects a pattern's parts. */
public final class PatternBuilder {
  private final List<String> keys = new ArrayList<>();
  private final List<List<LabelExpr>> labels = new ArrayList<>();
  private final List<Pattern.Relationship> relationships = new ArrayList<>();
  private final List<Pattern.Repeat> repeats = new ArrayList<>();
  private final Set<Expr> conditions = new LinkedHashSet<>();
  private final List<Pattern.Output> outputs = new ArrayList<>();
  private int repeatedNodes;
  private int repeatedRelationships;

  public Pattern.Relationship relationship(Element fixed) {
    return relationships.get(fixed.index());
  }

  public void replace(Element fixed, Pattern.Relationship relationship) {
    relationships.set(fixed.index(), relationship);
  }

  /** Adds a node that rows show under the key. */
  public Element addNode(String key) {
    Element node = addHiddenNode(key);
    output(Pattern.OutputKind.NODES, key, new Expr.Variable(node));
    return checkLimits(node);
  }

  /** Adds a node that no row shows, and that no limit counts. */
  public Element addHiddenNode(String key) {
    keys.add(key);
    labels.add(new ArrayList<>(1));
    return Element.node(keys.size() - 1);
  }

  public void requireLabels(int node, LabelExpr required) {
    if (!required.equals(LabelExpr.UNRESTRICTED)) {
      labels.get(node).add(required);
    }
  }

  public Element addRelationship(Pattern.Relationship relationship) {
    Element added = addHiddenRelationship(relationship);
    output(Pattern.OutputKind.RELATIONSHIPS, relationship.key(), new Expr.Variable(added));
    return checkLimits(added);
  }

  public Element addHiddenRelationship(Pattern.Relationship relationship) {
    relationships.add(relationship);
    return Element.relationship(relationships.size() - 1);
  }

  /** The index that the next repeated part gets. */
  public int nextRepeat() {
    return repeats.size();
  }

  public void addRepeat(Pattern.Repeat repeat) {
    repeats.add(repeat);
    repeatedNodes += (int) repeat.nodes().stream().filter(node -> !node.key().isEmpty()).count();
    repeatedRelationships += repeat.hops();
  }

  /** Adds a variable-length relationship, and returns what stands for each of its steps. */
  public Element addRepeated(
      Pattern.Relationship relationship, boolean reversed, int min, int max) {
    Pattern.Node unnamed = new Pattern.Node("", LabelExpr.UNRESTRICTED);
    Element each = new Element(false, 0, nextRepeat(), Element.Role.EACH);
    output(Pattern.OutputKind.NODES, relationship.key(), new Expr.Between(nextRepeat()));
    output(Pattern.OutputKind.RELATIONSHIPS, relationship.key(), new Expr.Group(each));
    addRepeat(
        new Pattern.Repeat(
            reversed ? relationship.end() : relationship.start(),
            reversed ? relationship.start() : relationship.end(),
            min,
            max,
            List.of(unnamed, unnamed),
            List.of(relationship.between(reversed ? 1 : 0, reversed ? 0 : 1))));
    return checkLimits(each);
  }

  public void output(Pattern.OutputKind column, String key, Expr value) {
    outputs.add(new Pattern.Output(column, key, value));
  }

  public void requireProperty(Element element, String key, Expr value) {
    require(Expr.of(Operator.EQUAL, new Expr.Property(element, key), value));
  }

  public void require(Expr condition) {
    for (Expr part : Conjuncts.of(condition)) {
      if (part instanceof Expr.HasLabels test && test.node().isFixed()) {
        requireLabels(test.node().index(), test.labels());
      } else {
        conditions.add(part);
      }
    }
  }

  /** Throws if what has been written so far is too much. */
  public <T> T checkLimits(T added) {
    Limits.checkNodes((long) keys.size() + repeatedNodes);
    Limits.checkRelationships((long) relationships.size() + repeatedRelationships);
    return added;
  }

  public Pattern build() {
    if (keys.isEmpty()) {
      throw new DgeException("The pattern has no nodes. Give one such as '(a)-->(b)'.");
    }
    List<Pattern.Node> nodes = new ArrayList<>();
    for (String key : keys) {
      nodes.add(new Pattern.Node(key, LabelExpr.allOf(labels.get(nodes.size()))));
    }
    if (repeats.stream().allMatch(repeat -> repeat.min() > 0)) {
      conditions.removeIf(PatternBuilder::saysThatNodesDiffer);
    }
    return new Pattern(
        List.copyOf(nodes),
        List.copyOf(relationships),
        List.copyOf(repeats),
        List.copyOf(conditions),
        List.copyOf(outputs));
  }

  /** True in every match, so keeping it would only hide symmetries and slow the search. */
  private static boolean saysThatNodesDiffer(Expr condition) {
    return condition instanceof Expr.Operation test
        && test.operator() == Operator.UNEQUAL
        && test.operand(0) instanceof Expr.Variable left
        && test.operand(1) instanceof Expr.Variable right
        && left.element().isNode()
        && left.element().isFixed()
        && right.element().isNode()
        && right.element().isFixed()
        && !left.equals(right);
  }
}
