package org.dge.internal.pattern;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Layout;

/**
 * What to look for, whether it came as text, a map or an example.
 *
 * @param nodes those outside every repeated part
 * @param conditions all must be true, for each repetition if they read one
 * @param outputs what a row holds, in order of appearance
 */
public record Pattern(
    List<Node> nodes,
    List<Relationship> relationships,
    List<Repeat> repeats,
    List<Expr> conditions,
    List<Output> outputs) {
  public static final int UNBOUNDED = Integer.MAX_VALUE;

  /** A node variable. Its key is its name in the result, or empty if it has none. */
  public record Node(String key, LabelExpr labels) {}

  /** A relationship variable between two nodes, which are given by index. */
  public record Relationship(String key, int start, int end, LabelExpr types, boolean directed) {

    Relationship between(int newStart, int newEnd) {
      return new Relationship(key, newStart, newEnd, types, directed);
    }

    public String toText() {
      return "[" + key + (types.equals(LabelExpr.UNRESTRICTED) ? "" : ":" + types.toText()) + "]";
    }
  }

  /**
   * A part that stands {@code min} to {@code max} times between two of the pattern's nodes.
   *
   * @param relationships of one repetition. The i-th joins its nodes i and i + 1.
   */
  public record Repeat(
      int left, int right, int min, int max, List<Node> nodes, List<Relationship> relationships) {
    public int hops() {
      return relationships.size();
    }

    /** The most relationships that it can have, or {@link #UNBOUNDED}. */
    public int mostHops() {
      return (int) Math.min(UNBOUNDED, (long) max * hops());
    }

    /** Whether all its relationships have an arrow, to the right or else to the left. */
    public boolean pointsOneWay(boolean rightwards) {
      return relationships.stream()
          .allMatch(link -> link.directed && (link.start < link.end) == rightwards);
    }

    Repeat between(int newLeft, int newRight) {
      return new Repeat(newLeft, newRight, min, max, nodes, relationships);
    }

    Repeat times(int newMin, int newMax) {
      return new Repeat(left, right, newMin, newMax, nodes, relationships);
    }
  }

  /** The column that an output goes in. */
  public enum OutputKind {
    NODES,
    RELATIONSHIPS,
    PATHS
  }

  /** An entry of a column: a variable, a path, or a list of variables. */
  public record Output(OutputKind column, String key, Expr value) {}

  public List<Expr> values(OutputKind column) {
    return outputs.stream().filter(output -> output.column == column).map(Output::value).toList();
  }

  public Pattern with(
      List<Node> otherNodes, List<Expr> otherConditions, List<Output> otherOutputs) {
    return new Pattern(otherNodes, relationships, repeats, otherConditions, otherOutputs);
  }

  public Layout layout() {
    return new Layout(
        nodes.size(), relationships.size(), repeats.stream().mapToInt(Repeat::hops).toArray());
  }

  public String key(Element element) {
    return element.isNode() ? node(element).key : relationship(element).key;
  }

  public Node node(Element element) {
    return (element.isFixed() ? nodes : repeats.get(element.repeat()).nodes).get(element.index());
  }

  public Relationship relationship(Element element) {
    return (element.isFixed() ? relationships : repeats.get(element.repeat()).relationships)
        .get(element.index());
  }

  public List<String> nodeKeys() {
    return nodes.stream().map(Node::key).toList();
  }

  /** The fixed nodes, and those of one repetition of each repeated part. */
  public List<Node> allNodes() {
    return repeats.isEmpty()
        ? nodes
        : Stream.concat(nodes.stream(), repeats.stream().flatMap(repeat -> repeat.nodes.stream()))
            .toList();
  }

  /** As {@link #allNodes}. */
  public List<Relationship> allRelationships() {
    return repeats.isEmpty()
        ? relationships
        : Stream.concat(
                relationships.stream(),
                repeats.stream().flatMap(repeat -> repeat.relationships.stream()))
            .toList();
  }

  /** The fixed node that each node variable outside a group stands on, by key. */
  public Map<String, Integer> vertexByKey() {
    Map<String, Integer> vertices = new LinkedHashMap<>();
    for (Output output : outputs) {
      if (output.column == OutputKind.NODES && output.value instanceof Expr.Variable variable) {
        vertices.put(output.key, variable.element().index());
      }
    }
    return vertices;
  }
}
