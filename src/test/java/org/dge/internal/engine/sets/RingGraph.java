package org.dge.internal.engine.sets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.dge.support.GraphFile;

/** A random tree with two labels, in which paths of two to four steps are closed into rings. */
final class RingGraph {
  private final Random random;
  private final List<List<Integer>> neighbours = new ArrayList<>();
  private final List<int[]> edges = new ArrayList<>();
  private int[] labels;

  RingGraph(Random random, int size, int rings) {
    this.random = random;
    this.labels = random.ints(size, 0, 2).toArray();
    for (int node = 0; node < size; node++) {
      neighbours.add(new ArrayList<>());
      if (node > 0) {
        link(node, random.nextInt(node));
      }
    }
    for (int ring = 0; ring < rings; ring++) {
      close(random.nextInt(size), new int[] {2, 3, 3, 3, 4}[random.nextInt(5)]);
    }
  }

  RingGraph withTwins(int count) {
    for (int twin = 0; twin < count; twin++) {
      int original = random.nextInt(labels.length);
      labels = Arrays.copyOf(labels, labels.length + 1);
      labels[labels.length - 1] = labels[original];
      neighbours.add(new ArrayList<>());
      neighbours.get(original).forEach(neighbour -> link(labels.length - 1, neighbour));
    }
    return this;
  }

  GraphFile toFile() {
    return new GraphFile(labels, edges);
  }

  private void close(int start, int steps) {
    List<Integer> path = new ArrayList<>(List.of(start));
    for (int step = 0; step < steps; step++) {
      List<Integer> ahead = new ArrayList<>(neighbours.get(path.get(step)));
      ahead.removeAll(path);
      if (ahead.isEmpty()) {
        return;
      }
      path.add(ahead.get(random.nextInt(ahead.size())));
    }
    if (!neighbours.get(start).contains(path.get(steps))) {
      link(start, path.get(steps));
    }
  }

  private void link(int a, int b) {
    neighbours.get(a).add(b);
    neighbours.get(b).add(a);
    edges.add(new int[] {a, b});
  }
}
