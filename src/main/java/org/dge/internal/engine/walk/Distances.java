package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.jspecify.annotations.Nullable;

/**
 * How far nodes are from a {@link Goal}, for one thread (after Sun et al., "PathEnum", SIGMOD
 * 2021). The search outward from the goal takes another level only once the walk has done work that
 * it could have saved, so it never costs much more than it gains.
 */
final class Distances {
  /** A partial match that the next level would judge is worth this many entries of it. */
  private static final int NEXT_LEVEL_CREDIT = 24;

  /** Reaching a node's entries costs about as much as reading this many. */
  private static final int NODE_COST = 16;

  /** After a goal that served so many steps, the next one's neighbours are marked at once. */
  private static final int OFTEN = 3;

  private static final int NODES_PER_CREDIT = 64;

  /**
   * From this many hops on, a path can stray far in a part of the graph that it cannot return from.
   */
  private static final int LONG_WAY = 8;

  private final Graph graph;
  private final Goal goal;
  private final Starts starts;
  private final boolean[] backwards;
  private final Meter meter;

  /** A node's distance plus one, or zero if it is unknown. Long distances are stored short. */
  private byte[] labels = {};

  private int[] queue = {};
  private int queued;
  private int levelStart;
  private int level = -1;
  private long levelCost;
  private int priced;
  private long credit;
  private long totalCredit;
  private int target = -1;
  private int uses;
  private int @Nullable [] components;

  /** The component that the walk must stay in, or -1. */
  private int component = -1;

  Distances(Graph graph, Goal goal, Starts starts, Meter meter) {
    this.graph = graph;
    this.goal = goal;
    this.starts = starts;
    this.meter = meter;
    this.backwards = new boolean[graph.traits().kindCount()];
    goal.kinds().stream().forEach(kind -> backwards[Kinds.reversed(kind)] = true);
  }

  /**
   * Prepares for the steps from a node. {@code onTheWay} says that they too cross the goal's kinds.
   */
  void aim(Binding binding, int from, boolean onTheWay) {
    int node = goal.anyStart() ? 0 : binding.nodes[goal.vertex()];
    if (node != target) {
      boolean eager =
          level > 0 && uses >= OFTEN && graph.degree(node) < NEXT_LEVEL_CREDIT * NODE_COST;
      turnTo(node);
      if (eager) {
        begin();
        widen();
      }
    }
    uses = Math.min(OFTEN, uses + 1);
    // A way between two nodes of one strong component stays in it.
    component =
        onTheWay && components != null && components[from] == components[target]
            ? components[target]
            : -1;
  }

  /**
   * Marks the bound goal's neighbours, unless that costs more than it could save on so many
   * entries. Returns whether they are marked.
   */
  boolean markNeighbours(Binding binding, long entries) {
    int node = binding.nodes[goal.vertex()];
    if (node != target) {
      turnTo(node);
    }
    if (level < 1) {
      credit += entries;
      if (credit * NEXT_LEVEL_CREDIT < graph.degree(node)
          || totalCredit < graph.nodeRange() / NODES_PER_CREDIT) {
        return false;
      }
      credit = 0;
      if (level < 0) {
        begin();
      }
      widen();
    }
    return true;
  }

  /**
   * After {@link #markNeighbours}: whether these kinds lead from the node to the goal or beside it.
   */
  boolean hasMarkedNeighbour(int node, boolean[] kinds) {
    Page page = graph.page(node);
    int start = page.start(node);
    int end = page.end(node);
    byte[] marks = labels;
    meter.tick(4 + (end - start) / 4);
    for (int entry = start; entry < end; entry++) {
      int label = marks[page.neighbour(entry)];
      if (label != 0 && label <= 2 && kinds[page.kind(entry)]) {
        return true;
      }
    }
    return false;
  }

  /** Whether it knows enough to turn any node away. */
  boolean isKnown() {
    return level > 0;
  }

  boolean admits(int node, long hopsLeft) {
    if (component >= 0 && requireNonNull(components)[node] != component) {
      return false;
    }
    if (level < 0) {
      return true;
    }
    int label = labels[node];
    return label == 0 ? level < hopsLeft && levelStart < queued : label - 1 <= hopsLeft;
  }

  /** Notes partial matches that were admitted with so many hops left. */
  void note(int admitted, long hopsLeft, boolean uniform) {
    totalCredit += admitted;
    if (hopsLeft > level) {
      credit += (long) admitted * (hopsLeft <= Math.max(1, level + 1) ? NEXT_LEVEL_CREDIT : 1);
    }
    while (level < hopsLeft
        && affordsLevel()
        && (level < 0
            ? totalCredit >= graph.nodeRange() / NODES_PER_CREDIT
            : levelStart < queued)) {
      if (level < 0) {
        begin();
      } else {
        credit -= levelCost;
        widen();
      }
    }
    if (components == null
        && hopsLeft >= LONG_WAY
        && !goal.anyStart()
        && totalCredit * (uniform ? 32 : 1) > 4 * graph.traits().relationships()) {
      components = StrongComponents.of(graph, backwards, meter);
    }
  }

  private void turnTo(int node) {
    for (int i = 0; i < queued; i++) {
      labels[queue[i]] = 0;
    }
    uses = 0;
    target = node;
    queued = 0;
    priced = 0;
    level = -1;
    credit = 0;
    levelCost = goal.anyStart() ? starts.size(goal.vertex()) : NODE_COST;
  }

  /** Degrees cost a read each, so they are added only as far as the credit goes. */
  private boolean affordsLevel() {
    for (; priced < queued && credit > levelCost; priced++) {
      levelCost += graph.degree(queue[priced]);
    }
    return credit > levelCost;
  }

  private void begin() {
    if (labels.length == 0) {
      meter.reserve(graph.nodeRange());
      labels = new byte[graph.nodeRange()];
      queue = meter.ints(graph.nodeRange());
    }
    level = 0;
    levelStart = 0;
    levelCost = 0;
    for (int[] part : goal.anyStart() ? starts.nodes(goal.vertex()) : new int[][] {{target}}) {
      for (int node : part) {
        reach(node);
      }
      meter.tick(part.length);
    }
  }

  private void widen() {
    int from = levelStart;
    levelStart = queued;
    priced = queued;
    levelCost = 0;
    level++;
    for (int i = from; i < levelStart; i++) {
      int node = queue[i];
      Page page = graph.page(node);
      for (int entry = page.start(node), end = page.end(node); entry < end; entry++) {
        if (backwards[page.kind(entry)] && labels[page.neighbour(entry)] == 0) {
          reach(page.neighbour(entry));
        }
      }
      meter.tick(2 + page.end(node) - page.start(node));
    }
  }

  private void reach(int node) {
    labels[node] = (byte) Math.min(Byte.MAX_VALUE, level + 1);
    queue[queued++] = node;
    levelCost += NODE_COST;
  }
}
