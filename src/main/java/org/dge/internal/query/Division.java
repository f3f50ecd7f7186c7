package org.dge.internal.query;

import java.util.concurrent.atomic.AtomicLong;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Head;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.pattern.text.QueryText;
import org.dge.internal.store.Cypher;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether dge takes a query's head, or Cypher gets all of it, by what each is expected to
 * cost.
 */
final class Division {
  /** Cypher gets through so many rows while dge plans a search and hands its result over. */
  private static final int FEW_ROWS = 5000;

  static final String FEW = "Cypher expects to be quicker, with only a few rows to handle.";

  /**
   * Cypher's estimates can be out by any factor, so it gets this long for a first row before dge
   * looks again.
   */
  static final long FIRST_PATIENCE_NANOS = 5_000_000;

  /**
   * Reading a relationship into a snapshot, or a value into a column, costs so many of Cypher's
   * rows.
   */
  private static final int ROWS_PER_RECORD = 6;

  private static final int NANOS_PER_RECORD = 1000;

  /** Cypher's estimates take a path to be short, and each condition to halve what is left. */
  private static final int LONG_PATH = 5;

  private Division() {}

  /** Whether Cypher is the quicker without a look at the query. */
  static boolean isSmall(Cypher.Verdict verdict, String text) {
    return verdict.work() < FEW_ROWS && !QueryText.mayHavePaths(text);
  }

  static boolean isSmall(Cypher.Verdict verdict, Head head) {
    return verdict.work() < FEW_ROWS && !hasLongPath(head.pattern());
  }

  /**
   * How much longer Cypher gets, so that reading these records afterwards adds little to its time.
   */
  static long patience(long records, @Nullable AtomicLong spent, long nanosSoFar) {
    return spent != null && spent.get() > records ? 0 : 2 * records * NANOS_PER_RECORD - nanosSoFar;
  }

  /** Why dge has nothing to gain on this head at any size, or null. */
  static @Nullable String against(Head head) {
    Pattern pattern = head.pattern();
    if (pattern.allRelationships().isEmpty()
        && (head.summary() == null || head.summary().optionals().isEmpty())) {
      return "The pattern has no relationship.";
    }
    boolean prunes =
        isCyclic(pattern)
            || pattern.conditions().stream()
                .anyMatch(
                    condition ->
                        !condition.has(Expr.Foreign.class::isInstance)
                            && (condition.readsLists() || condition.elements().size() > 1));
    return head.summary() == null && !prunes
        ? "Cypher would get every match as a row, and it finds those as quickly."
        : null;
  }

  /**
   * Whether the search is worth the records that must be read first, given what calls have {@code
   * spent} for want of them.
   */
  static boolean paysFor(
      long records, Head head, Cypher.Verdict verdict, @Nullable AtomicLong spent) {

    boolean isEndless =
        head.pattern().repeats().stream().anyMatch(repeat -> repeat.max() == Pattern.UNBOUNDED);
    return isEndless
        || verdict.work() * (isCyclic(head.pattern()) || hasLongPath(head.pattern()) ? 4 : 1)
            > (double) ROWS_PER_RECORD * (double) records
        || (spent != null && spent.get() > records);
  }

  static long records(long nanos) {
    return nanos / NANOS_PER_RECORD;
  }

  private static boolean isCyclic(Pattern pattern) {
    return pattern.relationships().size() + pattern.repeats().size() >= pattern.nodes().size();
  }

  private static boolean hasLongPath(Pattern pattern) {
    return pattern.repeats().stream().anyMatch(repeat -> repeat.mostHops() >= LONG_PATH);
  }
}
