package org.dge.internal.engine.sets.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dge.internal.control.Crew;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.query.Arc;
import org.dge.internal.engine.sets.query.Bundle;
import org.dge.internal.engine.sets.query.PairTester;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.NodeLookup;
import org.dge.internal.problem.Vertex;
import org.dge.internal.sets.SparseBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Makes the first candidate sets, cheapest vertex first. Each comes from a list (its bindings, an
 * index or its labels' nodes) or grows from a neighbour's candidates, so a selective pattern never
 * scans a label.
 */
final class Seeder {
  /** Seeding this cheap is not worth an index query. */
  private static final int CHEAP = 256;

  /** A row from an index costs about this many nodes scanned and tested. */
  private static final int INDEX_ROW_COST = 4;

  private static final int FIRST_INDEX_ROWS = 32;

  private static final int PIECE = 1 << 12;

  /** About one in so many nodes is marked where marks pay. */
  private static final int MARKED_PART = 8;

  private final QueryGraph query;
  private final Graph graph;
  final PairTester tester;
  private final boolean countLabels;
  final Tuning tuning;
  private final Reach reach;
  private final Meter meter;
  private final Candidates candidates;
  private final int[] order;
  private final boolean[] seeded;
  private final long[] cost;
  private final int[] @Nullable [] listed;
  private final @Nullable Arc[] growAlong;
  private final boolean[] byReach;
  private final boolean[] lookedUp;
  private final List<OpenLookup> lookups = new ArrayList<>();

  private record OpenLookup(int vertex, NodeLookup lookup) {}

  Seeder(QueryGraph query, PairTester tester, boolean countLabels, Tuning tuning, Meter meter) {
    this.tuning = tuning;
    this.reach = new Reach(query.graph(), meter);
    this.byReach = new boolean[query.size()];
    this.query = query;
    this.graph = query.graph();
    this.tester = tester;
    this.countLabels = countLabels;
    this.meter = meter;
    this.candidates = new Candidates(query, meter);
    this.order = new int[query.size()];
    this.seeded = new boolean[query.size()];
    this.cost = new long[query.size()];
    this.listed = new int[query.size()][];
    this.growAlong = new Arc[query.size()];
    this.lookedUp = new boolean[query.size()];
  }

  /** The vertices in the order that they were seeded. */
  int[] order() {
    return order;
  }

  Candidates seed() {
    boolean anyBound = false;
    for (int vertex = 0; vertex < query.size(); vertex++) {
      Vertex wanted = query.vertices().get(vertex);
      cost[vertex] = wanted.labelled(graph);
      if (wanted.bound() != null) {
        anyBound = true;
        offerList(vertex, wanted.bound());
      }
    }
    try {
      for (int done = 0; done < query.size() && !candidates.exhausted(); done++) {
        long least = cost[cheapest()];
        if (least > CHEAP || (done == 0 && least > 0 && !anyBound)) {
          raceLookups(Math.max(FIRST_INDEX_ROWS, least / INDEX_ROW_COST));
        }
        order[done] = cheapest();
        seed(order[done]);
      }
    } finally {
      lookups.forEach(open -> open.lookup.close());
    }
    reach.release();
    return candidates;
  }

  /** Those candidates of a looser query that pass what this one asks of each node alone. */
  Candidates within(Candidates looser) {
    Candidates kept = new Candidates(query, meter);
    for (int vertex = 0; vertex < query.size(); vertex++) {
      int[] bound = query.vertices().get(vertex).bound();
      SparseBitSet members = looser.members(vertex);
      if (bound == null && query.loops(vertex) == null && !query.isScreened(vertex)) {
        kept.seed(vertex, looser.nodes(vertex), members);
      } else {
        kept.seed(
            vertex,
            screen(
                vertex,
                bound == null
                    ? members.toArray()
                    : Arrays.stream(bound).filter(members::contains).toArray()));
      }
    }
    return kept;
  }

  private int cheapest() {
    int best = -1;
    for (int vertex = 0; vertex < query.size(); vertex++) {
      if (!seeded[vertex] && (best < 0 || rank(vertex) < rank(best))) {
        best = vertex;
      }
    }
    return best;
  }

  /** Each neighbour makes a vertex's test stricter, and so leaves fewer nodes to grow from. */
  private double rank(int vertex) {
    return (double) cost[vertex] / Math.max(1, query.arcs(vertex).length);
  }

  /** Reads all indexes in step until one ends, since none tells its size beforehand. */
  private void raceLookups(long mostRows) {
    for (int vertex = 0; vertex < query.size(); vertex++) {
      if (!seeded[vertex] && !lookedUp[vertex]) {
        lookedUp[vertex] = true;
        for (NodeLookup lookup : query.vertices().get(vertex).lookups().get()) {
          lookups.add(new OpenLookup(vertex, lookup));
        }
      }
    }
    for (long rows = FIRST_INDEX_ROWS; !lookups.isEmpty() && rows < 2 * mostRows; rows *= 2) {
      for (int i = 0; i < lookups.size(); i++) {
        OpenLookup open = lookups.get(i);
        if (!seeded[open.vertex] && open.lookup.readUpTo(Math.min(rows, mostRows))) {
          offerList(open.vertex, open.lookup.nodes(graph));
          lookups.remove(i).lookup.close();
          return;
        }
      }
    }
  }

  private void offerList(int vertex, int[] nodes) {
    if (nodes.length <= cost[vertex]) {
      cost[vertex] = nodes.length;
      listed[vertex] = nodes;
      growAlong[vertex] = null;
    }
  }

  private void seed(int vertex) {
    seeded[vertex] = true;
    Vertex wanted = query.vertices().get(vertex);
    LocalTest test = new LocalTest(query, vertex, countLabels);
    SparseBitSet found = new SparseBitSet(graph.nodeRange(), meter);
    Arc arc = growAlong[vertex];
    int[] list = listed[vertex];
    if (arc != null && byReach[vertex]) {
      reach.mark(arc, candidates.nodes(arc.from), candidates.size(arc.from));
      collectLabelled(wanted, reach, test, found);
    } else if (arc != null) {
      grow(arc, test, found);
    } else if (list != null) {
      collect(list, test, found);
    } else {
      collectLabelled(wanted, null, test, found);
    }
    int[] nodes = screen(vertex, found.toArray());
    if (nodes.length == found.size()) {
      candidates.seed(vertex, nodes, found);
    } else {
      candidates.seed(vertex, nodes);
    }
    offerGrowth(vertex, nodes);
  }

  private void collect(int[] nodes, LocalTest test, SparseBitSet found) {
    for (int node : nodes) {
      if (test.passes(node)) {
        found.add(node);
      }
      meter.tick(2);
    }
  }

  private void collectLabelled(
      Vertex wanted, @Nullable Reach within, LocalTest test, SparseBitSet found) {
    for (int[] run : graph.members(wanted.labelSets())) {
      collectLabelled(run, within, test, found);
    }
  }

  private void collectLabelled(
      int[] nodes, @Nullable Reach within, LocalTest test, SparseBitSet found) {
    int[] kept = meter.ints(nodes.length);
    int[] ends = new int[(nodes.length + PIECE - 1) / PIECE];
    Crew.share(
        ends.length,
        meter.threadsFor(nodes.length * graph.stepsPerVisit() / (within == null ? 1 : MARKED_PART)),
        meter,
        (pieces, own) -> {
          for (int piece = pieces.getAsInt(); piece >= 0; piece = pieces.getAsInt()) {
            int to = (int) Math.min(nodes.length, (piece + 1L) * PIECE);
            int from = piece * PIECE;
            ends[piece] =
                within == null
                    ? test.retain(nodes, from, to, kept)
                    : test.retain(kept, from, within.retain(nodes, from, to, kept), kept);
            own.tick(2 * (to - from));
          }
        });
    for (int piece = 0; piece < ends.length; piece++) {
      for (int at = piece * PIECE; at < ends[piece]; at++) {
        found.add(kept[at]);
      }
    }
    meter.release((long) kept.length * Integer.BYTES);
  }

  private void grow(Arc arc, LocalTest test, SparseBitSet found) {
    for (int node : candidates.nodes(arc.from)) {
      Page page = graph.page(node);
      int end = page.end(node);
      for (int entry = page.start(node); entry < end; entry++) {
        int neighbour = page.neighbour(entry);
        if (test.passes(neighbour)
            && arc.admits(page.kind(entry))
            && neighbour != node
            && !found.contains(neighbour)) {
          if (arc.needsReadAhead() || tester.satisfies(arc, page, node, entry)) {
            found.add(neighbour);
          }
          entry = page.skip(entry, end, neighbour) - 1;
        }
        meter.tick(2);
      }
    }
  }

  private int[] screen(int vertex, int[] nodes) {
    Vertex wanted = query.vertices().get(vertex);
    Bundle loops = query.loops(vertex);
    int[] bound = wanted.bound();
    if (loops != null || bound != null) {
      int kept = 0;
      for (int node : nodes) {
        if ((bound == null || Arrays.binarySearch(bound, node) >= 0)
            && (loops == null || tester.satisfiesLoops(loops, node))) {
          nodes[kept++] = node;
        }
        meter.tick(8);
      }
      nodes = Arrays.copyOf(nodes, kept);
    }
    return query.screen(vertex, nodes, meter);
  }

  private boolean hasUnseededNeighbour(int vertex) {
    for (int neighbour : query.neighbours(vertex)) {
      if (!seeded[neighbour]) {
        return true;
      }
    }
    return false;
  }

  private void offerGrowth(int vertex, int[] nodes) {
    if (!hasUnseededNeighbour(vertex)) {
      return;
    }
    long entries = graph.entries(nodes, nodes.length);
    meter.tick(nodes.length);
    for (Arc arc : query.arcs(vertex)) {
      long labelled = query.vertices().get(arc.to).labelled(graph);
      long marking =
          (Reach.steps(graph, nodes.length, entries) + labelled) / graph.stepsPerVisit() / 2
              + (long) (Reach.share(graph, entries) * labelled);
      boolean marks = tuning.takes(Filtering.REACH, marking < entries);
      long price = marks ? marking : entries;
      if (!seeded[arc.to] && (price < cost[arc.to] || (marks && tuning.forced()))) {
        cost[arc.to] = price;
        growAlong[arc.to] = arc;
        byReach[arc.to] = marks;
      }
    }
  }
}
