package org.dge.internal.query.range;

/** Folds a value over a range of a cursor's entries, mostly without going through them. */
public interface RangeFold {
  /** Null if no entry has a value. */
  long fold(int from, int to);
}
