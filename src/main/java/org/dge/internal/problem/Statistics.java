package org.dge.internal.problem;

/** What a search did. {@code order} holds the vertices as first tried. */
@SuppressWarnings("ArrayRecordComponent")
public record Statistics(int[] order, long searchNodes, long edgesDeleted, long edgesAdded) {
  public static final Statistics NONE = new Statistics(new int[0], 0, 0, 0);

  public Statistics plus(Statistics other) {
    return new Statistics(
        order.length > 0 ? order : other.order,
        searchNodes + other.searchNodes,
        edgesDeleted + other.edgesDeleted,
        edgesAdded + other.edgesAdded);
  }
}
