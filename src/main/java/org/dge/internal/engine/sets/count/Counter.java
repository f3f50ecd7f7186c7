package org.dge.internal.engine.sets.count;

import static org.dge.internal.engine.sets.search.state.PartialMatch.NONE;

import java.util.Arrays;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.search.AdaptiveOrder;
import org.dge.internal.engine.sets.search.Backtracker;
import org.dge.internal.engine.sets.search.BusiestSlots;
import org.dge.internal.engine.sets.search.prune.Rule;
import org.dge.internal.engine.sets.search.prune.Rules;
import org.dge.internal.engine.sets.search.state.Constraints;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.engine.threads.Offers;
import org.dge.internal.engine.threads.Sharing;
import org.dge.internal.engine.threads.Task;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.Statistics;
import org.dge.internal.sets.Bits;
import org.dge.internal.sets.BlockSets;
import org.jspecify.annotations.Nullable;

/**
 * Counts matches without visiting each: independent parts multiply, leaves go by formula, twins
 * count once and repeated parts are remembered.
 *
 * <p>Every method may stop once its count reaches its limit. A count of zero leaves a failing set
 * at the current depth, as in {@link Backtracker}.
 */
public final class Counter {

  private static final int NODES_BEFORE_CACHING = 64;

  /** Up to this many leaves, the formula is quicker than finding their parts. */
  private static final int FEW_LEAVES = 4;

  private final Backtracker scout;
  private final PartialMatch match;
  private final BlockSets sets;
  private final Constraints constraints;
  private final AdaptiveOrder chooser;
  private final Rules pruning;
  private final Offers offers;
  private final @Nullable Parts parts;
  private final @Nullable Leaves leaves;
  private final long cacheThreshold;
  private final long lastEdgeThreshold;
  private @Nullable CountCache cache;
  private @Nullable LastEdge lastEdge;

  /** The unmatched vertices, arranged so that each part in progress is a range. */
  private final int[] vertices;

  /** A known match. Its slots go first, which leads straight to where matches are. */
  private final int[] witness;

  private final Frame[] frames;
  private int floor;

  /** The frames down to this depth have given work away, so their counts are partial. */
  private int sharedDepth = -1;

  private long assignments;

  private static final class Frame {
    final long[] failing;
    final int[] partEnds;
    int from;
    int to;
    int untried;

    /** What each count here adds to the total, or zero if parts yet to come decide that. */
    long factor;

    Frame(int size) {
      failing = new long[Bits.wordsFor(size)];
      partEnds = new int[size];
    }
  }

  /** Takes over the state of {@code scout}, and what it has learnt about the order. */
  public Counter(Backtracker scout, Tuning tuning, @Nullable Sharing sharing) {
    this.scout = scout;
    Backtracker.Workings workings = scout.workings();
    this.match = workings.match();
    this.constraints = workings.constraints();
    this.chooser = workings.chooser();
    this.pruning = workings.pruning();
    this.sets = match.sets();
    this.offers = new Offers(sharing, tuning.forced());
    this.parts = tuning.uses(Rule.PARTS) ? new Parts(match, constraints) : null;
    this.leaves = tuning.uses(Rule.LEAVES) ? new Leaves(match, constraints) : null;
    this.cacheThreshold = tuning.threshold(Rule.COUNT_CACHE, NODES_BEFORE_CACHING);
    this.lastEdgeThreshold = tuning.threshold(Rule.LAST_EDGE, NODES_BEFORE_CACHING);
    int size = match.vertexCount();
    this.vertices = new int[size];
    this.witness = new int[size];
    this.frames = new Frame[size + 1];
    match.meter().reserve((long) size * size * Integer.BYTES);
    Arrays.setAll(frames, depth -> new Frame(size));
  }

  /** Counts the whole search, less what it gives away. */
  public long count(long limit) {
    scout.start(null);
    if (!scout.next()) {
      return 0;
    }
    for (int vertex = 0; vertex < vertices.length; vertex++) {
      vertices[vertex] = vertex;
      witness[vertex] = scout.slotOf(vertex);
    }
    match.undoAll();
    return limit == 1 ? 1 : countParts(0, vertices.length, limit, 1);
  }

  public long count(Task task, long limit) {
    int options = match.enter(task);
    floor = match.depth();
    sharedDepth = -1;
    System.arraycopy(task.rest(), 0, vertices, 0, task.rest().length);
    long enough = Counts.share(limit, task.factor());
    return Counts.times(
        task.factor(), branch(0, task.rest().length, options, enough, task.factor()));
  }

  public Statistics statistics() {
    return scout.statistics().plus(new Statistics(new int[0], offers.searchNodes(), 0, 0));
  }

  private long countParts(int from, int to, long limit, long factor) {
    if (from == to) {
      return 1;
    }
    if (parts == null
        || (to - from <= FEW_LEAVES
            && leaves != null
            && leaves.competeOnlyForSlots(vertices, from, to))) {
      return countPart(from, to, limit, factor);
    }
    int[] ends = frames[match.depth()].partEnds;
    parts.split(vertices, from, to, ends);
    long product = 1;
    for (int start = from; start < to && product != 0; start = ends[start]) {
      long partFactor = ends[start] == to ? Counts.times(factor, product) : 0;
      product =
          Counts.times(
              product, countPart(start, ends[start], Counts.share(limit, product), partFactor));
    }
    return product;
  }

  private long countPart(int from, int to, long limit, long factor) {
    long[] failing = frames[match.depth()].failing;
    Bits.clear(failing);
    long known = leaves == null ? Leaves.UNKNOWN : leaves.count(vertices, from, to, failing);
    if (known == Leaves.UNKNOWN && offers.searchNodes() >= lastEdgeThreshold) {
      lastEdge =
          lastEdge == null ? new LastEdge(match, constraints, lastEdgeThreshold == 0) : lastEdge;
      known = lastEdge.count(vertices, from, to, limit);
    }
    CountCache memory = known == Leaves.UNKNOWN ? cacheFor(from, to) : null;
    if (memory != null && memory.lookUp(vertices, from, to)) {
      known = memory.found();
    } else {
      memory = null;
    }
    if (known == 0) {
      for (int i = from; i < to; i++) {
        match.blame(vertices[i], failing);
      }
    }
    if (known != Leaves.UNKNOWN) {
      return known;
    }
    if (!pruning.haveEnoughSlots(vertices, from, to, failing)) {
      return 0;
    }
    chooser.moveBestFirst(vertices, from, to);
    int options = constraints.options(vertices[from], failing);
    sharedDepth = Math.min(sharedDepth, match.depth() - 1);
    long before = assignments;
    long count = branch(from, to, options, limit, factor);
    if (memory != null && !Counts.reaches(count, limit) && sharedDepth < match.depth()) {
      memory.put(vertices, from, to, count, assignments - before);
    }
    return count;
  }

  /** The cache, if the part's count depends on nothing but its domains. */
  private @Nullable CountCache cacheFor(int from, int to) {
    if (offers.searchNodes() < cacheThreshold) {
      return null;
    }
    for (int i = from; i < to; i++) {
      if (constraints.apply(vertices[i])) {
        return null;
      }
    }
    if (cache == null) {
      cache = new CountCache(match);
    }
    return cache;
  }

  /** Sums over the options of {@code vertices[from]}. */
  private long branch(int from, int to, int options, long limit, long factor) {
    int vertex = vertices[from];
    Frame frame = frames[match.depth()];
    long[] below = frames[match.depth() + 1].failing;
    frame.from = from;
    frame.to = to;
    frame.untried = options;
    frame.factor = factor;
    Sharing idle = offers.atSearchNode();
    if (idle != null) {
      share(idle);
    }
    long total = 0;
    int entry = BlockSets.first(options);
    int slot = sets.remove(options, witness[vertex]) ? witness[vertex] : NONE;
    BusiestSlots busiest = scout.busiestOf(options);
    for (; slot != NONE || sets.size(options) > 0; slot = NONE) {
      if (slot == NONE && busiest != null) {
        slot = busiest.take();
      }
      if (slot == NONE) {
        while (sets.word(entry) == 0) {
          entry++;
        }
        slot = sets.takeLowest(options, entry);
      }
      long copies = 1L + pruning.removeTwins(options, slot);
      long enough = Counts.share(limit == Counts.OVERFLOW ? limit : limit - total, copies);
      long count = countWith(slot, from, to, enough, Counts.times(factor, copies));
      if (count != 0) {
        pruning.noteSuccess();
        total = Counts.plus(total, Counts.times(count, copies));
        if (Counts.reaches(total, limit)) {
          break;
        }
      } else if (Bits.has(below, vertex)) {
        pruning.noteFailure();
        Bits.addAll(frame.failing, below);
      } else {
        Bits.copy(below, frame.failing);
        return 0;
      }
    }
    if (total == 0 && sharedDepth >= match.depth()) {
      Arrays.fill(frame.failing, -1L);
    } else if (total == 0) {
      match.blame(vertex, frame.failing);
    }
    return total;
  }

  private long countWith(int slot, int from, int to, long limit, long factor) {
    match.tick(8);
    assignments++;
    int emptied = match.assign(vertices[from], slot);
    long count = 0;
    if (emptied == NONE) {
      count = countParts(from + 1, to, limit, factor);
    } else {
      scout.explainEmptied(emptied, frames[match.depth()].failing);
    }
    match.undo();
    return count;
  }

  /** Gives away half of the shallowest frame whose counts simply add to the total. */
  private void share(Sharing idle) {
    for (int depth = floor; depth <= match.depth() && frames[depth].factor != 0; depth++) {
      Frame frame = frames[depth];
      if (Offers.canSpare(sets.size(frame.untried), depth == match.depth())) {
        sharedDepth = Math.max(sharedDepth, depth);
        int[] rest = Arrays.copyOfRange(vertices, frame.from, frame.to);
        idle.offer(match.split(depth, rest, frame.untried, frame.factor));
        return;
      }
    }
  }
}
