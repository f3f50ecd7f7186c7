package org.dge.internal.condition;

import java.util.Arrays;
import org.dge.internal.query.Binding;
import org.dge.internal.query.Condition;
import org.dge.internal.query.NodeScreen;
import org.neo4j.values.AnyValue;

/** The two ways to apply conditions on one node to its candidates. */
final class Screens {
  private static final int NODES_PER_BATCH = 1 << 14;

  private Screens() {}

  static NodeScreen inEngine(Condition condition, int vertex, Environment environment) {
    return nodes -> {
      Binding binding = new Binding(vertex + 1, 0);
      int kept = 0;
      for (int node : nodes) {
        binding.nodes[vertex] = node;
        if (condition.holds(binding)) {
          nodes[kept++] = node;
        }
        environment.meter().tick(16);
      }
      return Arrays.copyOf(nodes, kept);
    };
  }

  static NodeScreen throughCypher(Delegate delegate, Environment environment) {
    return nodes -> {
      int kept = 0;
      for (int from = 0; from < nodes.length; from += NODES_PER_BATCH) {
        long[] ids =
            Arrays.stream(nodes, from, Math.min(nodes.length, from + NODES_PER_BATCH))
                .mapToLong(environment.graph()::id)
                .toArray();
        AnyValue[] answers = delegate.evaluate(ids, ids.length);
        for (int i = 0; i < ids.length; i++) {
          if (Operations.isTrue(answers[i])) {
            nodes[kept++] = nodes[from + i];
          }
        }
      }
      return Arrays.copyOf(nodes, kept);
    };
  }
}
