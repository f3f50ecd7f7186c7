package org.dge.internal.query.range;

import org.dge.internal.control.Meter;
import org.dge.internal.query.data.Adjacency;

/**
 * Finds the entries between two nodes. A node that is asked about often has its neighbours marked,
 * and each look is then one read.
 */
public final class Between {
  /** A search costs about as much as marking so many entries. */
  private static final int ENTRIES_PER_SEARCH = 6;

  private static final int SEARCHES_BEFORE_MARKS = 256;

  private final Adjacency adjacency;
  private final Meter meter;

  /** Each node's first entry, plus one. One of another source is outside the marked range. */
  private int[] marks = {};

  private int marked = -1;
  private int markedFrom;
  private int markedTo;
  private int asked = -1;
  private long searches;
  private long allSearches;

  public int from;
  public int to;

  public Between(Adjacency adjacency, Meter meter) {
    this.adjacency = adjacency;
    this.meter = meter;
  }

  public void find(int source, int target) {
    int end = adjacency.offsets[source + 1];
    if (expect(source, 1)) {
      from = has(target) ? marks[target] - 1 : end;
    } else {
      from = adjacency.seekTarget(adjacency.offsets[source], end, target);
    }
    int[] targets = adjacency.targets;
    to =
        from == end || targets[from] != target
            ? from
            : from + 1 == end || targets[from + 1] != target
                ? from + 1
                : adjacency.seekTarget(from, end, target + 1);
  }

  /** Says that so many looks from the source are coming. Returns whether {@link #has} may serve. */
  public boolean expect(int source, int looks) {
    if (source == marked) {
      return true;
    }
    searches = (source == asked ? searches : 0) + looks;
    allSearches += looks;
    asked = source;
    if (searches < 3
        || searches * ENTRIES_PER_SEARCH < adjacency.degree(source)
        || allSearches < SEARCHES_BEFORE_MARKS) {
      return false;
    }
    mark(source);
    return true;
  }

  public boolean has(int target) {
    int mark = marks[target];
    return mark > markedFrom && mark <= markedTo;
  }

  private void mark(int source) {
    if (marks.length == 0) {
      marks = meter.ints(adjacency.offsets.length);
    }
    marked = source;
    markedFrom = adjacency.offsets[source];
    markedTo = adjacency.offsets[source + 1];
    for (int entry = markedTo; entry > markedFrom; entry--) {
      marks[adjacency.targets[entry - 1]] = entry;
    }
    meter.tick(markedTo - markedFrom);
  }
}
