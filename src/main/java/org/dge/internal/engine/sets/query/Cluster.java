package org.dge.internal.engine.sets.query;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;

/** Bundles that conditions tie together. Choices in different clusters are independent. */
record Cluster(List<Bundle> bundles, List<Condition> conditions) {
  static List<Cluster> of(QueryGraph query) {
    IntArrayList[] conditionsOfBundle = query.spanningByBundle();
    boolean[] bundleSeen = new boolean[query.bundles.size()];
    boolean[] conditionSeen = new boolean[query.spanning.size()];
    List<Cluster> clusters = new ArrayList<>();
    for (Bundle root : query.bundles) {
      if (bundleSeen[root.index] || root.edges.isEmpty()) {
        continue;
      }
      bundleSeen[root.index] = true;
      Cluster cluster = new Cluster(new ArrayList<>(List.of(root)), new ArrayList<>());
      for (int head = 0; head < cluster.bundles.size(); head++) {
        for (int number : conditionsOfBundle[cluster.bundles.get(head).index].toIntArray()) {
          if (!conditionSeen[number]) {
            conditionSeen[number] = true;
            cluster.add(query, query.spanning.get(number), bundleSeen);
          }
        }
      }
      clusters.add(cluster);
    }
    return clusters;
  }

  private void add(QueryGraph query, Condition condition, boolean[] bundleSeen) {
    conditions.add(condition);
    for (int edge : condition.edges()) {
      Bundle bundle = query.bundleOfEdge[edge];
      if (!bundleSeen[bundle.index]) {
        bundleSeen[bundle.index] = true;
        bundles.add(bundle);
      }
    }
  }
}
