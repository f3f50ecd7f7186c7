package org.dge.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.dge.internal.graph.Graph;
import org.jspecify.annotations.Nullable;

/**
 * What a pattern node asks of a graph node.
 *
 * @param labelSets the label sets that it accepts
 * @param requiredLabels labels that all of those sets have
 * @param bound the only nodes that it may take, ascending, or null for any
 * @param lookups opens the indexes that can list its nodes
 */
@SuppressWarnings("ArrayRecordComponent")
public record Vertex(
    int[] labelSets,
    int[] requiredLabels,
    int @Nullable [] bound,
    Supplier<List<NodeLookup>> lookups) {
  /** The number of nodes that have its labels. */
  public long labelled(Graph graph) {
    return graph.memberCount(labelSets);
  }

  /** Whether no node of the graph lacks its labels. */
  public boolean acceptsEveryNode(Graph graph) {
    return labelled(graph) == graph.nodeRange();
  }

  /** The same, held to those of these ascending nodes that it may take. */
  public Vertex within(int[] nodes) {
    int[] own = bound;
    return new Vertex(
        labelSets,
        requiredLabels,
        own == null
            ? nodes
            : Arrays.stream(nodes).filter(node -> Arrays.binarySearch(own, node) >= 0).toArray(),
        lookups);
  }

  void addConstraints(Element element, Problem problem, List<Constraint> constraints) {
    Graph graph = problem.graph();
    int slot = problem.layout().slot(element);
    int[] only = bound;
    if (only != null) {
      constraints.add(
          Constraint.of(
              "bind",
              List.of(element),
              1,
              binding -> Arrays.binarySearch(only, binding.nodes[slot]) >= 0));
    }
    if (!acceptsEveryNode(graph)) {
      boolean[] accepted = new boolean[graph.labelSets().count()];
      for (int set : labelSets) {
        accepted[set] = true;
      }
      constraints.add(
          Constraint.of(
              "labels",
              List.of(element),
              Double.NaN,
              binding -> accepted[graph.labelSet(binding.nodes[slot])]));
    }
  }
}
