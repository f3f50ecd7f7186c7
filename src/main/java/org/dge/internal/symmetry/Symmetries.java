package org.dge.internal.symmetry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;
import org.dge.internal.control.Meter;
import org.dge.internal.pattern.Expansion;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Element;

/** Finds a pattern's symmetries by drawing it, conditions and all, as one coloured graph. */
public final class Symmetries {
  private final ColouredGraph graph;
  private final int nodes;

  private Symmetries(
      Pattern pattern,
      IntFunction<Object> colours,
      List<Expr> conditions,
      Collection<Element> fixed,
      Meter meter) {
    this.graph = new ColouredGraph(meter);
    this.nodes = pattern.nodes().size();
    for (int node = 0; node < nodes; node++) {
      graph.addPoint(List.of("node", colours.apply(node)));
    }
    for (Pattern.Relationship relationship : pattern.relationships()) {
      int point = graph.addPoint(List.of("relationship", relationship.types().toCypher()));
      graph.link(point, relationship.start(), 0);
      graph.link(point, relationship.end(), relationship.directed() ? 1 : 0);
    }
    conditions.forEach(condition -> draw(condition, true));
    fixed.forEach(element -> graph.link(graph.addPoint(element), point(element), 0));
  }

  /**
   * The symmetries of a fixed pattern.
   *
   * @param marks gives equal objects for nodes that the call treats alike
   */
  public static Orderings of(Pattern pattern, IntFunction<Object> marks, Meter meter) {
    return fixing(pattern, marks, List.of(), meter);
  }

  /** As {@link #of}, of the symmetries that leave some elements in place. */
  public static Orderings fixing(
      Pattern pattern, IntFunction<Object> marks, Collection<Element> fixed, Meter meter) {
    return drawn(pattern, marks, fixed, meter).orderings(meter);
  }

  /**
   * Symmetries of which all that move a node are made up. Each gives the images of the nodes, and
   * then those of the relationships, which are numbered on from the nodes.
   */
  public static List<int[]> generators(Pattern pattern, IntFunction<Object> marks, Meter meter) {
    int nodes = pattern.nodes().size();
    int elements = nodes + pattern.relationships().size();
    List<int[]> found = new ArrayList<>();
    new StabiliserChain(
            drawn(pattern, marks, List.of(), meter).graph,
            nodes,
            image -> {
              meter.reserve((long) elements * Integer.BYTES);
              found.add(Arrays.copyOf(image, elements));
            },
            meter)
        .orderedAfter();
    return found;
  }

  private static Symmetries drawn(
      Pattern pattern, IntFunction<Object> marks, Collection<Element> fixed, Meter meter) {
    return new Symmetries(
        pattern,
        node -> List.of(pattern.nodes().get(node).labels().toCypher(), marks.apply(node)),
        pattern.conditions(),
        fixed,
        meter);
  }

  /** As {@link #of}, but labels and conditions play no part. */
  public static Orderings ofShape(Pattern pattern, IntFunction<Object> marks, Meter meter) {
    return new Symmetries(pattern, marks, List.of(), List.of(), meter).orderings(meter);
  }

  private int point(Element element) {
    return element.isNode() ? element.index() : nodes + element.index();
  }

  private Orderings orderings(Meter meter) {
    return new Orderings(new StabiliserChain(graph, nodes, image -> {}, meter).orderedAfter());
  }

  /** {@code inOrder} is false for a list whose order does not matter where it stands. */
  private int draw(Expr expr, boolean inOrder) {
    int point = graph.addPoint(colour(expr));
    boolean ordered = !(expr instanceof Expr.Connected connected) || connected.directed();
    List<Element> elements = expr.ownElements();
    for (int i = 0; i < elements.size(); i++) {
      graph.link(point, point(elements.get(i)), ordered ? i : 0);
    }
    Operator operator = expr instanceof Expr.Operation operation ? operation.operator() : null;
    boolean commutes =
        operator != null && (operator.isCommutative() || (operator == Operator.LIST && !inOrder));
    for (int i = 0; i < expr.parts().size(); i++) {
      boolean quantified =
          operator != null
              && operator.isQuantifier()
              && expr.parts().get(i) instanceof Expr.Operation list
              && list.name().equals(Expansion.MEMBERS);
      graph.link(point, draw(expr.parts().get(i), !quantified), commutes ? 0 : i);
    }
    return point;
  }

  private static Object colour(Expr expr) {
    if (expr instanceof Expr.Operation operation) {
      return List.of(operation.operator(), operation.name());
    } else if (expr instanceof Expr.Local local) {
      return List.of("local", local.level());
    } else if (expr instanceof Expr.Path) {
      return "path";
    } else if (expr instanceof Expr.Property property) {
      return List.of("property", property.key());
    } else if (expr instanceof Expr.HasLabels test) {
      return List.of("labels", test.labels().toCypher());
    } else if (expr instanceof Expr.Connected connected) {
      return List.of("connected", connected.types().toCypher(), connected.min(), connected.max());
    } else if (expr instanceof Expr.Foreign foreign) {
      return List.of("foreign", foreign.source().shape());
    }
    return expr instanceof Expr.Constant ? expr : "variable";
  }
}
