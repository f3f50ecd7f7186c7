package org.dge.internal.sets;

/** Disjoint sets of small integers, each named by its lowest member. */
public final class UnionFind {
  private final int[] parent;

  public UnionFind(int size) {
    parent = new int[size];
    for (int member = 0; member < size; member++) {
      parent[member] = member;
    }
  }

  /** Makes the member a set of its own. Its whole former set must be reset as well. */
  public void reset(int member) {
    parent[member] = member;
  }

  public int find(int member) {
    while (parent[member] != member) {
      parent[member] = parent[parent[member]];
      member = parent[member];
    }
    return member;
  }

  /** Returns whether the two were apart. */
  public boolean join(int a, int b) {
    int rootA = find(a);
    int rootB = find(b);
    parent[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
    return rootA != rootB;
  }
}
