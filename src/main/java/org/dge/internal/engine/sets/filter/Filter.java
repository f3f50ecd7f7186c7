package org.dge.internal.engine.sets.filter;

import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.query.PairTester;
import org.dge.internal.engine.sets.query.QueryGraph;

/**
 * The candidate filters of Jiang et al., "An Efficient Pruning Process with Locality Aware
 * Exploration and Dynamic Graph Editing for Subgraph Matching".
 */
public enum Filter {
  /** Neighbourhood matching, with a worklist and a pre-check of the last matching. */
  FGQL,
  /** The same fixpoint, by sweeps that match every candidate afresh. */
  GQL,
  /** Asks only that each neighbour has some candidate nearby. */
  CFL;

  /** The host's chance to read in bulk what conditions will ask about these candidates. */
  @FunctionalInterface
  public interface ReadAhead {
    void read(Candidates candidates);
  }

  public Candidates run(QueryGraph query, Tuning tuning, ReadAhead readAhead, Meter meter) {
    Seeder seeder = seeder(query, tuning, meter);
    return refine(query, seeder, seeder.seed(), readAhead, meter);
  }

  Seeder seeder(QueryGraph query, Tuning tuning, Meter meter) {
    // Matching implies the label frequencies, so fGQL leaves them to the cheaper signatures.
    return new Seeder(query, new PairTester(query, meter), this != FGQL, tuning, meter);
  }

  Candidates refine(
      QueryGraph query, Seeder seeder, Candidates candidates, ReadAhead readAhead, Meter meter) {
    if (!isSettledByWords(query, candidates, meter)) {
      readAhead.read(candidates);
      new Refiner(this, query, candidates, seeder.tester, seeder.tuning, meter)
          .refine(seeder.order());
    }
    return candidates;
  }

  /** Passes on the losses of candidates that a filter has already refined. */
  static void refineAgain(QueryGraph query, Candidates candidates, Tuning tuning, Meter meter) {
    if (!FGQL.isSettledByWords(query, candidates, meter)) {
      new Refiner(FGQL, query, candidates, new PairTester(query, meter), tuning, meter)
          .refine(IntStream.range(0, query.size()).toArray());
    }
  }

  /** Runs the dense refiner where it suits, and returns whether nothing is left to do. */
  private boolean isSettledByWords(QueryGraph query, Candidates candidates, Meter meter) {
    return candidates.exhausted()
        || (this == FGQL
            && DenseRefiner.suits(query, candidates)
            && (new DenseRefiner(query, candidates, meter).refine() || candidates.exhausted()));
  }
}
