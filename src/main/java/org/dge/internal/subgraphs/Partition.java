package org.dge.internal.subgraphs;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.dge.internal.control.Meter;

/**
 * Disjoint sets of the elements that have been seen so far. Sets are numbered from zero, and two
 * that join keep the number of the larger, so a number changes seldom.
 */
final class Partition {
  static final int NONE = -1;

  private static final int BYTES_PER_ELEMENT = 48;

  private final Meter meter;
  private final Int2IntOpenHashMap firstSets = new Int2IntOpenHashMap();

  /** For a set that has joined another, that one. For any other its size, negated. */
  private final IntArrayList parents = new IntArrayList();

  private int count;

  Partition(Meter meter) {
    this.meter = meter;
    firstSets.defaultReturnValue(NONE);
  }

  /** The sets that there are now. */
  int count() {
    return count;
  }

  /** One more than the highest number that a set has had. */
  int range() {
    return parents.size();
  }

  int setOf(int element) {
    int first = firstSets.get(element);
    return first == NONE ? NONE : current(first);
  }

  /** The set that this one has become a part of. */
  int current(int set) {
    int root = set;
    while (parents.getInt(root) >= 0) {
      root = parents.getInt(root);
    }
    if (root != set) {
      parents.set(set, root);
    }
    return root;
  }

  /** A set with no element. */
  int open() {
    meter.reserve(3 * Integer.BYTES);
    parents.add(-1);
    count++;
    return parents.size() - 1;
  }

  /** Joins the element's set with a current one, or with none, and returns what they become. */
  int join(int set, int element) {
    int own = setOf(element);
    if (own == NONE) {
      int joined = set == NONE ? open() : set;
      meter.reserve(BYTES_PER_ELEMENT);
      firstSets.put(element, joined);
      parents.set(joined, parents.getInt(joined) - 1);
      return joined;
    } else if (set == NONE || set == own) {
      return own;
    }
    int larger = parents.getInt(own) <= parents.getInt(set) ? own : set;
    int smaller = own + set - larger;
    parents.set(larger, parents.getInt(larger) + parents.set(smaller, larger));
    count--;
    return larger;
  }
}
