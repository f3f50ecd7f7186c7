package org.dge.internal.query;

/**
 * A partial match: the graph's number of a node for each vertex, and of a relationship for each
 * edge.
 */
public final class Binding {
  public final int[] nodes;
  public final int[] relationships;

  public Binding(int vertices, int edges) {
    nodes = new int[vertices];
    relationships = new int[edges];
  }
}
