package org.dge.internal.graph;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;

/** Finds a node by its id in the store. */
final class NodeIds {
  /** The nodes below this were numbered by a full build, in the order of their ids. */
  private final int built;

  private final Long2IntOpenHashMap appended;

  NodeIds(int built) {
    this(built, new Long2IntOpenHashMap(0));
  }

  private NodeIds(int built, Long2IntOpenHashMap appended) {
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
    return appended.getOrDefault(id, -1);
  }

  NodeIds with(Long2IntOpenHashMap more) {
    if (more.isEmpty()) {
      return this;
    }
    Long2IntOpenHashMap all = appended.clone();
    all.putAll(more);
    return new NodeIds(built, all);
  }

  int appendedCount() {
    return appended.size();
  }

  long bytes() {
    return 24L * appended.size();
  }
}
