package org.dge.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dge.internal.graph.Graph;
import org.jspecify.annotations.Nullable;

/**
 * What a pattern node asks of a graph node.
 *
 * @param labelSets the label sets that it accepts
 * @param requiredLabels labels that all of those sets have
 * @param bound the only nodes that it may take, or null for any
 * @param lookups opens the indexes that can list its nodes
 */
@SuppressWarnings("ArrayRecordComponent")
public record Vertex(
    int[] labelSets,
    int[] requiredLabels,
    int @Nullable [] bound,
    List<NodeScreen> screens,
    Supplier<List<NodeLookup>> lookups) {

  /** Whether no node of the graph lacks its labels. */
  public boolean acceptsEveryNode(Graph graph) {
    return Arrays.stream(labelSets).mapToLong(set -> graph.members(set).length).sum()
        == graph.nodeRange();
  }

  public Vertex screenedFirstBy(NodeScreen screen) {
    return new Vertex(
        labelSets,
        requiredLabels,
        bound,
        Stream.concat(Stream.of(screen), screens.stream()).toList(),
        lookups);
  }
}
