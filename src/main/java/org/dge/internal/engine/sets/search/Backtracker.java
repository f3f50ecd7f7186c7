package org.dge.internal.engine.sets.search;

import static org.dge.internal.engine.sets.search.state.PartialMatch.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.search.prune.RingCheck;
import org.dge.internal.engine.sets.search.prune.Rule;
import org.dge.internal.engine.sets.search.prune.Rules;
import org.dge.internal.engine.sets.search.state.Constraints;
import org.dge.internal.engine.sets.search.state.Numbering;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.engine.threads.Finder;
import org.dge.internal.engine.threads.Offers;
import org.dge.internal.engine.threads.Sharing;
import org.dge.internal.engine.threads.Task;
import org.dge.internal.problem.Statistics;
import org.dge.internal.sets.Bits;
import org.dge.internal.sets.BlockSets;
import org.jspecify.annotations.Nullable;

/**
 * The one search loop behind every {@link Strategy}. It keeps its own stack, so it pauses at each
 * match, and it allocates nothing per search node.
 *
 * <p>A frame that finds no match returns a failing set: vertices whose assignments alone rule one
 * out. A frame whose vertex is not in that set skips its other slots.
 */
public final class Backtracker implements Finder {

  private final PartialMatch match;
  private final Constraints constraints;
  private final AdaptiveOrder chooser;
  private final Rules pruning;

  private final BlockSets sets;
  private final @Nullable Ancestry ancestry;
  private final Offers offers;
  private final int last;

  /** The frames' vertices by depth, followed by the other unmatched ones. */
  private final int[] order;

  private final int[] untried;
  private final int[] cursor;
  private final long[][] failing;
  private final int[] firstOrder;
  private int deepestOpened = -1;

  /** The depth of the current task's first frame. */
  private int floor;

  /** The frames down to this depth have a match below them, or have given work away. */
  private int fruitfulDepth = -1;

  /** Below this depth only leaves remain, and they are in order. */
  private int settledDepth;

  /** The last vertex narrows nothing, so it is never assigned. */
  private int lastSlot;

  private int lastBase;
  private long lastBits;

  private boolean finished;

  private boolean triesBusiestFirst;

  /** The slots that the first frame takes before its others. */
  private @Nullable BusiestSlots busiest;

  public Backtracker(
      Numbering numbering,
      Strategy strategy,
      Tuning tuning,
      @Nullable Sharing sharing,
      Meter meter) {
    int size = numbering.query().size();
    this.match = new PartialMatch(numbering, strategy == Strategy.ADAPTIVE, meter);
    if (strategy == Strategy.ADAPTIVE && size <= Long.SIZE) {
      match.propagateWith(new RingCheck(match, tuning));
    }
    this.sets = match.sets();
    this.constraints = new Constraints(match);
    this.chooser = new AdaptiveOrder(match, constraints);
    this.pruning = new Rules(match, constraints, tuning);
    this.offers = new Offers(sharing, tuning.forced());
    this.last = size - 1;
    this.untried = new int[size];
    this.cursor = new int[size];
    this.failing = new long[size + 1][Bits.wordsFor(size)];
    if (strategy == Strategy.ADAPTIVE) {
      this.ancestry = null;
      this.order = new int[size];
      Arrays.setAll(order, vertex -> vertex);
      this.settledDepth = size;

    } else {
      this.order = RiOrder.of(numbering.query(), meter);
      this.ancestry = new Ancestry(match, strategy, order);
      this.settledDepth = -1;
    }
    this.firstOrder = order.clone();
  }

  /** What a counter takes over: the state, and what has been learnt about the order. */
  public record Workings(
      PartialMatch match, Constraints constraints, AdaptiveOrder chooser, Rules pruning) {}

  public Workings workings() {
    return new Workings(match, constraints, chooser, pruning);
  }

  /** Switches on {@link Rule#BUSIEST_FIRST}, for a counter too. It must come before the start. */
  public void tryBusiestFirst() {
    triesBusiestFirst = true;
  }

  /** Those of a new frame's options that go first. Null if it takes them as they come. */
  public @Nullable BusiestSlots busiestOf(int options) {
    return triesBusiestFirst && match.depth() == 0 ? new BusiestSlots(match, options) : null;
  }

  @Override
  public void start(@Nullable Task task) {
    busiest = null;
    if (task == null) {
      open(0);
      busiest = finished ? null : busiestOf(untried[0]);
      return;
    }
    floor = task.prefix().length;
    System.arraycopy(task.prefix(), 0, order, 0, floor);
    System.arraycopy(task.rest(), 0, order, floor, task.rest().length);
    untried[floor] = match.enter(task);
    cursor[floor] = BlockSets.first(untried[floor]);
    fruitfulDepth = floor;
    settledDepth = order.length;
    deepestOpened = Integer.MAX_VALUE;
    finished = false;
  }

  @Override
  public boolean next() {
    if (lastBits == 0 && !findLastBits()) {
      return false;
    }
    lastSlot = lastBase | Long.numberOfTrailingZeros(lastBits);
    lastBits &= lastBits - 1;
    return true;
  }

  /** Searches on until the last vertex has a block of slots, each of which is a match. */
  private boolean findLastBits() {
    while (!finished) {
      int depth = match.depth();
      int set = untried[depth];
      if (sets.size(set) == 0) {
        leave(depth);
        continue;
      }
      int entry = cursor[depth];
      while (sets.word(entry) == 0) {
        entry++;
      }
      cursor[depth] = entry;
      if (depth == last) {
        lastBase = sets.block(entry) << 6;
        lastBits = sets.word(entry);
        sets.removeBits(set, entry, lastBits);
        noteMatch();
        return true;
      }
      int slot = depth == 0 && busiest != null ? busiest.take() : NONE;
      descend(depth, slot == NONE ? sets.takeLowest(set, entry) : slot);
    }
    return false;
  }

  public int slotOf(int vertex) {
    return vertex == order[last] ? lastSlot : match.slotOf(vertex);
  }

  /** Writes each vertex's node. */
  @Override
  public void writeMatch(IntArrayList row) {
    for (int vertex = 0; vertex <= last; vertex++) {
      row.add(match.nodeOf(slotOf(vertex)));
    }
  }

  public void copyMatch(int[] nodes) {
    for (int vertex = 0; vertex <= last; vertex++) {
      nodes[vertex] = match.nodeOf(slotOf(vertex));
    }
  }

  @Override
  public Statistics statistics() {
    boolean editing = ancestry == null || ancestry.isEditing();
    return new Statistics(
        firstOrder,
        offers.searchNodes(),
        editing ? match.edgesDeleted() : 0,
        editing ? match.edgesAdded() : 0);
  }

  /** Makes the failing set for a domain that an assignment has emptied, and learns from it. */
  public void explainEmptied(int vertex, long[] culprits) {
    Bits.clear(culprits);
    match.blameNarrowers(vertex, culprits);
    chooser.noteFailure(vertex);
  }

  private void noteMatch() {
    fruitfulDepth = last;
    pruning.noteSuccess();
  }

  private void descend(int depth, int slot) {
    int emptied = match.assign(order[depth], slot);
    if (emptied == NONE || ancestry != null) {
      open(depth + 1);
    } else {
      explainEmptied(emptied, failing[depth + 1]);
      fail(depth + 1);
    }
  }

  private void open(int depth) {
    long[] culprits = failing[depth];
    Bits.clear(culprits);
    boolean unsettled = depth <= settledDepth || (ancestry == null && pruning.isStruggling());
    if (unsettled && depth < last && !choose(depth)) {
      fail(depth);
      return;
    }
    if (depth > deepestOpened) {
      deepestOpened = depth;
      noteFirstTry(depth);
    }
    int vertex = order[depth];
    untried[depth] = constraints.options(vertex, culprits);
    cursor[depth] = BlockSets.first(untried[depth]);
    if (ancestry != null) {
      ancestry.open(vertex, culprits);
    } else if (sets.size(untried[depth]) == 0) {
      chooser.noteFailure(vertex);
    }
    Sharing idle = offers.atSearchNode();
    if (idle != null) {
      share(idle, depth);
    }
  }

  /** Puts the next vertex in place; false, with a failing set, if the rest cannot be matched. */
  private boolean choose(int depth) {
    if (!pruning.haveEnoughSlots(order, depth, order.length, failing[depth])) {
      return false;
    }
    settledDepth = order.length;
    if (!chooser.moveBestFirst(order, depth, order.length)) {
      chooser.sortLeaves(order, depth, order.length);
      settledDepth = depth;
    }
    return true;
  }

  private void noteFirstTry(int depth) {
    for (int at = depth; at <= last; at++) {
      if (firstOrder[at] == order[depth]) {
        firstOrder[at] = firstOrder[depth];
        firstOrder[depth] = order[depth];
        return;
      }
    }
  }

  /** Closes a frame that has no slot left. */
  private void leave(int depth) {
    if (depth > fruitfulDepth) {
      if (ancestry == null) {
        match.blame(order[depth], failing[depth]);
      } else {
        ancestry.close(order[depth], failing[depth]);
      }
      fail(depth);
    } else if (depth == floor) {
      finished = true;
    } else {
      match.undo();
      fruitfulDepth = depth - 1;
    }
  }

  /** Hands the failing set at {@code depth} up to the first frame that it blames. */
  private void fail(int depth) {
    long[] culprits = failing[depth];
    int slot;
    do {
      if (depth-- == floor) {
        finished = true;
        return;
      }
      slot = match.slotOf(order[depth]);
      match.undo();
    } while (!Bits.has(culprits, order[depth]));
    fruitfulDepth = Math.min(fruitfulDepth, depth);
    Bits.addAll(failing[depth], culprits);
    if (ancestry == null) {
      pruning.noteFailure();
      pruning.removeTwins(untried[depth], slot);
    }
  }

  /** Gives away half of the shallowest frame that has slots to spare. */
  private void share(Sharing idle, int top) {

    for (int depth = floor; depth <= top && depth < last; depth++) {
      if (Offers.canSpare(sets.size(untried[depth]), depth == top)) {
        fruitfulDepth = Math.max(fruitfulDepth, depth);
        int[] rest = Arrays.copyOfRange(order, depth, order.length);
        idle.offer(match.split(depth, rest, untried[depth], 1));
        return;
      }
    }
  }
}
