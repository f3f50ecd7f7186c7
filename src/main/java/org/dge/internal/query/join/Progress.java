package org.dge.internal.query.join;

import org.jspecify.annotations.Nullable;

/** How far a plan has come, with the estimates so far. */
final class Progress {
  /** The variables that are still to be bound. */
  long open;

  double rows;

  /** The variables that tell the rows apart, and those of them that the outermost loops bind. */
  long held;

  long outermost;
  boolean isOutermost;

  /** For each bound variable: some of its nodes, the rows just after it was bound, and its turn. */
  final int[][] samples;

  final double[] rowsAt;
  final int[] turns;
  private int turn;

  /** The last move, if that followed a relationship to a new node. */
  @Nullable Spread spread;

  /**
   * How one hop can bring rows together.
   *
   * @param before the rows that it started from
   * @param fanIn the entries that lead to one of its nodes
   * @param parallel those of them that come from one node
   * @param tested the other variables that its conditions read
   * @param isWindow whether it gives a range that an aggregate can take whole
   */
  record Spread(
      int source,
      int target,
      double before,
      double fanIn,
      double parallel,
      long tested,
      boolean isWindow) {}

  Progress(Join join, double rows) {
    int count = join.variables.size();
    this.open = join.all() & ~join.inputs;
    this.rows = rows;
    this.isOutermost = true;
    this.samples = new int[count][];
    this.rowsAt = new double[count];
    this.turns = new int[count];
  }

  Progress(Progress other) {
    this.open = other.open;
    this.rows = other.rows;
    this.held = other.held;
    this.outermost = other.outermost;
    this.isOutermost = other.isOutermost;
    this.samples = other.samples.clone();
    this.rowsAt = other.rowsAt.clone();
    this.turns = other.turns.clone();
    this.turn = other.turn;
  }

  boolean isOpen(int variable) {
    return (open >>> variable & 1) != 0;
  }

  /** As a mask, the one of these variables that was bound first, if any. */
  long firstOf(long variables) {
    int first = byTurn(variables, 1);
    return first < 0 ? 0 : 1L << first;
  }

  /** The one of these variables that was bound last, or -1. */
  int lastOf(long variables) {
    return byTurn(variables, -1);
  }

  private int byTurn(long variables, int sign) {
    int found = -1;
    for (long left = variables; left != 0; left &= left - 1) {
      int variable = Long.numberOfTrailingZeros(left);
      found = found < 0 || sign * turns[variable] < sign * turns[found] ? variable : found;
    }
    return found;
  }

  /** The rows must be those after it. */
  void bind(int variable, int[] sample) {
    open &= ~(1L << variable);
    samples[variable] = sample;
    rowsAt[variable] = rows;
    turns[variable] = ++turn;
  }
}
