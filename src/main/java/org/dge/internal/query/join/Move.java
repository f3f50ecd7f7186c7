package org.dge.internal.query.join;

import java.util.ArrayList;
import java.util.List;
import org.dge.internal.query.join.Join.Condition;
import org.dge.internal.query.join.Join.Edge;
import org.dge.internal.query.path.Rule;
import org.jspecify.annotations.Nullable;

/** One step of a join's plan. */
sealed interface Move {
  /**
   * Some moves, with what they are expected to cost, in about nanoseconds.
   *
   * @param rows those that come out
   * @param matches those that they stand for, for each row that goes in
   */
  record Plan(List<Move> moves, double cost, double rows, double matches) {
    Plan after(List<Move> earlier, double earlierCost, double factor) {
      List<Move> all = new ArrayList<>(earlier);
      all.addAll(moves);
      return new Plan(all, earlierCost + cost, rows, factor * matches);
    }
  }

  /**
   * Binds a node to each candidate, or to those that may meet some equalities.
   *
   * @param via the relationship of the node that those read, if any
   */
  record Scan(int node, @Nullable Edge via, List<Condition> equalities) implements Move {
    /** The variables that the equalities find. */
    long keyed() {
      return 1L << node | (via == null ? 0 : 1L << via.variable());
    }
  }

  /**
   * Follows one relationship, and tests the conditions that it completes.
   *
   * @param closes whether its far end is bound already
   */
  record Follow(
      Edge edge,
      boolean forwards,
      boolean closes,
      List<Condition> conditions,
      boolean seeks,
      boolean narrows)
      implements Move {}

  /** How a trail is searched. */
  enum Method {
    EVERY_TRAIL,
    REACH,
    EARLIEST_ARRIVAL,
    /** Binds the far end to every node that might be one, and leaves the trail for later. */
    CANDIDATE_ENDS
  }

  /** Searches a trail. {@code keeps} says whether anything reads it afterwards. */
  record Walk(
      Edge edge,
      boolean forwards,
      boolean closes,
      Method method,
      List<Rule> rules,
      long rivals,
      boolean keeps)
      implements Move {}

  /** Drops the rows that fail a condition, or multiplies them by a weight. */
  record Test(Condition condition) implements Move {}

  /** Multiplies a row by the matches of a part that reads the {@code boundary}. */
  record Branch(
      Plan plan, long boundary, List<Condition> conditions, boolean exists, boolean remembers)
      implements Move {}

  /** Merges the rows that agree on these variables. */
  record Eliminate(long kept) implements Move {}
}
