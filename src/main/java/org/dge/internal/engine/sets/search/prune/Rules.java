package org.dge.internal.engine.sets.search.prune;

import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.sets.search.state.Constraints;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.jspecify.annotations.Nullable;

/** Brings in the costlier rules once a search has worked hard enough to pay for them. */
public final class Rules {
  private static final int FAILURES_BEFORE_HALL_CHECK = 32;

  private final PartialMatch match;
  private final Constraints constraints;
  private final long hallThreshold;
  private long workBeforeTwins;
  private long failuresSinceSuccess;
  private @Nullable HallCheck hallCheck;
  private @Nullable Twins twins;

  public Rules(PartialMatch match, Constraints constraints, Tuning tuning) {
    this.match = match;
    this.constraints = constraints;
    this.hallThreshold = tuning.threshold(Rule.HALL_CHECK, FAILURES_BEFORE_HALL_CHECK);
    QueryGraph query = match.query();
    long cost = query.graph().nodeRange() / 64;
    for (int vertex = 0; vertex < query.size(); vertex++) {
      cost += match.sets().size(match.candidates(vertex)) / 32;
    }
    // About the search nodes that take as long as finding the twins.
    this.workBeforeTwins = tuning.threshold(Rule.TWINS, cost + match.slotCount() / 8 + 64);
  }

  public void noteFailure() {
    failuresSinceSuccess++;
  }

  public void noteSuccess() {
    failuresSinceSuccess = 0;
  }

  public boolean isStruggling() {
    return failuresSinceSuccess >= hallThreshold;
  }

  /** Returns false, with the culprits, if the vertices cannot all get different slots. */
  public boolean haveEnoughSlots(int[] vertices, int from, int to, long[] culprits) {
    if (!isStruggling()) {
      return true;
    }
    if (hallCheck == null) {
      hallCheck = new HallCheck(match);
    }
    return hallCheck.passes(vertices, from, to, culprits);
  }

  /** Removes the slot's twins from a set of unused slots, and returns how many there were. */
  public int removeTwins(int set, int slot) {
    if (twins == null) {
      if (workBeforeTwins-- > 0) {
        return 0;
      }
      twins = new Twins(match, constraints);
    }
    return twins.removeFrom(set, slot);
  }
}
