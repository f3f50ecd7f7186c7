package org.dge.internal.engine.sets.search.prune;

import static org.dge.internal.engine.sets.search.state.PartialMatch.NONE;

import java.util.Arrays;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.filter.Diagonals.Diagonal;
import org.dge.internal.engine.sets.filter.Rings;
import org.dge.internal.engine.sets.query.Arc;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.engine.sets.search.state.Propagator;
import org.dge.internal.sets.BlockSets;
import org.jspecify.annotations.Nullable;

/**
 * Carries an assignment past its neighbours, to find early that a ring cannot close: across
 * diagonals, and along the unmatched edges between narrowed vertices.
 *
 * <p>Sets of vertices are single words, so the pattern must have at most 64.
 */
public final class RingCheck implements Propagator {
  private static final int ASSIGNMENTS_BEFORE_SUPPORTS = 20_000;

  // Where nearly every slot has support, as in a dense graph, it is sought only now and then.
  private static final int GAIN_OF_A_REMOVAL = 4;
  private static final int PATIENCE = 100_000;

  /** Makes small tests switch supports on and off. */
  private static final int FORCED_PATIENCE = 8;

  private final Trail trail;

  private final PartialMatch match;
  private final BlockSets sets;
  private final Diagonal[][] diagonals;
  private final long[] causes = new long[1];

  /** The most credit or debt, and the assignments that a pause lasts. */
  private final int patience;

  private long assignmentsBeforeSupports;

  /** What supports have gained less what they have cost, in slots. */
  private long credit;

  private @Nullable Supports supports;

  public RingCheck(PartialMatch match, Tuning tuning) {
    this.match = match;
    this.sets = match.sets();
    this.patience = tuning.forced() ? FORCED_PATIENCE : PATIENCE;
    this.trail = new Trail(match);
    Rings rings = match.rings();
    this.diagonals = new Diagonal[match.vertexCount()][];
    Arrays.setAll(
        diagonals, vertex -> rings == null ? new Diagonal[0] : rings.diagonals().from(vertex));
    this.assignmentsBeforeSupports = tuning.threshold(Rule.SUPPORTS, ASSIGNMENTS_BEFORE_SUPPORTS);
  }

  @Override
  public void mark(int vertex) {
    trail.mark(vertex);
  }

  @Override
  public void undo(int vertex) {
    trail.undoSince(vertex);
  }

  @Override
  public long culprits(int vertex) {
    return trail.culprits(vertex);
  }

  @Override
  public int narrowAlike(int vertex) {
    for (Diagonal diagonal : diagonals[vertex]) {
      if (isOpen(diagonal) && !narrowAcross(diagonal)) {
        return diagonal.to();
      }
    }
    return NONE;
  }

  @Override
  public int narrowFurther(int vertex) {
    if (credit < -patience) {
      credit = 0;
      assignmentsBeforeSupports = patience;
    }
    if (assignmentsBeforeSupports-- > 0) {
      return NONE;
    }
    if (supports == null) {
      supports = new Supports(match);
    }
    long changed = trail.narrowedSince(vertex);
    for (int neighbour : match.query().neighbours(vertex)) {
      changed |= 1L << neighbour;
    }
    long done = 0;
    for (; changed != 0; changed &= changed - 1) {
      int near = Long.numberOfTrailingZeros(changed);
      done |= 1L << near;
      if (match.openNeighbours(near) == 0 || !isWorthSupporting(near)) {
        continue;
      }
      for (Arc arc : match.query().arcs(near)) {
        if ((done >>> arc.to & 1) == 0
            && isWorthSupporting(arc.to)
            && !keepSupported(supports, arc)) {
          return sets.size(match.domain(near)) == 0 ? near : arc.to;
        }
      }
    }
    return NONE;
  }

  /** Once all middles are matched, their own narrowing has done more than the diagonal can. */
  private boolean isOpen(Diagonal diagonal) {
    long middles = match.isMatched(diagonal.to()) ? 0 : diagonal.middles();
    while (middles != 0 && match.isMatched(Long.numberOfTrailingZeros(middles))) {
      middles &= middles - 1;
    }
    return middles != 0;
  }

  /** Returns whether the far end has a slot left. */
  private boolean narrowAcross(Diagonal diagonal) {
    int old = match.domain(diagonal.to());
    int allowed = match.conditionalSets().across(diagonal, match.slotOf(diagonal.from()));
    if (match.isNarrowed(diagonal.to())) {
      int length = Math.min(sets.length(old), sets.length(allowed));
      int common = trail.setWithRoom(length);
      sets.intersect(old, allowed, common);
      match.tick(8 + length);
      allowed = common;
    }
    if (sets.size(allowed) < sets.size(old)) {
      trail.narrow(diagonal.to(), allowed, 1L << diagonal.from());
    }
    return sets.size(allowed) > 0;
  }

  /** A vertex with a single slot is assigned next, which does the same for less. */
  private boolean isWorthSupporting(int vertex) {
    return !match.isMatched(vertex)
        && match.isNarrowed(vertex)
        && sets.size(match.domain(vertex)) > 1;
  }

  /** Returns false if it has left an end without slots. */
  private boolean keepSupported(Supports found, Arc arc) {
    boolean forwards = sets.size(match.domain(arc.from)) <= sets.size(match.domain(arc.to));
    Arc way = forwards ? arc : match.query().reverse(arc);
    found.find(way);
    int tried = sets.sizeOutside(match.domain(way.from), match.used());
    boolean nearLoses = sets.size(found.near()) < tried;
    boolean farLoses =
        sets.size(found.far()) < sets.sizeOutside(match.domain(way.to), match.used());
    credit =
        Math.min(
            patience,
            credit + (long) GAIN_OF_A_REMOVAL * (tried - sets.size(found.near())) - tried);
    if (!nearLoses && !farLoses) {
      return true;
    }
    causes[0] = 0;
    match.blame(way.from, causes);
    match.blame(way.to, causes);
    if (nearLoses) {
      narrowToCopy(way.from, found.near());
    }
    if (farLoses) {
      narrowToCopy(way.to, found.far());
    }
    return sets.size(found.near()) > 0;
  }

  private void narrowToCopy(int vertex, int set) {
    int copy = trail.setWithRoom(sets.length(set));
    sets.difference(set, match.used(), copy);
    trail.narrow(vertex, copy, causes[0]);
  }
}
