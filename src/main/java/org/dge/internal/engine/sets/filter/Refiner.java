package org.dge.internal.engine.sets.filter;

import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.util.Arrays;
import org.dge.internal.control.Crew;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.query.Arc;
import org.dge.internal.engine.sets.query.PairTester;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.sets.SparseBitSet;

/** Removes candidates that lack partners among their neighbours, until none does. */
final class Refiner {
  /** Finding a node's row costs about as much as pre-checking this many. */
  private static final int ROW_SEARCH_COST = 12;

  private static final int READ_AHEAD = 32;
  private static final int PIECE = 1 << 7;
  private static final int VISITS_PER_ROW = 3;

  /** With fewer rows, it is not worth asking whether marks would save any. */
  private static final int FEWEST_SIEVED_ROWS = 256;

  private final Filter filter;
  private final QueryGraph query;
  private final Candidates candidates;
  private final Tuning tuning;
  private final Reach reach;
  private final long stepsPerRow;
  private final Meter meter;
  private final NeighbourhoodMatcher matcher;
  private final Table[] tables;
  private final int[] brokenRows = new int[READ_AHEAD];
  private final int[] brokenNodes = new int[READ_AHEAD];

  /** For each arc, how many of its target's losses its source has taken into account. */
  private final int[] lossesSeen;

  private long reservedBytes;

  /** One vertex's last matchings: a row per candidate, a column per arc. */
  private static final class Table {
    final int[] nodes;
    final SparseBitSet members;
    final int width;
    int[] partners = {};
    boolean filled;

    /** Includes the rows of nodes that the pre-check has removed. */
    int rows;

    /** The removed nodes, in order of removal. */
    int[] losses = {};

    int lossCount;

    Table(Candidates candidates, int vertex, int width) {
      this.nodes = candidates.nodes(vertex);
      this.members = candidates.members(vertex);
      this.rows = candidates.size(vertex);
      this.width = width;
    }

    void remove(int node) {
      members.remove(node);
      losses[lossCount++] = node;
    }
  }

  Refiner(
      Filter filter,
      QueryGraph query,
      Candidates candidates,
      PairTester tester,
      Tuning tuning,
      Meter meter) {
    this.tuning = tuning;
    this.stepsPerRow = VISITS_PER_ROW * query.graph().stepsPerVisit();
    this.reach = new Reach(query.graph(), meter);
    this.filter = filter;
    this.query = query;
    this.candidates = candidates;
    this.meter = meter;
    this.matcher = new NeighbourhoodMatcher(query, candidates, tester, filter != Filter.CFL, meter);
    this.lossesSeen = new int[query.arcCount()];
    this.tables = new Table[query.size()];
    Arrays.setAll(tables, vertex -> new Table(candidates, vertex, query.arcs(vertex).length));
  }

  void refine(int[] seedOrder) {
    IntArrayFIFOQueue worklist = new IntArrayFIFOQueue(query.size());
    boolean[] listed = new boolean[query.size()];
    // The last seeded saw the most of the pattern, so their losses are the ones to pass back.
    for (int i = seedOrder.length - 1; i >= 0; i--) {
      if (!waits(seedOrder[i])) {
        worklist.enqueue(seedOrder[i]);
      }
      listed[seedOrder[i]] = true;
    }
    while (!worklist.isEmpty() && !candidates.exhausted()) {
      int vertex = worklist.dequeueInt();
      listed[vertex] = false;
      if (revise(vertex)) {
        for (int affected : filter == Filter.GQL ? seedOrder : query.neighbours(vertex)) {
          if (!listed[affected]) {
            listed[affected] = true;
            worklist.enqueue(affected);
          }
        }
      }
    }
    for (Table table : tables) {
      dropRemovedNodes(table);
    }
    for (int vertex = 0; vertex < tables.length && !candidates.exhausted(); vertex++) {
      if (waits(vertex)) {
        settleLeaf(vertex);
      }
    }
    reach.release();
    meter.release(reservedBytes);
  }

  /**
   * Whether the vertex stays off the worklist. The paper's other filters are left as it has them.
   */
  private boolean waits(int vertex) {
    int[] neighbours = query.neighbours(vertex);
    return filter == Filter.FGQL
        && neighbours.length == 1
        && query.neighbours(neighbours[0]).length > 1
        && tuning.uses(Filtering.LEAVES_LAST);
  }

  private void settleLeaf(int vertex) {
    Table table = tables[vertex];
    Arc arc = query.arcs(vertex)[0];
    makeRoomForLosses(table);
    if (!sieve(table, arc) || !arc.isPlain()) {
      matcher.focus(vertex);
      matchAfresh(vertex, table);
    }
    candidates.noteSize(vertex);
  }

  /**
   * Removes the nodes that no candidate of the arc's target is next to, and returns whether it did.
   */
  private boolean sieve(Table table, Arc arc) {
    Table source = tables[arc.to];
    if (!tuning.takes(Filtering.REACH, marksPay(source, table))) {
      return false;
    }
    reach.mark(query.reverse(arc), source.nodes, source.rows);
    int kept = 0;
    for (int row = 0; row < table.rows; row++) {
      int node = table.nodes[row];
      if (reach.has(node)) {
        table.nodes[kept++] = node;
      } else {
        table.remove(node);
      }
    }
    meter.tick(table.rows + source.rows);
    table.rows = kept;
    return true;
  }

  /** It takes half of the rows to be saved. */
  private boolean marksPay(Table source, Table table) {
    Graph graph = query.graph();
    return table.rows >= FEWEST_SIEVED_ROWS
        && source.rows < table.rows
        && Reach.steps(graph, source.rows, graph.entries(source.nodes, source.rows))
            < stepsPerRow * table.rows / 2;
  }

  private void makeRoomForLosses(Table table) {
    table.losses = meter.ints(table.rows);
    reservedBytes += (long) table.rows * Integer.BYTES;
  }

  /** Returns whether the vertex lost a candidate. */
  private boolean revise(int vertex) {
    Table table = tables[vertex];
    int lossesBefore = table.lossCount;
    matcher.focus(vertex);
    if (!table.filled) {
      makeRoomForLosses(table);
      for (Arc arc : query.arcs(vertex)) {
        if (tables[arc.to].filled) {
          sieve(table, arc);
        }
      }
    }
    if (!table.filled || filter == Filter.GQL) {
      matchAfresh(vertex, table);
    } else {
      Arc[] arcs = query.arcs(vertex);
      for (int column = 0; column < arcs.length; column++) {
        preCheck(table, column, tables[arcs[column].to], lossesSeen[arcs[column].index]);
      }
    }
    for (Arc arc : query.arcs(vertex)) {
      lossesSeen[arc.index] = tables[arc.to].lossCount;
    }
    candidates.noteSize(vertex);
    return table.lossCount > lossesBefore;
  }

  private void matchAfresh(int vertex, Table table) {
    if (!table.filled) {
      table.filled = true;
      table.partners = meter.ints((long) table.rows * table.width);
      reservedBytes += (long) table.rows * table.width * Integer.BYTES;
    }
    // Conditions may read the store, which only the caller's thread can.
    int threads = meter.threadsFor(stepsPerRow * table.rows);
    if (threads > 1
        && table.width > 0
        && Arrays.stream(query.arcs(vertex)).allMatch(Arc::isPlain)) {
      matchTogether(vertex, table, threads);
      return;
    }
    int kept = 0;
    for (int from = 0; from < table.rows; from += READ_AHEAD) {
      int to = Math.min(table.rows, from + READ_AHEAD);
      matcher.readAhead(table.nodes, from, to);
      for (int row = from; row < to; row++) {
        int node = table.nodes[row];
        if (matcher.match(node, table.partners, kept * table.width)) {
          table.nodes[kept++] = node;
        } else {
          table.remove(node);
        }
      }
    }
    table.rows = kept;
  }

  /** A row reads only the candidates of other vertices, so threads can fill rows side by side. */
  private void matchTogether(int vertex, Table table, int threads) {
    Crew.share(
        (table.rows + PIECE - 1) / PIECE,
        threads,
        meter,
        (pieces, own) -> {
          NeighbourhoodMatcher ownMatcher =
              new NeighbourhoodMatcher(
                  query, candidates, new PairTester(query, own), filter != Filter.CFL, own);
          ownMatcher.focus(vertex);
          for (int piece = pieces.getAsInt(); piece >= 0; piece = pieces.getAsInt()) {
            matchRows(ownMatcher, table, piece * PIECE, Math.min(table.rows, (piece + 1) * PIECE));
          }
        });
    int kept = 0;
    for (int row = 0; row < table.rows; row++) {
      if (table.partners[row * table.width] == NeighbourhoodMatcher.NONE) {
        table.remove(table.nodes[row]);
      } else {
        for (int column = 0; column < table.width; column++) {
          table.partners[kept * table.width + column] = table.partners[row * table.width + column];
        }
        table.nodes[kept++] = table.nodes[row];
      }
    }
    meter.tick(table.rows);
    table.rows = kept;
  }

  /** A row that cannot be filled begins with no partner. */
  private static void matchRows(NeighbourhoodMatcher matcher, Table table, int first, int end) {
    for (int from = first; from < end; from += READ_AHEAD) {
      int to = Math.min(end, from + READ_AHEAD);
      matcher.readAhead(table.nodes, from, to);
      for (int row = from; row < to; row++) {
        if (!matcher.match(table.nodes[row], table.partners, row * table.width)) {
          table.partners[row * table.width] = NeighbourhoodMatcher.NONE;
        }
      }
    }
  }

  /** Repairs the rows whose partner in this column is among the neighbour's new losses. */
  private void preCheck(Table table, int column, Table neighbour, int seen) {
    long budget = table.rows;
    for (int loss = seen; loss < neighbour.lossCount && budget >= 0; loss++) {
      budget -= (long) ROW_SEARCH_COST * query.graph().degree(neighbour.losses[loss]);
    }
    if (budget < 0) {
      sweep(table, column, neighbour.members);
      return;
    }
    for (int loss = seen; loss < neighbour.lossCount; loss++) {
      int lost = neighbour.losses[loss];
      Page page = query.graph().page(lost);
      for (int entry = page.start(lost), end = page.end(lost); entry < end; entry++) {
        if (table.members.contains(page.neighbour(entry))) {
          int row = Arrays.binarySearch(table.nodes, 0, table.rows, page.neighbour(entry));
          if (table.partners[row * table.width + column] == lost) {
            repair(table, row);
          }
        }
        meter.tick(ROW_SEARCH_COST);
      }
    }
  }

  private void sweep(Table table, int column, SparseBitSet targets) {
    int[] partners = table.partners;
    for (int row = 0, at = column; row < table.rows; ) {
      int count = 0;
      for (; row < table.rows && count < READ_AHEAD; row++, at += table.width) {
        if (partners[at] != NeighbourhoodMatcher.NONE && !targets.contains(partners[at])) {
          brokenRows[count] = row;
          brokenNodes[count++] = table.nodes[row];
        }
      }
      matcher.readAhead(brokenNodes, 0, count);
      for (int broken = 0; broken < count; broken++) {
        repair(table, brokenRows[broken]);
      }
    }
    meter.tick(table.rows);
  }

  private void repair(Table table, int row) {
    int start = row * table.width;
    if (!matcher.repair(table.nodes[row], table.partners, start)) {
      table.remove(table.nodes[row]);
      Arrays.fill(table.partners, start, start + table.width, NeighbourhoodMatcher.NONE);
    }
  }

  private void dropRemovedNodes(Table table) {
    int kept = 0;
    for (int row = 0; table.rows > table.members.size() && row < table.rows; row++) {
      table.nodes[kept] = table.nodes[row];
      kept += table.members.contains(table.nodes[row]) ? 1 : 0;
    }
    meter.tick(table.rows);
    table.rows = table.members.size();
  }
}
