package org.dge.internal.engine.walk;

import java.util.ArrayList;
import java.util.List;
import org.dge.internal.column.Order;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;

/**
 * One move of a walk. {@link Drafter} and {@link Linker} fill it in, and it never changes after
 * that. Each step that is taken makes one frame of the stack.
 */
final class Step {
  static final int NONE = -1;
  static final int FRAME_COST = 32;
  static final int STATE_COST = 8;

  enum Kind {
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
   * A frame, by its distance from that of an earlier step, or with no anchor from the new frame.
   */
  record Place(int anchor, int offset) {}

  /** Copies a frame's node or relationship into a slot of the binding. */
  record Load(Place place, boolean isNode, int slot) {}

  final Kind kind;

  /** The pattern's link, or for a start, none. */
  final int link;

  /** The vertex that it leaves from. With none, it leaves from the frame before. */
  int from = NONE;

  /** The vertex that it binds. */
  int vertex = NONE;

  /** The bound vertex at which an edge or a repeated part must end. */
  int target = NONE;

  boolean[] kinds = {};
  boolean forwards = true;

  // Within a repeated part.
  WalkPattern.@Nullable Repeat repeat;
  int hop;
  boolean opening;
  @Nullable Fold fold;

  /** The elements that stand for its node and its relationship. */
  final List<Element> binds = new ArrayList<>(4);

  final List<Check> checks = new ArrayList<>();
  final List<Range> ranges = new ArrayList<>(0);

  // Estimates, for each partial match that it extends.
  Estimates.@Nullable Sample arrival;
  double scanned;
  double survivors = 1;
  double sortedShare = 1;

  /** The first start's entries are read in order, and stay in the processor's cache. */
  boolean fromStart;

  int index;
  @Nullable Step next;
  @Nullable Step exit;
  Load[] loads = {};
  int[] nodeSlots = {};
  int[] relationshipSlots = {};

  /** The checks that do not read what it binds, and those that do. */
  Check[] before = {};

  Check[] after = {};

  /** If there is an order, it is that of the first range. */
  Range[] filters = {};

  @Nullable Order order;

  SeekProbe.@Nullable Way wayToSeek;

  /** Whether the next step leaves from its node, to scan for a neighbour of that step's goal. */
  boolean precedesClosing;

  /** Whether the next step needs another relationship between the same two nodes. */
  boolean needsParallel;

  /** The relationships that it may not take again. */
  Place[] rivals = {};

  /** The relationships that later steps read, so that choices among them must stay apart. */
  Place[] live = {};

  boolean ownIsLive;

  /**
   * The {@link Goal} that its node must be able to reach, and in how many hops besides repetitions.
   */
  int goal = NONE;

  long hopsToGoal;
  boolean crossesGoalKinds;

  /**
   * Whether it is a repeated part's only hop, and asks nothing that differs from one repetition to
   * another.
   */
  boolean uniform;

  /** Whether {@link TailCounter} can count the rest from here. */
  boolean countable;

  /** The vertices that still have a link to cross. */
  int[] openVertices = {};

  Step(Kind kind, int link) {
    this.kind = kind;
    this.link = link;
  }

  /** Whether it is expected to. */
  boolean leadsToOneNode() {
    return kind == Kind.CROSS && scanned > 0 && scanned < 1.5;
  }

  boolean endsRepetition() {
    return kind == Kind.CROSS && repeat != null && hop == repeat.hops().size() - 1;
  }

  /** For each partial match that it extends, in entries scanned. */
  double cost() {
    return FRAME_COST * (fromStart ? 0.25 : 1) + scanned * sortedShare + STATE_COST * survivors;
  }
}
