package org.dge.internal.query.data;

/**
 * Reads a little of the lists that a later hop is about to search, for many nodes at once. A join
 * mostly waits for memory, and a plain loop lets the processor wait for many places together.
 */
public final class Lookahead {
  public static final int MOST_NODES = 32;

  /** Shorter lists stay in the processor's cache. */
  public static final int FEWEST_ENTRIES = 1 << 17;

  /** It rests while fewer than one in so many nodes come as far as the hop. */
  private static final int NODES_PER_USE = 4;

  private final Adjacency adjacency;
  private final int[] middles = new int[MOST_NODES];
  private long credit = MOST_NODES;

  /** What is only read to warm the cache goes here, or the compiler would drop it. */
  @SuppressWarnings("UnusedVariable")
  private long sink;

  public Lookahead(Adjacency adjacency) {
    this.adjacency = adjacency;
  }

  /** Says that the hop has left a node. */
  public void noteUse() {
    credit += NODES_PER_USE;
  }

  public void read(int[] nodes, int count) {
    credit -= count;
    if (credit < 0 || adjacency.size() == 0) {
      return;
    }
    int[] offsets = adjacency.offsets;
    int last = adjacency.size() - 1;
    for (int place = 0; place < count; place++) {
      middles[place] = Math.min(last, (offsets[nodes[place]] + offsets[nodes[place] + 1]) >>> 1);
    }
    long sum = 0;
    for (int place = 0; place < count; place++) {
      int middle = middles[place];
      sum += adjacency.targets[middle] + adjacency.relationships[middle];
      if (adjacency.keys.length > 0) {
        sum += adjacency.keys[Math.max(0, middle - 4)] + adjacency.keys[Math.min(last, middle + 4)];
      }
    }
    sink = sum;
  }
}
