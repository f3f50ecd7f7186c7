package org.dge.internal.engine.sets.filter;

import java.util.Arrays;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.LabelSets;
import org.dge.internal.graph.Page;

/** What a vertex asks of a node's labels and of the labels around it. */
final class LocalTest {
  private final Graph graph;
  private final boolean[] acceptedSets;
  private final int degree;
  private final long signature;

  /** The neighbours' required labels, sorted, each as often as it is required. */
  private final int[] neighbourLabels;

  LocalTest(QueryGraph query, int vertex, boolean countLabels) {
    this.graph = query.graph();
    this.acceptedSets = new boolean[graph.labelSets().count()];
    for (int set : query.vertices().get(vertex).labelSets()) {
      acceptedSets[set] = true;
    }
    int[] neighbours = query.neighbours(vertex);
    this.degree = neighbours.length;
    long bits = 0;
    for (int neighbour : neighbours) {
      for (int label : query.vertices().get(neighbour).requiredLabels()) {
        bits |= LabelSets.signatureBit(label);
      }
    }
    this.signature = bits;
    this.neighbourLabels =
        countLabels
            ? Arrays.stream(neighbours)
                .flatMap(
                    neighbour -> Arrays.stream(query.vertices().get(neighbour).requiredLabels()))
                .sorted()
                .toArray()
            : new int[0];
  }

  boolean passes(int node) {
    return acceptedSets[graph.labelSet(node)]
        && (signature & ~graph.signature(node)) == 0
        && graph.degree(node) >= degree
        && (neighbourLabels.length == 0 || meetsLabelFrequencies(node));
  }

  /**
   * Copies those of {@code nodes[from, to)} that pass to {@code kept}, from {@code from} on, and
   * returns where they end. All must have the vertex's labels.
   */
  int retain(int[] nodes, int from, int to, int[] kept) {
    // With no branch on what is read, the processor waits for many nodes at once.
    int end = from;
    for (int at = from; at < to; at++) {
      long lacking = signature & ~graph.signature(nodes[at]);
      kept[end] = nodes[at];
      end += (int) (~(lacking | -lacking) >>> 63);
    }
    int last = end;
    end = from;
    for (int at = from; at < last; at++) {
      int node = kept[at];
      kept[end] = node;
      end += (degree - 1 - graph.degree(node)) >>> 31;
    }
    if (neighbourLabels.length == 0) {
      return end;
    }
    last = end;
    end = from;
    for (int at = from; at < last; at++) {
      kept[end] = kept[at];
      end += meetsLabelFrequencies(kept[at]) ? 1 : 0;
    }
    return end;
  }

  private boolean meetsLabelFrequencies(int node) {
    Page page = graph.page(node);
    int end = page.end(node);
    int entry = 0;
    for (int i = 0; i < neighbourLabels.length; i++) {
      // A repeated label needs a further neighbour, so its scan goes on where it stopped.
      if (i == 0 || neighbourLabels[i] != neighbourLabels[i - 1]) {
        entry = page.start(node);
      }
      while (entry < end
          && (page.neighbour(entry) == node || !has(page.neighbour(entry), neighbourLabels[i]))) {
        entry++;
      }
      if (entry == end) {
        return false;
      }
      entry = page.skip(entry, end, page.neighbour(entry));
    }
    return true;
  }

  private boolean has(int node, int label) {
    return Arrays.binarySearch(graph.labelSets().labels(graph.labelSet(node)), label) >= 0;
  }
}
