package org.dge.internal.engine.sets.filter;

import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.query.Arc;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.sets.Bits;

/**
 * Neighbourhood matching for when much of the graph is a candidate. The worklist holds nodes, and
 * each node has one word of the vertices that it may take, so a matching is a few bit operations.
 */
final class DenseRefiner {
  /** Without a pre-check, a long chain of removals could revisit a hub without end. */
  private static final int MOST_ROUNDS = 24;

  private final QueryGraph query;
  private final Graph graph;
  private final Candidates candidates;
  private final Meter meter;
  private final long[] verticesOf;

  /** For each node, the vertices whose partners may be gone. */
  private final long[] doubted;

  private final long[] listed;
  private final long[] neighbours;

  /** For each vertex and kind, the neighbours whose arcs admit the kind. */
  private final long[][] reachable;

  private final WordMatching matching = new WordMatching();

  /** Whether every arc admits every kind, so that a neighbour offers all vertices the same. */
  private boolean ignoresKinds = true;

  // The vertices that at least one, two, three and four of a node's neighbours may take.
  private long once;
  private long twice;
  private long thrice;
  private long often;

  DenseRefiner(QueryGraph query, Candidates candidates, Meter meter) {
    this.query = query;
    this.graph = query.graph();
    this.candidates = candidates;
    this.meter = meter;
    this.verticesOf = meter.longs(graph.nodeRange());
    this.doubted = meter.longs(graph.nodeRange());
    Arrays.fill(doubted, -1L);
    this.listed = meter.longs(Bits.wordsFor(graph.nodeRange()));
    this.neighbours = new long[query.size()];
    this.reachable = new long[query.size()][];
    for (int vertex = 0; vertex < query.size(); vertex++) {
      reachable[vertex] = meter.longs(graph.traits().kindCount());
      for (Arc arc : query.arcs(vertex)) {
        neighbours[vertex] |= 1L << arc.to;
        ignoresKinds &= arc.admitsAll();
        for (int kind = 0; kind < reachable[vertex].length; kind++) {
          reachable[vertex][kind] |= arc.admits((char) kind) ? 1L << arc.to : 0;
        }
      }
    }
  }

  static boolean suits(QueryGraph query, Candidates candidates) {
    return query.size() <= Long.SIZE && candidates.total(-1L) >= query.graph().nodeRange() / 2;
  }

  /** Returns whether it reached the fixpoint. It removes only what the fixpoint lacks. */
  boolean refine() {
    boolean plain = true;
    for (int vertex = 0; vertex < query.size(); vertex++) {
      int[] nodes = candidates.nodes(vertex);
      for (int i = 0, size = candidates.size(vertex); i < size; i++) {
        verticesOf[nodes[i]] |= 1L << vertex;
        Bits.add(listed, nodes[i]);
      }
      meter.tick(candidates.size(vertex));
      for (Arc arc : query.arcs(vertex)) {
        plain &= arc.isPlain();
      }
    }
    boolean changed = true;
    for (int round = 0; changed && round < MOST_ROUNDS; round++) {
      changed = false;
      for (int node = Bits.next(listed, 0); node >= 0; node = Bits.next(listed, node + 1)) {
        Bits.remove(listed, node);
        changed |= revise(node);
      }
    }
    for (int vertex = 0; vertex < query.size(); vertex++) {
      keepSurvivors(vertex);
    }
    meter.release(2L * verticesOf.length * Long.BYTES);
    return plain && !changed;
  }

  private boolean revise(int node) {
    Page page = graph.page(node);
    int start = page.start(node);
    int end = page.end(node);
    long lost = 0;
    long affected = 0;
    countOffers(node, page, start, end);
    for (long rest = verticesOf[node] & doubted[node]; rest != 0; rest &= rest - 1) {
      int vertex = Long.numberOfTrailingZeros(rest);
      if ((neighbours[vertex] & ~once) != 0
          || !((ignoresKinds && hasPlenty(neighbours[vertex]))
              || canServe(vertex, node, page, start, end))) {
        lost |= 1L << vertex;
        affected |= neighbours[vertex];
      }
    }
    verticesOf[node] &= ~lost;
    doubted[node] = 0;
    for (int entry = start; lost != 0 && entry < end; entry++) {
      int neighbour = page.neighbour(entry);
      doubted[neighbour] |= affected;
      listed[neighbour >>> 6] |= (verticesOf[neighbour] & affected) == 0 ? 0 : 1L << neighbour;
    }
    return lost != 0;
  }

  /** One pass over the entries, which settles most vertices without a matching. */
  private void countOffers(int node, Page page, int start, int end) {
    long one = 0;
    long two = 0;
    long three = 0;
    long four = 0;
    int previous = node;
    for (int entry = start; entry < end; entry++) {
      int neighbour = page.neighbour(entry);
      long options = neighbour == previous || neighbour == node ? 0 : verticesOf[neighbour];
      four |= three & options;
      three |= two & options;
      two |= one & options;
      one |= options;
      previous = neighbour;
    }
    once = one;
    twice = two;
    thrice = three;
    often = four;
    meter.tick(4 + end - start);
  }

  /**
   * Whether the vertices, which all have an offer, cannot run out if those with the fewest choose
   * first.
   */
  private boolean hasPlenty(long vertices) {
    return Long.bitCount(vertices & ~twice) <= 1
        && Long.bitCount(vertices & ~thrice) <= 2
        && Long.bitCount(vertices & ~often) <= 3
        && Long.bitCount(vertices) <= 4;
  }

  /** Offers the node's neighbours one by one, until each of the vertex's has a partner. */
  private boolean canServe(int vertex, int node, Page page, int start, int end) {
    long[] byKind = reachable[vertex];
    matching.begin(neighbours[vertex]);
    boolean served = neighbours[vertex] == 0;
    int entry = start;
    while (!served && entry < end) {
      int neighbour = page.neighbour(entry);
      long options = 0;
      do {
        options |= byKind[page.kind(entry++)];
      } while (entry < end && page.neighbour(entry) == neighbour);
      served = matching.offer(neighbour == node ? 0 : options & verticesOf[neighbour]);
    }
    meter.tick(4 + entry - start);
    return served;
  }

  private void keepSurvivors(int vertex) {
    int[] nodes = candidates.nodes(vertex);
    int size = candidates.size(vertex);
    int kept = 0;
    for (int i = 0; i < size; i++) {
      nodes[kept] = nodes[i];
      kept += (int) (verticesOf[nodes[i]] >>> vertex) & 1;
    }
    meter.tick(size);
    if (kept < size) {
      candidates.seed(vertex, nodes, kept);
    }
  }
}
