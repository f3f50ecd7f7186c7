package org.dge.internal.problem;

import java.util.List;

/**
 * What the caller does with the matches, which decides how many of them must be visited.
 *
 * @param reads for totals, the fixed elements that the sink looks at
 * @param limit of all matches, or with {@code reads}, of those that agree on them
 * @param everyChoice whether each choice among parallel relationships is a match of its own
 */
public record MatchDemand(Use use, List<Element> reads, long limit, boolean everyChoice) {
  public static final long NO_LIMIT = Counts.OVERFLOW;

  /** What is made of the matches. */
  public enum Use {
    /** Each whole match. */
    ROWS,
    /** Their number, by the search that would make the rows. */
    VISITS,
    /** Sums over them. */
    TOTALS
  }

  public boolean isLimited() {
    return limit != NO_LIMIT;
  }

  /** Whether the sink asks only whether there is a match, in all or for each group. */
  public boolean needsOneWitness() {
    return use == Use.TOTALS && limit == 1;
  }

  /** Whether a combination of the elements that the sink reads can become full. */
  public boolean capsGroups() {
    return isLimited() && !reads.isEmpty();
  }

  /** As {@link #wholeRows}, from a source that can leave out the groups that are full. */
  public MatchDemand rowsOfOpenGroups() {
    return capsGroups() ? new MatchDemand(Use.ROWS, reads, limit, everyChoice) : wholeRows();
  }

  /** What a source must give if each of its matches is looked at again. */
  public MatchDemand wholeRows() {
    return new MatchDemand(Use.ROWS, List.of(), NO_LIMIT, everyChoice);
  }
}
