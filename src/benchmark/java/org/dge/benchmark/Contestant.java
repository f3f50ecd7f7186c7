package org.dge.benchmark;

import org.dge.support.SharedData.Case;

/** A way to answer a query up to 100,000 matches. */
@FunctionalInterface
interface Contestant {
  /** {@code searchNodes} is NaN where it is not reported. */
  record Outcome(double millis, long count, double searchNodes) {}

  /** Null if the time ran out. */
  Outcome run(Case query);
}
