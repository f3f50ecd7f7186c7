package org.dge.internal.query;

/** A partial match: a graph node for each vertex, and a relationship's store id for each edge. */
public final class Binding {
  public final int[] nodes;
  public final long[] relationships;

  public Binding(int vertices, int edges) {
    nodes = new int[vertices];
    relationships = new long[edges];
  }
}
