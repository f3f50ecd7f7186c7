package org.dge.internal.pattern;

import java.util.function.Predicate;

/** What one call knows about the values that its conditions read. */
public interface ValueFacts {
  /**
   * A {@code reduce} and the condition on its result.
   *
   * @param step the next value of {@code total}, for any member
   * @param test of the last value of {@code total}
   * @param isWithinList whether an expression {@code list[index]} is sure to find a member
   */
  record Reduction(Expr total, Expr step, Expr test, Predicate<Expr> isWithinList) {}

  /** The expression with the parts that read nothing of a match worked out. */
  Expr withConstants(Expr expr);

  /** The test without the comparisons that come out the same for every element of the graph. */
  Expr decided(Expr test);

  /** False only if no number of steps, zero included, leads from the state to one that passes. */
  boolean canPass(Expr state, Reduction reduction);
}
