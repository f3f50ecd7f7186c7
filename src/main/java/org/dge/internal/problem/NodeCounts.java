package org.dge.internal.problem;

/**
 * The matches that have each node at some vertex. They follow {@link Counts}, and {@code nodes} may
 * be the longer array.
 */
@SuppressWarnings("ArrayRecordComponent")
public record NodeCounts(int[] nodes, long[] counts) {
  public static final NodeCounts NONE = new NodeCounts(new int[0], new long[0]);
}
