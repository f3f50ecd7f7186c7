package org.dge.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;

/**
 * Where a walk could start each vertex: at its bindings, at an index's answer, or at its labels'
 * nodes.
 */
public final class Starts {
  private static final int FIRST_INDEX_ROWS = 32;

  /** A row from an index costs about this many nodes scanned and tested. */
  private static final int INDEX_ROW_COST = 32;

  private final Graph graph;
  private final int[][][] nodes;
  private final long[] sizes;
  private final boolean[] listed;

  private record OpenLookup(int vertex, NodeLookup lookup) {}

  public Starts(Problem pattern, Meter meter) {
    int count = pattern.vertices().size();
    this.graph = pattern.graph();
    this.nodes = new int[count][][];
    this.sizes = new long[count];
    this.listed = new boolean[count];
    List<OpenLookup> open = new ArrayList<>();
    Touching touching = pattern.find(Touching.class);
    boolean hasFewSeeds =
        touching != null && touching.starts().length < FIRST_INDEX_ROWS * INDEX_ROW_COST;
    try {
      for (int vertex = 0; vertex < count; vertex++) {
        Vertex wanted = pattern.vertices().get(vertex);
        set(vertex, graph.members(wanted.labelSets()));
        if (wanted.bound() != null) {
          list(vertex, wanted.bound());
        } else if (!hasFewSeeds) {
          for (NodeLookup lookup : wanted.lookups().get()) {
            open.add(new OpenLookup(vertex, lookup));
          }
        }
        meter.tick(16);
      }
      race(open);
    } finally {
      open.forEach(one -> one.lookup.close());
    }
  }

  /** The starts of so many vertices, of which the added ones take any node, and one is listed. */
  public Starts(Starts base, int count, int vertex, int[] only) {
    this.graph = base.graph;
    this.nodes = Arrays.copyOf(base.nodes, count);
    this.sizes = Arrays.copyOf(base.sizes, count);
    this.listed = Arrays.copyOf(base.listed, count);
    for (int added = base.sizes.length; added < count; added++) {
      set(added, graph.members(graph.labelSets().select(-1, set -> true)));
    }
    list(vertex, only);
  }

  public long size(int vertex) {
    return sizes[vertex];
  }

  /** Whether bindings or an index gave the nodes. */
  public boolean isListed(int vertex) {
    return listed[vertex];
  }

  /** False only if the vertex is listed, and the node is not in its list. */
  public boolean mayStart(int vertex, int node) {
    return !listed[vertex] || Arrays.binarySearch(nodes[vertex][0], node) >= 0;
  }

  public int node(int vertex, long place) {
    int part = 0;
    while (place >= nodes[vertex][part].length) {
      place -= nodes[vertex][part++].length;
    }
    return nodes[vertex][part][(int) place];
  }

  /** Reads all indexes in step, while one could still beat the best start so far. */
  private void race(List<OpenLookup> open) {
    List<OpenLookup> running = new ArrayList<>(open);
    long rows = FIRST_INDEX_ROWS;
    do {
      for (Iterator<OpenLookup> all = running.iterator(); all.hasNext(); ) {
        OpenLookup one = all.next();
        if (one.lookup.readUpTo(rows)) {
          int[] found = one.lookup.nodes(graph);
          if (found.length <= sizes[one.vertex]) {
            list(one.vertex, found);
          }
          all.remove();
        }
      }
      rows *= 2;
    } while (!running.isEmpty() && rows * INDEX_ROW_COST < Arrays.stream(sizes).min().orElse(0));
  }

  private void list(int vertex, int[] found) {
    listed[vertex] = true;
    set(vertex, new int[][] {found});
  }

  private void set(int vertex, int[][] parts) {
    nodes[vertex] = parts;
    sizes[vertex] = 0;
    for (int[] part : parts) {
      sizes[vertex] += part.length;
    }
  }
}
