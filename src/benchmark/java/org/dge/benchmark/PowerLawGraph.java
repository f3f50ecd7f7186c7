package org.dge.benchmark;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.support.GraphFile;

/** Generates a graph by preferential attachment, and queries that occur in it. */
final class PowerLawGraph {
  private static final int LABELS = 20;

  private PowerLawGraph() {}

  static GraphFile generate(int nodes, int relationships, Random random) {
    List<int[]> edges = new ArrayList<>(List.<int[]>of(new int[] {1, 0}));
    while (edges.size() < relationships) {
      int newest = (int) (2 + (long) edges.size() * (nodes - 2) / relationships);
      // An end of a random edge is a node drawn in proportion to its degree.
      int cited = edges.get(random.nextInt(edges.size()))[random.nextInt(2)];
      if (cited != newest) {
        edges.add(new int[] {newest, cited});
      }
    }
    return new GraphFile(random.ints(nodes, 0, LABELS).toArray(), edges);
  }

  /** The nodes of a random walk with all edges among them, as the paper makes its queries. */
  static GraphFile query(Graph graph, int[] labels, int size, Random random) {
    Map<Integer, Integer> vertexOf = new LinkedHashMap<>();
    for (int node = random.nextInt(labels.length); vertexOf.size() < size; ) {
      vertexOf.putIfAbsent(node, vertexOf.size());
      Page page = graph.page(node);
      node = page.neighbour(page.start(node) + random.nextInt(graph.degree(node)));
    }
    List<int[]> edges = new ArrayList<>();
    vertexOf.forEach(
        (node, vertex) -> {
          Page page = graph.page(node);
          for (int entry = page.start(node);
              entry < page.end(node);
              entry = page.skip(entry, page.end(node), page.neighbour(entry))) {
            if (vertexOf.getOrDefault(page.neighbour(entry), -1) > vertex) {
              edges.add(new int[] {vertex, vertexOf.get(page.neighbour(entry))});
            }
          }
        });
    return new GraphFile(
        vertexOf.keySet().stream().mapToInt(node -> labels[node]).toArray(), edges);
  }
}
