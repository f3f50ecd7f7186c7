package org.dge.internal.pattern;

import org.dge.internal.control.DgeException;

/** The largest patterns that are accepted. */
public final class Limits {
  public static final int NODES = 1024;
  public static final int RELATIONSHIPS = 16_384;
  public static final int CHARACTERS = 1 << 20;
  public static final int NESTING = 128;

  /** Operators in a row, as in a long sum, also nest once they are parsed. */
  public static final int OPERATOR_DEPTH = 512;

  /** Far more than the longest text can have, unless its parts are repeated. */
  public static final int PARTS = 1 << 22;

  /** Each level of nesting can have two of them, and one that nobody wrote. */
  public static final int LOOP_VARIABLES = 3 * NESTING + 2;

  private Limits() {}

  public static void checkNodes(long count) {
    check(count, NODES, "nodes");
  }

  static void checkRelationships(long count) {
    check(count, RELATIONSHIPS, "relationships");
  }

  public static void check(long count, int limit, String things) {
    if (count > limit) {
      throw new DgeException(
          "The pattern is over the limit of " + limit + " " + things + ". Use a smaller one.");
    }
  }
}
