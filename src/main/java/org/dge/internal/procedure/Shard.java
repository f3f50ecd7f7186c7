package org.dge.internal.procedure;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.List;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.query.NodeScreen;
import org.neo4j.values.AnyValue;

/**
 * One of several disjoint parts of a result, cut by the store id of one variable's node. Neither
 * the variable nor the hash may depend on a snapshot, since each part can run on another server.
 */
record Shard(long index, long of) {
  static Shard read(AnyValue value) {
    Fields fields = new Fields(value, "`shard`", List.of("index", "of"));
    long of = fields.whole("of", 1, "a whole number, 1 or more");
    String range = "a whole number from 0 to " + (of - 1);
    long index = fields.whole("index", 0, range);
    if (index >= of) {
      throw fields.wrong("index", range);
    }
    return new Shard(index, of);
  }

  /** The unbound node with the most relationships, which tends to be matched early. */
  static int vertex(Pattern pattern, Bindings bindings) {
    int[] degree = new int[pattern.nodes().size()];
    for (Pattern.Relationship relationship : pattern.relationships()) {
      degree[relationship.start()]++;
      degree[relationship.end()]++;
    }
    int best = 0;
    for (int vertex = 0; vertex < degree.length; vertex++) {
      degree[vertex] = bindings.isBound(vertex) ? -1 : degree[vertex];
      best = degree[vertex] > degree[best] ? vertex : best;
    }
    return best;
  }

  NodeScreen screen(Graph graph) {
    return nodes ->
        Arrays.stream(nodes)
            .filter(node -> Math.floorMod(HashCommon.murmurHash3(graph.id(node)), of) == index)
            .toArray();
  }
}
