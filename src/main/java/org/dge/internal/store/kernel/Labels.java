package org.dge.internal.store.kernel;

import java.util.Arrays;
import java.util.List;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.LabelExpr;

/** Resolves label expressions against a graph. */
public final class Labels {
  private Labels() {}

  /** The graph's label sets that the expression accepts. */
  public static int[] acceptedSets(LabelExpr labels, Graph graph, Names names) {
    List<String> required = labels.required();
    int label = required.isEmpty() ? -1 : names.label(required.get(0));
    if (label < 0 && !required.isEmpty()) {
      return new int[0];
    }
    return graph
        .labelSets()
        .select(
            label,
            set ->
                labels.accepts(
                    name -> Arrays.binarySearch(set, names.label(name)) >= 0, set.length > 0));
  }

  /** For each of the graph's label sets, whether the expression accepts it. */
  public static boolean[] table(LabelExpr labels, Graph graph, Names names) {
    boolean[] accepted = new boolean[graph.labelSets().count()];
    for (int set : acceptedSets(labels, graph, names)) {
      accepted[set] = true;
    }
    return accepted;
  }

  public static int[] requiredLabels(LabelExpr labels, Names names) {
    List<String> required = labels.required();
    int[] ids = new int[required.size()];
    Arrays.setAll(ids, i -> names.label(required.get(i)));
    return ids;
  }
}
