package org.dge.internal.subgraphs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Problem;

/**
 * The order in which a {@link TwinSearch} places the vertices: those of the obligation as soon as
 * they can be reached, and then always the one with the most placed neighbours.
 */
final class TwinOrder {
  final int[] vertices;
  final int[] depthOf;

  /** The depth at which the last vertex of the obligation stands, or -1 if it has none. */
  final int gate;

  private final Candidates candidates;
  private final List<List<Integer>> neighbours = new ArrayList<>();
  private final boolean[] inObligation;
  private final int[] placedNeighbours;

  TwinOrder(Problem problem, Candidates candidates, List<Element> obligation, Meter meter) {
    int size = problem.vertices().size();
    this.candidates = candidates;
    this.vertices = new int[size];
    this.depthOf = new int[size];
    this.inObligation = new boolean[size];
    this.placedNeighbours = new int[size];
    Arrays.fill(depthOf, -1);
    problem.vertices().forEach(vertex -> neighbours.add(new ArrayList<>()));
    for (Edge edge : problem.edges()) {
      neighbours.get(edge.start()).add(edge.end());
      neighbours.get(edge.end()).add(edge.start());
    }
    for (Element element : obligation) {
      if (element.isNode()) {
        inObligation[element.index()] = true;
      } else {
        inObligation[problem.edges().get(element.index()).start()] = true;
        inObligation[problem.edges().get(element.index()).end()] = true;
      }
    }
    int last = -1;
    for (int depth = 0; depth < size; depth++) {
      int vertex = next(hopsToObligation());
      vertices[depth] = vertex;
      depthOf[vertex] = depth;
      neighbours.get(vertex).forEach(other -> placedNeighbours[other]++);
      last = inObligation[vertex] ? depth : last;
      meter.tick(8 * (size + problem.edges().size()));
    }
    this.gate = last;
  }

  private int next(int[] hops) {
    int best = -1;
    long[] least = {};
    for (int vertex = 0; vertex < vertices.length; vertex++) {
      int degree = neighbours.get(vertex).size();
      long[] rank = {
        hops[vertex] == Integer.MAX_VALUE ? 1 : 0,
        placedNeighbours[vertex] == 0 ? 1 : 0,
        hops[vertex],
        -placedNeighbours[vertex],
        -degree,
        candidates.size(vertex)
      };
      if (depthOf[vertex] < 0 && (best < 0 || Arrays.compare(rank, least) < 0)) {
        best = vertex;
        least = rank;
      }
    }
    return best;
  }

  /** How far each open vertex is from an open one of the obligation. */
  private int[] hopsToObligation() {
    int[] hops = new int[vertices.length];
    List<Integer> reached = new ArrayList<>();
    for (int vertex = 0; vertex < hops.length; vertex++) {
      hops[vertex] = inObligation[vertex] && depthOf[vertex] < 0 ? 0 : Integer.MAX_VALUE;
      if (hops[vertex] == 0) {
        reached.add(vertex);
      }
    }
    for (int i = 0; i < reached.size(); i++) {
      for (int other : neighbours.get(reached.get(i))) {
        if (hops[other] == Integer.MAX_VALUE && depthOf[other] < 0) {
          hops[other] = hops[reached.get(i)] + 1;
          reached.add(other);
        }
      }
    }
    return hops;
  }
}
