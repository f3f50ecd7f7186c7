package org.dge.internal.engine.sets.search;

/** The searches on offer. All find the same matches. */
public enum Strategy {
  /** Eager graph editing, with the next vertex chosen on the spot and every {@link Rule}. */
  ADAPTIVE,
  /** Dynamic graph editing in RI order, as in the paper. */
  DGEE,
  /** The paper's baseline, which blames every matched neighbour. */
  FAILING_SETS
}
