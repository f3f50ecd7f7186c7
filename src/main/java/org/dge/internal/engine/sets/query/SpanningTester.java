package org.dge.internal.engine.sets.query;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Edge;
import org.dge.internal.sets.Bits;

/**
 * Checks the conditions that span several pairs, as the search completes them. For one thread.
 *
 * <p>Conditions that read the same bundle must agree on its relationships, so a new condition is
 * solved together with every complete one that it is tied to by a choice among parallel ones.
 */
public final class SpanningTester {
  private static final int SEVERAL = -1;

  private final QueryGraph query;
  private final Binding binding;
  private final EdgeSolver solver;
  private final Meter meter;
  private final IntArrayList[] conditionsOfBundle;
  private final IntArrayList due = new IntArrayList();
  private final IntArrayList tied = new IntArrayList();
  private final boolean[] listed;

  // Most edges keep their ends while the search tries one vertex's nodes.
  private final long[] lastEnds;
  private final int[] lastSole;

  /** {@code binding} holds the nodes of the matched vertices. */
  public SpanningTester(QueryGraph query, Binding binding, Meter meter) {
    this.query = query;
    this.binding = binding;
    this.meter = meter;
    this.solver = new EdgeSolver(query, binding, meter);
    this.listed = new boolean[query.spanning.size()];
    this.lastSole = new int[query.edges().size()];
    this.lastEnds = new long[query.edges().size()];
    Arrays.fill(lastEnds, -1);
    this.conditionsOfBundle = query.spanningByBundle();
  }

  /** Selects the conditions that {@code vertex} completes, and returns whether there are any. */
  public boolean select(int vertex, long[] matched) {
    due.clear();
    for (int number : query.spanningConditions(vertex)) {
      if (isComplete(number, vertex, matched)) {
        due.add(number);
      }
    }
    return !due.isEmpty();
  }

  /** Tests the selected conditions; on failure, adds the vertices involved to {@code blame}. */
  public boolean admits(int vertex, int node, long[] matched, long[] blame) {
    binding.nodes[vertex] = node;
    for (int i = 0; i < due.size(); i++) {
      meter.tick(8);
      if (!holds(due.getInt(i), vertex, matched)) {
        for (int j = 0; j < tied.size(); j++) {
          for (int involved : query.spanning.get(tied.getInt(j)).vertices()) {
            Bits.add(blame, involved);
          }
        }
        return false;
      }
    }
    return true;
  }

  private boolean holds(int number, int vertex, long[] matched) {
    tied.clear();
    tied.add(number);
    Condition first = query.spanning.get(number);
    if (first.edges().length == 0 || bindSoleRelationships(first)) {
      return first.holds(binding);
    }
    solver.clear();
    listed[number] = true;
    for (int head = 0; head < tied.size(); head++) {
      Condition condition = query.spanning.get(tied.getInt(head));
      solver.require(condition);
      for (int edge : condition.edges()) {
        tie(conditionsOfBundle[query.bundleOfEdge[edge].index], vertex, matched);
      }
    }
    for (int i = 0; i < tied.size(); i++) {
      listed[tied.getInt(i)] = false;
    }
    solver.completeTheRest();
    return solver.first();
  }

  /** The common case: each edge has one relationship to take, which its arc has accepted. */
  private boolean bindSoleRelationships(Condition condition) {
    for (int edge : condition.edges()) {
      Edge shape = query.edges().get(edge);
      long ends = (long) binding.nodes[shape.start()] << Integer.SIZE | binding.nodes[shape.end()];
      if (lastEnds[edge] != ends) {
        lastEnds[edge] = ends;
        lastSole[edge] = soleRelationship(shape);
      }
      if (lastSole[edge] == SEVERAL) {
        return false;
      }
      binding.relationships[edge] = lastSole[edge];
    }
    return true;
  }

  private int soleRelationship(Edge edge) {
    int node = binding.nodes[edge.start()];
    int other = binding.nodes[edge.end()];
    Page page = query.graph().page(node);
    int end = page.end(node);
    int sole = SEVERAL;
    for (int entry = page.seek(page.start(node), end, other);
        entry < end && page.neighbour(entry) == other;
        entry++) {
      if (edge.fromStart()[page.kind(entry)]) {
        if (sole != SEVERAL) {
          return SEVERAL;
        }
        sole = page.relationship(entry);
      }
    }
    return sole;
  }

  private void tie(IntArrayList numbers, int vertex, long[] matched) {
    for (int i = 0; i < numbers.size(); i++) {
      int number = numbers.getInt(i);
      if (!listed[number] && isComplete(number, vertex, matched)) {
        listed[number] = true;
        tied.add(number);
      }
    }
  }

  private boolean isComplete(int number, int vertex, long[] matched) {
    int[] vertices = query.spanning.get(number).vertices();
    meter.tick(vertices.length);
    for (int other : vertices) {
      if (other != vertex && !Bits.has(matched, other)) {
        return false;
      }
    }
    return true;
  }
}
