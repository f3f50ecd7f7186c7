package org.dge.internal.graph;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds a node by its id in the store. */
final class NodeIds {
  /** The nodes below this have their numbers in the order of their ids. */
  private final int built;

  /** The others, in tables that shrink by half or more, so that adding a few copies few. */
  private final List<Long2IntOpenHashMap> appended;

  NodeIds(int built) {
    this(built, List.of());
  }

  private NodeIds(int built, List<Long2IntOpenHashMap> appended) {
    this.built = built;
    this.appended = appended;
  }

  int find(Page[] pages, long id) {
    int low = 0;
    int high = (built + Page.MASK) >>> Page.SHIFT;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (pages[middle].ids[0] <= id) {
        low = middle;
      } else {
        high = middle;
      }
    }
    if (built > 0) {
      int first = low << Page.SHIFT;
      int index = Arrays.binarySearch(pages[low].ids, 0, Math.min(Page.SIZE, built - first), id);
      if (index >= 0) {
        return first + index;
      }
    }
    int node = -1;
    for (int table = 0; table < appended.size() && node < 0; table++) {
      node = appended.get(table).getOrDefault(id, -1);
    }
    return node;
  }

  /** {@code idsAscend} is about the graph with the nodes added. */
  NodeIds with(Long2IntOpenHashMap more, boolean idsAscend) {
    if (more.isEmpty() || idsAscend) {
      return new NodeIds(built + more.size(), appended);
    }
    List<Long2IntOpenHashMap> tables = new ArrayList<>(appended);
    Long2IntOpenHashMap last = more.clone();
    while (!tables.isEmpty() && tables.get(tables.size() - 1).size() < 2 * last.size()) {
      last.putAll(tables.remove(tables.size() - 1));
    }
    tables.add(last);
    return new NodeIds(built, tables);
  }

  int appendedCount() {
    return appended.stream().mapToInt(Long2IntOpenHashMap::size).sum();
  }

  long bytes() {
    return 24L * appendedCount();
  }
}
