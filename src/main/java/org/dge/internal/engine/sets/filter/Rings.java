package org.dge.internal.engine.sets.filter;

import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.jspecify.annotations.Nullable;

/**
 * What a pattern's short rings add to the filter, which sees only one neighbourhood at a time.
 *
 * @param candidates those of the filter that have partners across all their diagonals
 */
public record Rings(Candidates candidates, Diagonals diagonals, Partners partners) {
  /** With fewer candidates on rings, the search is quicker than finding their partners. */
  private static final int FEWEST_CANDIDATES = 2000;

  /** Where paths of two steps are more frequent, most pairs are partners and little is gained. */
  private static final int MOST_PATHS_PER_CANDIDATE = 64;

  private static final int STEPS_PER_CANDIDATE = 16;

  private static final long MOST_PATHS = 1 << 24;

  /** A round that keeps more than this share of the candidates is the last. */
  private static final double SETTLED = 0.7;

  /** The search steps that finding the rings is worth, or zero if it is never. */
  public static long price(QueryGraph query, Candidates filtered) {
    if (query.size() > Long.SIZE || filtered.total(-1L) < FEWEST_CANDIDATES) {
      return 0;
    }
    long total = filtered.total(new Diagonals(query).ends());
    return total < FEWEST_CANDIDATES ? 0 : total * STEPS_PER_CANDIDATE;
  }

  /** Null if the pattern has no short ring or, unless forced, if the graph has too many. */
  public static @Nullable Rings find(
      QueryGraph query, Candidates filtered, Tuning tuning, Meter meter) {
    if (query.size() > Long.SIZE) {
      return null;
    }
    Diagonals diagonals = new Diagonals(query);
    long total = filtered.total(diagonals.ends());
    if (total == 0) {
      return null;
    }
    CandidateGraph graph = new CandidateGraph(query, filtered, diagonals.ends(), meter);
    if (!tuning.forced()
        && Partners.cost(graph) > Math.min(MOST_PATHS, MOST_PATHS_PER_CANDIDATE * total)) {
      graph.release();
      return null;
    }
    Candidates kept = filtered;
    while (true) {
      Partners partners = new Partners(graph, meter);
      partners.removeUnpartnered(diagonals);
      kept = survivors(query, kept, graph, diagonals.ends(), meter);
      Filter.refineAgain(query, kept, tuning, meter);
      long left = kept.total(diagonals.ends());
      if (kept.exhausted() || left > total * SETTLED) {
        return new Rings(kept, diagonals, partners);
      }
      partners.release();
      graph.release();
      total = left;
      graph = new CandidateGraph(query, kept, diagonals.ends(), meter);
    }
  }

  private static Candidates survivors(
      QueryGraph query, Candidates candidates, CandidateGraph graph, long ends, Meter meter) {
    Candidates kept = new Candidates(query, meter);
    for (int vertex = 0; vertex < query.size(); vertex++) {
      int size = candidates.size(vertex);
      meter.reserve((long) size * Integer.BYTES);
      int[] nodes = Arrays.copyOf(candidates.nodes(vertex), size);
      kept.seed(vertex, nodes, (ends >>> vertex & 1) == 0 ? size : graph.retain(vertex, nodes));
    }
    return kept;
  }
}
