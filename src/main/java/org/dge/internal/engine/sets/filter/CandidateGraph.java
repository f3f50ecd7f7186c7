package org.dge.internal.engine.sets.filter;

import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.graph.Page;
import org.dge.internal.sets.SparseBitSet;

/**
 * The candidates of some vertices, numbered from zero as places. Two are linked if they have a
 * relationship of any kind and could take two adjacent vertices.
 */
final class CandidateGraph {
  final int[] nodes;
  final SparseBitSet.Ranks places;

  /** For each place, the vertices that it may take. */
  final long[] verticesOf;

  final int[] offsets;
  final int[] links;

  private final Meter meter;

  CandidateGraph(QueryGraph query, Candidates candidates, long vertices, Meter meter) {
    this.meter = meter;
    SparseBitSet members = new SparseBitSet(query.graph().nodeRange(), meter);
    for (long rest = vertices; rest != 0; rest &= rest - 1) {
      members.addAll(candidates.members(Long.numberOfTrailingZeros(rest)));
    }
    this.nodes = members.toArray();
    this.places = members.ranks();
    this.verticesOf = meter.longs(nodes.length);
    this.offsets = meter.ints(nodes.length + 1L);
    long[] around = meter.longs(nodes.length);
    for (long rest = vertices; rest != 0; rest &= rest - 1) {
      mark(query, candidates, Long.numberOfTrailingZeros(rest), around);
    }
    long entries = 0;
    for (int node : nodes) {
      entries += query.graph().degree(node);
      meter.tick(2);
    }
    this.links = meter.ints(entries);
    for (int place = 0; place < nodes.length; place++) {
      link(place, query.graph().page(nodes[place]), members, around[place]);
    }
    meter.release((long) around.length * Long.BYTES);
  }

  int degree(int place) {
    return offsets[place + 1] - offsets[place];
  }

  boolean areLinked(int place, int other) {
    return Arrays.binarySearch(links, offsets[place], offsets[place + 1], other) >= 0;
  }

  /** The neighbour with the most links, or -1. */
  int hubBeside(int place) {
    int hub = -1;
    for (int link = offsets[place]; link < offsets[place + 1]; link++) {
      hub = hub < 0 || degree(links[link]) > degree(hub) ? links[link] : hub;
    }
    meter.tick(2 + degree(place));
    return hub;
  }

  /** Moves the candidates that may still take the vertex to the front, and returns their number. */
  int retain(int vertex, int[] candidates) {
    int kept = 0;
    for (int node : candidates) {
      candidates[kept] = node;
      kept += (int) (verticesOf[places.of(node)] >>> vertex) & 1;
    }
    meter.tick(candidates.length);
    return kept;
  }

  void release() {
    meter.release((4L * nodes.length + links.length) * Integer.BYTES);
  }

  private void mark(QueryGraph query, Candidates candidates, int vertex, long[] around) {
    long neighbours = 0;
    for (int neighbour : query.neighbours(vertex)) {
      neighbours |= 1L << neighbour;
    }
    int[] own = candidates.nodes(vertex);
    for (int i = 0, size = candidates.size(vertex); i < size; i++) {
      int place = places.of(own[i]);
      verticesOf[place] |= 1L << vertex;
      around[place] |= neighbours;
    }
    meter.tick(candidates.size(vertex));
  }

  private void link(int place, Page page, SparseBitSet members, long around) {
    int node = nodes[place];
    int next = offsets[place];
    int previous = node;
    for (int entry = page.start(node), end = page.end(node); entry < end; entry++) {
      int neighbour = page.neighbour(entry);
      if (neighbour != previous && neighbour != node && members.contains(neighbour)) {
        links[next] = places.of(neighbour);
        next += (verticesOf[links[next]] & around) == 0 ? 0 : 1;
      }
      previous = neighbour;
    }
    offsets[place + 1] = next;
    meter.tick(4 + page.end(node) - page.start(node));
  }
}
