package org.dge.internal.planner;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;

/** A step while its place in the order is being tried. Only {@link Draft} writes it. */
final class DraftStep {
  static final int FRAME_COST = 32;
  static final int STATE_COST = 8;

  final Step.Kind kind;

  /** The outline's link, or for a start, none. */
  final int link;

  // The vertex that it leaves, the one that it binds, and the bound one at which its link must end.
  int from = Step.NONE;
  int vertex = Step.NONE;
  int target = Step.NONE;

  BitSet kinds = new BitSet();
  boolean forwards = true;

  // Within a repeated part.
  int hop = -1;
  boolean opening;
  Outline.@Nullable Carry carry;

  /** The elements that stand for its node and its relationship. */
  final List<Element> binds = new ArrayList<>(4);

  /** The elements that are bound before it, by number. */
  BitSet known = new BitSet();

  final List<Outline.Test> tests = new ArrayList<>();

  /** The tightest comes first. */
  final List<Implications.Bounds> ranges = new ArrayList<>(0);

  // Estimates, for each partial match that it extends.
  Estimates.Sample arrival;
  double arrivals;
  double scanned;
  double survivors = 1;
  double sortedShare = 1;

  /** The first start's entries are read in order, and stay in the processor's cache. */
  boolean fromStart;

  DraftStep(Step.Kind kind, int link, Estimates.Sample arrival) {
    this.kind = kind;
    this.link = link;
    this.arrival = arrival;
  }

  Step.Estimate estimate() {
    return new Step.Estimate(arrivals, scanned, sortedShare, survivors);
  }

  /** For each partial match that it extends, in entries scanned. */
  double cost() {
    return FRAME_COST * (fromStart ? 0.25 : 1) + scanned * sortedShare + STATE_COST * survivors;
  }
}
