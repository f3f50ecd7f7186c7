package org.dge.internal.pattern;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.neo4j.values.AnyValue;

/** A condition, or a part of one. */
public sealed interface Expr {
  /**
   * A literal or a parameter.
   *
   * @param written tells apart values that are equal but not written alike, such as 1 and 1.0
   */
  record Constant(AnyValue value, String written) implements Expr {}

  /** A node or relationship itself. */
  record Variable(Element element) implements Expr {}

  /** A property of a node or relationship. */
  record Property(Element element, String key) implements Expr {}

  /** An operator and its operands. {@code depth} is the height of the tree. */
  record Operation(Operator operator, List<Expr> operands, int depth) implements Expr {}

  /** A label test on a node. */
  record HasLabels(int node, LabelExpr labels) implements Expr {}

  /** Whether some relationship joins two nodes. */
  record Connected(int start, int end, LabelExpr types, boolean directed) implements Expr {}

  /**
   * Anything else, which Cypher evaluates.
   *
   * @param shape the text with a hole for each of {@code references}
   * @param random whether two evaluations can differ
   */
  record Foreign(
      String text, String shape, List<Element> references, boolean random, TextPosition position)
      implements Expr {}

  static Expr of(Operator operator, Expr... operands) {
    return of(operator, List.of(operands));
  }

  static Expr of(Operator operator, List<Expr> operands) {
    int depth = 0;
    for (Expr operand : operands) {
      depth = Math.max(depth, operand instanceof Operation inner ? inner.depth : 0);
    }
    return new Operation(operator, List.copyOf(operands), depth + 1);
  }

  /** Visits this expression and all within it. */
  default void walk(Consumer<Expr> visitor) {
    visitor.accept(this);
    if (this instanceof Operation operation) {
      for (Expr operand : operation.operands) {
        operand.walk(visitor);
      }
    }
  }

  /** The elements that it reads. A random expression is drawn per match, so it reads every node. */
  default Set<Element> elements(Pattern pattern) {
    Set<Element> elements = new LinkedHashSet<>();
    walk(
        part -> {
          elements.addAll(part.ownElements());
          for (int node = 0;
              part instanceof Foreign foreign && foreign.random && node < pattern.nodes().size();
              node++) {
            elements.add(Element.node(node));
          }
        });
    return elements;
  }

  /** The elements that it names outside its operands, in order. */
  default List<Element> ownElements() {
    if (this instanceof Variable variable) {
      return List.of(variable.element);
    } else if (this instanceof Property property) {
      return List.of(property.element);
    } else if (this instanceof HasLabels test) {
      return List.of(Element.node(test.node));
    } else if (this instanceof Connected connected) {
      return List.of(Element.node(connected.start), Element.node(connected.end));
    }
    return this instanceof Foreign foreign ? foreign.references : List.of();
  }
}
