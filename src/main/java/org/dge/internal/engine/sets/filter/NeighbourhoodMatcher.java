package org.dge.internal.engine.sets.filter;

import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.query.Arc;
import org.dge.internal.engine.sets.query.PairTester;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.graph.Page;
import org.dge.internal.sets.SparseBitSet;

/** Gives each neighbour of a vertex a partner: one of its candidates next to a given node. */
final class NeighbourhoodMatcher {
  static final int NONE = -1;

  private final QueryGraph query;
  private final Candidates candidates;
  private final PairTester tester;
  private final boolean injective;
  private final Meter meter;
  private final SparseBitSet[] targets;
  private final long[] visitedIn;
  private Arc[] arcs = {};
  private long round;

  /** What is only read to warm the cache goes here, or the compiler would drop it. */
  @SuppressWarnings("UnusedVariable")
  private long sink;

  /** {@code injective} asks for different partners, which makes this a bipartite matching. */
  NeighbourhoodMatcher(
      QueryGraph query, Candidates candidates, PairTester tester, boolean injective, Meter meter) {
    this.query = query;
    this.candidates = candidates;
    this.tester = tester;
    this.injective = injective;
    this.meter = meter;
    this.targets = new SparseBitSet[query.size()];
    this.visitedIn = new long[query.size()];
    Arrays.fill(targets, candidates.members(0));
  }

  void focus(int vertex) {
    arcs = query.arcs(vertex);
    for (int column = 0; column < arcs.length; column++) {
      targets[column] = candidates.members(arcs[column].to);
    }
  }

  void readAhead(int[] nodes, int from, int to) {
    sink += query.graph().readAhead(nodes, from, to);
  }

  /** Fills the row that starts at {@code row} from nothing; false if it cannot. */
  boolean match(int node, int[] partners, int row) {
    Page page = query.graph().page(node);
    for (int column = 0; column < arcs.length; column++) {
      round++;
      if (!augment(column, page, node, partners, row, column)) {
        return false;
      }
    }
    return true;
  }

  /** Replaces the partners that are no longer candidates; false if it cannot. */
  boolean repair(int node, int[] partners, int row) {
    for (int column = 0; column < arcs.length; column++) {
      if (!targets[column].contains(partners[row + column])) {
        partners[row + column] = NONE;
      }
    }
    Page page = query.graph().page(node);
    for (int column = 0; column < arcs.length; column++) {
      round++;
      if (partners[row + column] == NONE
          && !augment(column, page, node, partners, row, arcs.length)) {
        return false;
      }
    }
    return true;
  }

  /** Only the first {@code width} places of the row are in use. */
  private boolean augment(int column, Page page, int node, int[] partners, int row, int width) {
    Arc arc = arcs[column];
    SparseBitSet wanted = targets[column];
    int start = page.start(node);
    int end = page.end(node);
    int first = tester.next(arc, page, node, start, end, wanted);
    for (int entry = first;
        entry < end;
        entry = tester.next(arc, page, node, entry + 1, end, wanted)) {
      if (!injective || holder(page.neighbour(entry), partners, row, width) == NONE) {
        partners[row + column] = page.neighbour(entry);
        meter.tick(4 + entry - start + width);
        return true;
      }
    }
    meter.tick(4 + end - start + width * width);
    return first < end && displace(column, page, node, partners, row, width);
  }

  private boolean displace(int column, Page page, int node, int[] partners, int row, int width) {
    visitedIn[column] = round;
    Arc arc = arcs[column];
    int end = page.end(node);
    for (int entry = tester.next(arc, page, node, page.start(node), end, targets[column]);
        entry < end;
        entry = tester.next(arc, page, node, entry + 1, end, targets[column])) {
      int holder = holder(page.neighbour(entry), partners, row, width);
      if (visitedIn[holder] != round && augment(holder, page, node, partners, row, width)) {
        partners[row + column] = page.neighbour(entry);
        return true;
      }
    }
    return false;
  }

  private static int holder(int partner, int[] partners, int row, int width) {
    for (int column = 0; column < width; column++) {
      if (partners[row + column] == partner) {
        return column;
      }
    }
    return NONE;
  }
}
