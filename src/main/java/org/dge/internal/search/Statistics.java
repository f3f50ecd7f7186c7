package org.dge.internal.search;

/** What a search did. {@code order} holds the vertices as first tried. */
@SuppressWarnings("ArrayRecordComponent")
public record Statistics(int[] order, long searchNodes, long edgesDeleted, long edgesAdded) {
  Statistics plus(Statistics other) {
    return new Statistics(
        order.length > 0 ? order : other.order,
        searchNodes + other.searchNodes,
        edgesDeleted + other.edgesDeleted,
        edgesAdded + other.edgesAdded);
  }
}
