package org.dge.internal.symmetry;

import java.util.List;
import java.util.function.IntFunction;
import org.dge.internal.control.Meter;
import org.dge.internal.pattern.Element;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Pattern;

/** Finds a pattern's symmetries by drawing it, conditions and all, as one coloured graph. */
public final class Symmetries {
  private final ColouredGraph graph;
  private final int nodes;

  private Symmetries(Pattern pattern, IntFunction<Object> bindings, Meter meter) {
    this.graph = new ColouredGraph(meter);
    this.nodes = pattern.nodes().size();
    for (int node = 0; node < nodes; node++) {
      graph.addPoint(
          List.of("node", pattern.nodes().get(node).labels().toCypher(), bindings.apply(node)));
    }
    for (Pattern.Relationship relationship : pattern.relationships()) {
      int point = graph.addPoint(List.of("relationship", relationship.types().toCypher()));
      graph.link(point, relationship.start(), 0);
      graph.link(point, relationship.end(), relationship.directed() ? 1 : 0);
    }
    pattern.conditions().forEach(this::draw);
  }

  /**
   * For each node, another that must match a lower node, or -1.
   *
   * @param bindings gives equal objects for nodes that are bound alike
   */
  public static int[] orderedAfter(Pattern pattern, IntFunction<Object> bindings, Meter meter) {
    Symmetries drawing = new Symmetries(pattern, bindings, meter);
    return new StabiliserChain(drawing.graph, drawing.nodes, meter).orderedAfter();
  }

  private int draw(Expr expr) {
    int point = graph.addPoint(colour(expr));
    boolean ordered = !(expr instanceof Expr.Connected connected) || connected.directed();
    List<Element> elements = expr.ownElements();
    for (int i = 0; i < elements.size(); i++) {
      Element element = elements.get(i);
      graph.link(
          point, element.isNode() ? element.index() : nodes + element.index(), ordered ? i : 0);
    }
    if (expr instanceof Expr.Operation operation) {
      for (int i = 0; i < operation.operands().size(); i++) {
        graph.link(
            point, draw(operation.operands().get(i)), operation.operator().isCommutative() ? 0 : i);
      }
    }
    return point;
  }

  private static Object colour(Expr expr) {
    if (expr instanceof Expr.Operation operation) {
      return operation.operator();
    } else if (expr instanceof Expr.Property property) {
      return List.of("property", property.key());
    } else if (expr instanceof Expr.HasLabels test) {
      return List.of("labels", test.labels().toCypher());
    } else if (expr instanceof Expr.Connected connected) {
      return List.of("connected", connected.types().toCypher());
    } else if (expr instanceof Expr.Foreign foreign) {
      return List.of("foreign", foreign.shape());
    }
    return expr instanceof Expr.Constant ? expr : "variable";
  }
}
