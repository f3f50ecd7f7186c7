package org.dge.internal.expression.evaluate;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Edge;
import org.dge.internal.sets.SparseBitSet;

/**
 * Whether a trail joins two nodes, as Cypher means it inside a condition: nodes may come again, and
 * relationships may not. For one thread. A sweep from the end that stays the same is kept, and goes
 * on only as far as it is asked.
 */
public final class Reachability {
  private final Graph graph;
  private final Edge edge;
  private final int min;
  private final int max;
  private final Meter meter;
  private final Sweep forwards;
  private final Sweep backwards;
  private final Sweep rest;
  private final IntOpenHashSet used = new IntOpenHashSet();
  private int lastEnd = -1;

  public Reachability(Graph graph, Edge edge, int min, int max, Meter meter) {
    this.graph = graph;
    this.edge = edge;
    this.min = min;
    this.max = max;
    this.meter = meter;
    this.forwards = new Sweep(edge.fromStart());
    this.backwards = new Sweep(edge.fromEnd());
    this.rest = new Sweep(edge.fromStart());
  }

  public boolean joins(int start, int end) {
    if (min > max || (start == end && min == 0)) {
      return min <= max;
    }
    boolean fromEnd = start != forwards.origin && (end == backwards.origin || end == lastEnd);
    lastEnd = end;
    // A shortest path is a trail.
    boolean near = fromEnd ? backwards.reaches(end, start, max) : forwards.reaches(start, end, max);
    return near && ((start != end && min <= 1) || joinsAfterTheLeastHops(start, end));
  }

  /** Tries each trail of {@code min} relationships, and the shortest way on from it. */
  private boolean joinsAfterTheLeastHops(int start, int end) {
    IntArrayList nodes = IntArrayList.of(start);
    IntArrayList entries = IntArrayList.of(graph.page(start).start(start) - 1);
    boolean found = false;
    while (!found && !nodes.isEmpty()) {
      int node = nodes.topInt();
      Page page = graph.page(node);
      int entry = entries.popInt();
      if (entry >= page.start(node)) {
        used.remove(page.relationship(entry));
      }
      do {
        entry++;
        meter.tick(4);
      } while (entry < page.end(node)
          && !(edge.fromStart()[page.kind(entry)] && used.add(page.relationship(entry))));
      if (entry == page.end(node)) {
        nodes.popInt();
        continue;
      }
      entries.add(entry);
      int next = page.neighbour(entry);
      if (nodes.size() < min) {
        nodes.add(next);
        entries.add(graph.page(next).start(next) - 1);
      } else {
        rest.origin = -1;
        found = rest.reaches(next, end, max - min);
      }
    }
    used.clear();
    return found;
  }

  /** A breadth-first search that keeps off the relationships in use. */
  private final class Sweep {
    private final boolean[] kinds;
    private final SparseBitSet seen = new SparseBitSet(graph.nodeRange(), meter);
    private final IntArrayList queue = new IntArrayList();
    private int origin = -1;
    private int head;
    private int level;
    private int levelEnd;
    private int charged;

    Sweep(boolean[] kinds) {
      this.kinds = kinds;
    }

    boolean reaches(int from, int to, int hops) {
      if (from != origin) {
        restart(from);
      }
      while (!seen.contains(to) && head < queue.size() && level < hops) {
        expand(queue.getInt(head++));
        if (head == levelEnd) {
          level++;
          levelEnd = queue.size();
        }
      }
      return seen.contains(to);
    }

    private void restart(int from) {
      queue.forEach(seen::remove);
      queue.clear();
      queue.add(from);
      seen.add(from);
      origin = from;
      head = 0;
      level = 0;
      levelEnd = 1;
    }

    private void expand(int node) {
      Page page = graph.page(node);
      for (int entry = page.start(node), end = page.end(node); entry < end; entry++) {
        if (kinds[page.kind(entry)]
            && (used.isEmpty() || !used.contains(page.relationship(entry)))
            && seen.add(page.neighbour(entry))) {
          queue.add(page.neighbour(entry));
        }
        meter.tick(2);
      }
      if (queue.size() > charged) {
        meter.reserve((2L * queue.size() - charged) * Integer.BYTES);
        charged = 2 * queue.size();
      }
    }
  }
}
