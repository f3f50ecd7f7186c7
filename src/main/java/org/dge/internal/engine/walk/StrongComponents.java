package org.dge.internal.engine.walk;

import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;

/** Numbers a graph's strongly connected components, by Tarjan's algorithm with its own stack. */
final class StrongComponents {
  private StrongComponents() {}

  static int[] of(Graph graph, boolean[] kinds, Meter meter) {
    int size = graph.nodeRange();
    // Zero before a node's visit, then its lowest link, and at last its component, from the top
    // down.
    int[] low = meter.ints(size);
    int[] open = meter.ints(size);
    int[] path = meter.ints(size);
    int[] cursor = meter.ints(size);
    int[] visit = meter.ints(size);
    int opened = 0;
    int component = Integer.MAX_VALUE;
    for (int root = 0; root < size; root++) {
      int depth = -1;
      for (int next = low[root] == 0 ? root : -1; next >= 0 || depth >= 0; meter.tick(4)) {
        if (next >= 0) {
          open[opened++] = next;
          low[next] = opened;
          path[++depth] = next;
          visit[depth] = opened;
          cursor[depth] = graph.page(next).start(next);
        }
        int node = path[depth];
        Page page = graph.page(node);
        int entry = cursor[depth];
        int end = page.end(node);
        for (;
            entry < end && (!kinds[page.kind(entry)] || low[page.neighbour(entry)] != 0);
            entry++) {
          low[node] =
              kinds[page.kind(entry)] ? Math.min(low[node], low[page.neighbour(entry)]) : low[node];
        }
        meter.tick(entry - cursor[depth]);
        cursor[depth] = entry;
        next = entry < end ? page.neighbour(entry) : -1;
        if (next < 0 && low[node] == visit[depth--]) {
          for (int first = low[node] - 1; opened > first; ) {
            low[open[--opened]] = component;
          }
          component--;
        }
      }
    }
    meter.release(4L * size * Integer.BYTES);
    return low;
  }
}
