package org.dge.internal.subgraphs;

/** A list of nodes, or of relationships, for each group, in the graph's numbers. */
public final class GroupLists {
  private final int[] starts;
  private final int[] elements;

  GroupLists(int[] starts, int[] elements) {
    this.starts = starts;
    this.elements = elements;
  }

  public int size(int group) {
    return starts[group + 1] - starts[group];
  }

  public int get(int group, int place) {
    return elements[starts[group] + place];
  }
}
