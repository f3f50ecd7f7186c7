package org.dge.internal.engine.sets.search.prune;

/** The adaptive search's shortcuts. Each can be left out without changing any result. */
public enum Rule {
  /** After failures, check that the unmatched vertices can all get different nodes. */
  HALL_CHECK,

  /** Vertices that face each other across a short ring need nodes with common neighbours. */
  DIAGONALS,
  /** Both ends of an unmatched edge keep only the nodes with a neighbour at the other end. */
  SUPPORTS,
  /** Treat interchangeable nodes as one. */
  TWINS,
  /** Multiply the counts of parts that cannot affect each other. */
  PARTS,
  /** Count vertices whose neighbours are all matched by combinatorics. */
  LEAVES,
  /** Remember the counts of subproblems within one call. */
  COUNT_CACHE
}
