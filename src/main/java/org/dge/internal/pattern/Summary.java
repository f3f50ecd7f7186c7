package org.dge.internal.pattern;

import java.util.List;

/**
 * How a query's matches are grouped and cut before Cypher gets them. Its expressions are outputs of
 * the pattern. In a filter or a sort key, the loop variable of level i is the i-th aggregate.
 *
 * @param groups whether matches with equal keys make one row
 * @param descending for each sort key
 * @param kept how many of the first rows matter
 * @param optionals trees whose first node is at the pattern's root of the same place
 */
public record Summary(
    boolean groups,
    List<Aggregate> aggregates,
    List<Boolean> descending,
    long kept,
    List<Pattern> optionals) {
  public static final long ALL = Long.MAX_VALUE;

  /** What is made of an argument's values. */
  public enum Kind {
    COUNT,
    COUNT_DISTINCT,
    SUM,
    AVG,
    MIN,
    MAX
  }

  /** {@code optional} is the tree that must be there for a row to count, or -1. */
  public record Aggregate(Kind kind, int optional) {}

  public static String variable(int aggregate) {
    return "dge aggregate " + aggregate;
  }

  /** Whether one match says all that several do which agree on what is read. */
  public boolean ignoresRepeats() {
    return groups
        && aggregates.stream()
            .allMatch(
                one ->
                    one.kind == Kind.COUNT_DISTINCT
                        || one.kind == Kind.MIN
                        || one.kind == Kind.MAX);
  }
}
