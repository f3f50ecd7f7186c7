package org.dge.internal.filter;

import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.query.PairTester;
import org.dge.internal.query.Query;
import org.dge.internal.sets.SparseBitSet;

/** Removes candidates that lack partners among their neighbours, until none does. */
final class Refiner {
  private final Filter filter;
  private final Query query;
  private final Candidates candidates;
  private final Meter meter;
  private final NeighbourhoodMatcher matcher;

  /** For each vertex, each candidate's last partners: a row per candidate, a column per arc. */
  private final int[][] partners;

  private long partnerBytes;

  Refiner(Filter filter, Query query, Candidates candidates, PairTester tester, Meter meter) {
    this.filter = filter;
    this.query = query;
    this.candidates = candidates;
    this.meter = meter;
    this.matcher = new NeighbourhoodMatcher(query, candidates, tester, filter != Filter.CFL, meter);
    this.partners = new int[query.size()][];
  }

  void refine(int[] seedOrder) {
    IntArrayFIFOQueue worklist = new IntArrayFIFOQueue(query.size());
    boolean[] listed = new boolean[query.size()];
    // The last seeded saw the most of the pattern, so their losses are the ones to pass back.
    for (int i = seedOrder.length - 1; i >= 0; i--) {
      worklist.enqueue(seedOrder[i]);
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
    meter.release(partnerBytes);
  }

  /** Returns whether the vertex lost a candidate. */
  private boolean revise(int vertex) {
    int width = query.arcs(vertex).length;
    int size = candidates.size(vertex);
    boolean fresh = partners[vertex] == null || filter == Filter.GQL;
    if (partners[vertex] == null) {
      partners[vertex] = meter.ints((long) size * width);
      partnerBytes += (long) size * width * Integer.BYTES;
    }
    int[] rows = partners[vertex];
    if (fresh) {
      Arrays.fill(rows, NeighbourhoodMatcher.NONE);
    }
    int[] nodes = candidates.nodes(vertex);
    SparseBitSet members = candidates.members(vertex);
    matcher.focus(vertex);
    int kept = 0;
    for (int i = 0; i < size; i++) {
      int node = nodes[i];
      meter.tick(width);
      if ((!fresh && matcher.isIntact(rows, i * width)) || matcher.repair(node, rows, i * width)) {
        nodes[kept] = node;
        for (int column = 0; kept < i && column < width; column++) {
          rows[kept * width + column] = rows[i * width + column];
        }
        kept++;
      } else {
        members.remove(node);
      }
    }
    candidates.noteSize(vertex);
    return kept < size;
  }
}
