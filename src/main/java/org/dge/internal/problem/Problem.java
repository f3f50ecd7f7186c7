package org.dge.internal.problem;

import java.util.ArrayList;
import java.util.List;
import org.dge.internal.graph.Graph;
import org.jspecify.annotations.Nullable;

/**
 * What one search must find in one graph. Its repeated parts stand once at least.
 *
 * @param required all that a match must satisfy besides its vertices and edges
 */
public record Problem(
    Graph graph,
    Layout layout,
    List<Vertex> vertices,
    List<Edge> edges,
    List<Repeat> repeats,
    List<Constraint> required) {
  public static final int UNBOUNDED = Integer.MAX_VALUE;

  /**
   * A part that stands {@code min} to {@code max} times. Its i-th hop joins its nodes i and i + 1.
   */
  public record Repeat(
      int left, int right, int min, int max, List<Vertex> nodes, List<Edge> hops) {}

  /** A fixed pattern whose nodes differ. */
  public static Problem fixed(
      Graph graph, List<Vertex> vertices, List<Edge> edges, List<Constraint> required) {
    return new Problem(
        graph, new Layout(vertices.size(), edges.size()), vertices, edges, List.of(), required);
  }

  public Problem with(List<Vertex> otherVertices, List<Constraint> otherRequired) {
    return new Problem(graph, layout, otherVertices, edges, repeats, otherRequired);
  }

  /** What the vertices ask, and then all that is required. These are tested in this order. */
  public List<Constraint> constraints() {
    List<Constraint> all = new ArrayList<>();
    for (int vertex = 0; vertex < vertices.size(); vertex++) {
      vertices.get(vertex).addConstraints(Element.node(vertex), this, all);
    }
    for (int repeat = 0; repeat < repeats.size(); repeat++) {
      List<Vertex> nodes = repeats.get(repeat).nodes;
      for (int index = 0; index < nodes.size(); index++) {
        nodes
            .get(index)
            .addConstraints(new Element(true, index, repeat, Element.Role.EACH), this, all);
      }
    }
    all.addAll(required);
    return all;
  }

  /** The first requirement of a kind, or null. */
  public <T extends Constraint> @Nullable T find(Class<T> kind) {
    for (Constraint constraint : required) {
      if (kind.isInstance(constraint)) {
        return kind.cast(constraint);
      }
    }
    return null;
  }
}
