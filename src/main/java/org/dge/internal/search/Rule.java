package org.dge.internal.search;

/** The adaptive search's shortcuts. Each can be left out without changing any result. */
public enum Rule {
  /** After failures, check that the unmatched vertices can all get different nodes. */
  HALL_CHECK,
  /** Before the first match, start again on a growing budget. */
  RESTARTS,
  /** Close short rings from the far side. */
  LOOK_AHEAD,
  /** Treat interchangeable nodes as one. */
  TWINS,
  /** Multiply the counts of parts that cannot affect each other. */
  PARTS,
  /** Count vertices whose neighbours are all matched by combinatorics. */
  LEAVES,
  /** Remember the counts of subproblems within one call. */
  COUNT_CACHE
}
