package org.dge.internal.problem;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;

/** Some nodes, and the pairs of them that a walk may cross between. */
public final class Guide {
  private final int[] nodes;

  /** Each link from both ends, with its owner in the high half, ascending. */
  private final long[] links;

  /** Each pair has one node in each half. It may come more than once. */
  public Guide(int[] nodes, long[] pairs) {
    this.nodes = nodes;
    this.links =
        Arrays.stream(pairs)
            .flatMap(pair -> LongStream.of(pair, Long.rotateLeft(pair, Integer.SIZE)))
            .sorted()
            .toArray();
  }

  public int size() {
    return nodes.length;
  }

  public int node(int place) {
    return nodes[place];
  }

  boolean links(int node, int other) {
    return Arrays.binarySearch(links, (long) node << Integer.SIZE | other) >= 0;
  }

  /** Ascending, and each once. */
  public void forEachNeighbour(int node, IntConsumer action) {
    int at = Arrays.binarySearch(links, ((long) node << Integer.SIZE) - 1);
    for (at = at < 0 ? -at - 1 : at;
        at < links.length && links[at] >>> Integer.SIZE == node;
        at++) {
      if (at == 0 || links[at] != links[at - 1]) {
        action.accept((int) links[at]);
      }
    }
  }
}
