package org.dge.internal.engine.walk.step;

import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;

/**
 * One move of a walk. Each time that it is taken, it makes a frame of the stack.
 *
 * @param turn its place in a repeated part, or null outside one
 * @param next the step that follows, which after a repetition is the first of another
 */
public record Step(
    int index, Move move, @Nullable Turn turn, int next, Filter filter, Estimate estimate) {
  public static final int NONE = -1;

  /** What a step does. */
  public enum Kind {
    /** Tries each of a vertex's starts. */
    START,
    /** Crosses a relationship. */
    CROSS,
    /** Stays on a vertex's node, to begin a repeated part. */
    ENTER,
    /** Stays on a repetition's last node, to end the part there. */
    EXIT
  }

  /**
   * Where a step goes.
   *
   * @param from the node that it leaves, or null for a start
   * @param vertex the one that it binds
   * @param target the bound node at which its edge or its repeated part must end
   * @param standsFor the elements of the problem that its node and its relationship can be
   * @param isSeeded whether it starts from the seeds of {@code touching}, or must cross one
   */
  public record Move(
      Kind kind,
      @Nullable Place from,
      int vertex,
      @Nullable Place target,
      BitSet kinds,
      List<Element> standsFor,
      boolean isSeeded) {}

  /**
   * A step's place in a repeated part. The opening repetition has steps of its own, since it has
   * none before it.
   *
   * @param hop within the repetition, in the order of the walk
   * @param enter the step that begins the part, as {@code exit} ends it
   */
  public record Turn(
      int min,
      int max,
      int hops,
      int hop,
      boolean opening,
      int enter,
      int exit,
      @Nullable Rest rest) {}

  /**
   * The exit of an earlier stretch of the same path, and how many repetitions the two have
   * together.
   */
  public record Rest(int exit, int min, int max) {}

  /**
   * All that can turn a candidate away.
   *
   * @param seeks whether the first range is looked up in a sorted order
   * @param carry the constraint whose fold goes along the repeated part
   * @param rivals the frames whose relationship it may not take again, where nodes differ
   */
  public record Filter(
      List<Range> ranges,
      boolean seeks,
      List<Check> checks,
      @Nullable Check carry,
      List<Place> rivals,
      Goal.@Nullable Aim aim) {}

  /** A constraint, and for each of its elements, where the walk has it. */
  public record Check(
      int constraint, List<Element> elements, List<Place.Read> reads, boolean needsLoading) {}

  /**
   * What the planner expects.
   *
   * @param arrivals the partial matches that the step extends
   * @param scanned the entries that each has
   * @param sortedShare the share of those within the first range
   * @param survivors the partial matches that each gives
   */
  public record Estimate(double arrivals, double scanned, double sortedShare, double survivors) {
    public boolean leadsToOneNode() {
      return scanned > 0 && scanned < 1.5;
    }
  }

  public Kind kind() {
    return move.kind;
  }

  public boolean endsRepetition() {
    return kind() == Kind.CROSS && turn != null && turn.hop == turn.hops - 1;
  }

  /** Whether it belongs to a repetition after the opening one. */
  public boolean recurs() {
    return kind() == Kind.CROSS && turn != null && !turn.opening;
  }

  /**
   * The one read set: every frame that decides whether a candidate passes. What the walk keeps
   * apart, remembers or counts follows from this alone.
   */
  public Stream<Place.Read> reads() {
    return Stream.of(
            filter.ranges.stream().flatMap(Range::reads),
            Stream.concat(filter.checks.stream(), Stream.ofNullable(filter.carry))
                .flatMap(check -> check.reads.stream()),
            filter.rivals.stream().map(rival -> new Place.Read(rival, false)),
            Stream.ofNullable(filter.aim).flatMap(aim -> aim.goal().reads()))
        .flatMap(reads -> reads);
  }
}
