package org.dge.internal.graph;

/**
 * A graph that has all that a call can match, and not just the surroundings of some elements. Only
 * {@link Graph#whole} gives one.
 *
 * <p>Whatever concludes something from what a graph lacks must take this type. On a part, it would
 * prune by what has been read so far, and so never come to the element that proves it wrong.
 */
public final class WholeGraph {
  private final Graph graph;

  WholeGraph(Graph graph) {
    this.graph = graph;
  }

  public Graph graph() {
    return graph;
  }
}
