package org.dge.internal.engine.walk.prune;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import org.dge.internal.column.Column;
import org.dge.internal.engine.walk.Frame;
import org.dge.internal.engine.walk.Hop;
import org.dge.internal.engine.walk.Stage;
import org.dge.internal.engine.walk.States;
import org.dge.internal.engine.walk.WalkStack;
import org.dge.internal.engine.walk.Window;
import org.dge.internal.engine.walk.step.Goal;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.engine.walk.step.Range;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.graph.WholeGraph;
import org.dge.internal.problem.Starts;
import org.dge.internal.sets.NodeTable;
import org.jspecify.annotations.Nullable;

/**
 * The search back from a {@link Goal}, for one thread (after Sun et al., "PathEnum", SIGMOD 2021).
 * It takes another level only once the walk has done work that it could have saved, so it never
 * costs much more than it gains.
 *
 * <p>Where keys never fall along the way, it also finds the latest key with which each node can be
 * left (after Kumar and Calders, "2SCENT", VLDB 2018).
 */
final class Approach {
  /** A partial match that the next level would judge is worth this many entries of it. */
  private static final int NEXT_LEVEL_CREDIT = 24;

  /** Any other is worth this many, where ranges keep the search small. */
  private static final int RANGED_CREDIT = 8;

  /** Reaching a node's entries costs about as much as reading this many. */
  private static final int NODE_COST = 16;

  /** After a goal that served so many steps, the next one's neighbours are marked at once. */
  private static final int OFTEN = 3;

  private static final int BATCH = 32;

  private final Goal goal;
  private final WalkStack walk;
  private final Graph graph;
  private final Hop[] hops;
  private final @Nullable Window[] windows;
  private final boolean isRanged;

  /** Where nodes differ, no way passes through the goal, so only the last leg arrives there. */
  private final boolean arrivesByLastLeg;

  // What the search depends on, and the numbers that it was made for.
  private final Stage.Spot[] inputs;
  private final boolean[] inputIsNode;
  private final int[] inputValues;

  private final States found;

  /** A node's distance plus one. */
  private final NodeTable distances;

  // With a trend: each node's place plus one, its latest key times the trend, and how far that
  // has been passed on.
  private final NodeTable places;
  private double[] latest = new double[16];
  private double[] passedOn = new double[16];

  private IntArrayList frontier = new IntArrayList();
  private IntArrayList nextFrontier = new IntArrayList();
  private int level;
  private long levelCost;
  private int priced;
  private long credit;
  private int uses;
  private boolean isCutOff;

  /** What is only read to warm the cache goes here, or the compiler would drop it. */
  @SuppressWarnings("UnusedVariable")
  private long sink;

  Approach(Goal goal, WalkStack walk, WholeGraph whole) {
    List<Goal.Leg> legs = goal.legs();
    List<Place.Read> reads = goal.reads().distinct().toList();
    this.goal = goal;
    this.walk = walk;
    this.graph = whole.graph();
    this.hops = new Hop[legs.size()];
    this.windows = new Window[legs.size()];
    for (int leg = 0; leg < hops.length; leg++) {
      Range range = legs.get(leg).range();
      hops[leg] = new Hop(legs.get(leg).kinds(), range, walk);
      windows[leg] = range == null ? null : new Window(range, walk);
    }
    this.isRanged =
        legs.stream().anyMatch(leg -> leg.range() != null && !leg.range().bounds().isEmpty());
    this.arrivesByLastLeg = goal.place() != null;
    this.inputs = reads.stream().map(read -> walk.spot(read.place())).toArray(Stage.Spot[]::new);
    this.inputIsNode = new boolean[inputs.length];
    for (int i = 0; i < inputs.length; i++) {
      inputIsNode[i] = reads.get(i).isNode();
    }
    this.inputValues = new int[inputs.length];
    Arrays.fill(inputValues, -1);
    this.found = new States(walk.meter);
    this.distances = new NodeTable(graph.nodeRange(), walk.meter);
    this.places = new NodeTable(graph.nodeRange(), walk.meter);
    forget();
  }

  /** Turns to the goal of the active states. Returns false if no hop at all arrives there. */
  boolean aim() {
    boolean same = true;
    for (int i = 0; i < inputs.length; i++) {
      Frame frame = walk.frame(inputs[i]);
      int value = inputIsNode[i] ? frame.node : frame.relationship;
      same &= inputValues[i] == value;
      inputValues[i] = value;
    }
    if (!same) {
      boolean wasUseful = level > 0 && uses >= OFTEN;
      forget();
      if (goal.place() != null
          && (goal.isOftenCutOff()
              || (wasUseful && graph.degree(inputValues[0]) < NEXT_LEVEL_CREDIT * NODE_COST))) {
        widen();
      }
    }
    uses = Math.min(OFTEN, uses + 1);
    return !isCutOff;
  }

  /** Whether it knows every node from which the goal can be reached in so many hops. */
  boolean judges(long hopsLeft) {
    return level > 0 && (level >= hopsLeft || frontier.isEmpty());
  }

  /** The nodes that it has reached. */
  NodeTable reached() {
    return distances;
  }

  boolean admits(int node, long hopsLeft) {
    int distance = judges(hopsLeft) ? distances.get(node) : 1;
    return distance != 0 && distance - 1 <= hopsLeft;
  }

  /** As {@link #admits}, for the candidates from {@code first} on. It must judge them. */
  void retainNear(States states, int first, long hopsLeft) {
    int most = (int) Math.min(hopsLeft, Integer.MAX_VALUE - 1);
    int kept = first;
    for (int candidate = first, end = states.top; candidate < end; candidate++) {
      int distance = distances.get(states.nodes[candidate]);
      if (distance != 0 && distance - 1 <= most) {
        states.moveCandidate(candidate, kept++);
      }
    }
    states.top = kept;
  }

  /**
   * Keeps the candidates from {@code first} on that it has reached, or that one more level could.
   */
  void retainBeside(States states, int first) {
    int kept = first;
    for (int from = first, end = states.top; from < end; from += BATCH) {
      int to = Math.min(end, from + BATCH);
      sink += graph.readAhead(states.nodes, from, to);
      for (int candidate = from; candidate < to; candidate++) {
        if (distances.get(states.nodes[candidate]) != 0
            || hasLegToReached(states.nodes[candidate])) {
          states.moveCandidate(candidate, kept++);
        }
      }
    }
    states.top = kept;
  }

  /** The goal itself does not count, since the first level has all that leads to it. */
  private boolean hasLegToReached(int node) {
    Page page = graph.page(node);
    int start = page.start(node);
    int end = page.end(node);
    int barred = arrivesByLastLeg ? inputValues[0] : -1;
    walk.meter.tick(4 + end - start);
    for (int entry = Hop.nextAmong(page, start, end, distances, barred);
        entry < end;
        entry = Hop.nextAmong(page, entry + 1, end, distances, barred)) {
      int neighbour = page.neighbour(entry);
      for (int leg = 0; leg < hops.length && distances.get(neighbour) != 0; leg++) {
        if (hops[leg].servesBackwards(page.kind(entry), node, neighbour)) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * After {@link #retainNear}. {@code keyed} is the column of the candidates' keys, if they have
   * any.
   */
  void retainInTime(States states, int first, @Nullable Column keyed) {
    Window window = windows[0];
    if (goal.trend() == 0 || window == null) {
      return;
    }
    boolean hasKeys = window.column.equals(keyed);
    int kept = first;
    for (int candidate = first, end = states.top; candidate < end; candidate++) {
      double key =
          hasKeys ? states.keys[candidate] : window.column.key(states.relationships[candidate]);
      if (goal.trend() * key <= latest[places.get(states.nodes[candidate]) - 1]) {
        states.moveCandidate(candidate, kept++);
      }
    }
    states.top = kept;
  }

  /** Notes partial matches that were admitted with so many hops left. */
  void note(int admitted, long hopsLeft) {
    if (hopsLeft > level && admitted > 0) {
      credit +=
          (long) admitted
              * (hopsLeft <= level + 1 ? NEXT_LEVEL_CREDIT : isRanged ? RANGED_CREDIT : 1);
      credit += walk.loaded.tuning.forced() ? (long) NODE_COST * NEXT_LEVEL_CREDIT : 0;
      while (level < hopsLeft && (level == 0 || !frontier.isEmpty()) && affordsLevel()) {
        credit -= levelCost;
        widen();
      }
    }
  }

  private void forget() {
    distances.clear();
    places.clear();
    frontier.clear();
    level = 0;
    credit = 0;
    uses = 0;
    priced = 0;
    isCutOff = false;
    levelCost =
        goal.place() == null ? NODE_COST * walk.loaded.starts.size(goal.vertex()) : NODE_COST;
  }

  /** Degrees cost a read each, so they are added only as far as the credit goes. */
  private boolean affordsLevel() {
    if (level == 0 && goal.place() != null && !isRanged) {
      return credit > levelCost + graph.degree(inputValues[0]);
    }
    for (; !isRanged && priced < frontier.size() && credit > levelCost; priced++) {
      levelCost += graph.degree(frontier.getInt(priced));
    }
    return credit > levelCost;
  }

  private void widen() {
    if (level == 0) {
      reachTheGoalItself();
    }
    level++;
    boolean arrived = false;
    for (int i = 0; i < frontier.size(); i++) {
      arrived |= passOn(frontier.getInt(i));
    }
    isCutOff = level == 1 && !arrived;
    turnFrontier();
    priced = 0;
    levelCost = (long) NODE_COST * hops.length * frontier.size();
  }

  private void reachTheGoalItself() {
    Starts starts = walk.loaded.starts;
    for (long place = 0, count = goal.place() == null ? starts.size(goal.vertex()) : 1;
        place < count;
        place++) {
      reach(
          goal.place() == null ? starts.node(goal.vertex(), place) : inputValues[0],
          Double.POSITIVE_INFINITY);
      walk.meter.tick(4);
    }
    turnFrontier();
  }

  private void turnFrontier() {
    IntArrayList done = frontier;
    frontier = nextFrontier;
    nextFrontier = done;
    done.clear();
  }

  /** Goes back from the node by each leg. Returns whether there was any way. */
  private boolean passOn(int node) {
    int trend = goal.trend();
    double until = 0;
    double since = 0;
    if (trend != 0) {
      int place = places.get(node) - 1;
      until = latest[place];
      since = passedOn[place];
      passedOn[place] = until;
    }
    found.top = 0;
    for (int leg = level == 1 && arrivesByLastLeg ? hops.length - 1 : 0; leg < hops.length; leg++) {
      Window window = windows[leg];
      if (window == null) {
        hops[leg].gatherAll(node, found);
      } else if (window.open()) {
        if (trend != 0) {
          window.low = Math.max(window.low, trend > 0 ? Math.nextUp(since) : -until);
          window.high = Math.min(window.high, trend > 0 ? until : Math.nextDown(-since));
        }
        hops[leg].gather(node, window, found);
      }
    }
    for (int i = 0; i < found.top; i++) {
      reach(found.nodes[i], trend * found.keys[i]);
    }
    return found.top > 0;
  }

  private void reach(int node, double key) {
    boolean isNew = distances.get(node) == 0;
    if (isNew) {
      distances.put(node, level + 1);
      nextFrontier.add(node);
    }
    if (goal.trend() == 0) {
      return;
    }
    int place = isNew ? places.size() : places.get(node) - 1;
    if (isNew) {
      if (place == latest.length) {
        walk.meter.reserve(3L * place * Double.BYTES);
        latest = Arrays.copyOf(latest, 2 * place);
        passedOn = Arrays.copyOf(passedOn, 2 * place);
      }
      places.put(node, place + 1);
      latest[place] = key;
      passedOn[place] = Double.NEGATIVE_INFINITY;
    } else if (key > latest[place]) {
      if (passedOn[place] == latest[place]) {
        nextFrontier.add(node);
      }
      latest[place] = key;
    }
  }
}
