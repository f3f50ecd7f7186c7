package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.threads.Finder;
import org.dge.internal.engine.threads.Task;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Guide;
import org.dge.internal.problem.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * The search that binds relationships as it crosses them, for one thread (after Mackey et al., "A
 * Chronological Edge-Driven Approach to Temporal Subgraph Isomorphism", 2018). It keeps its own
 * stack, so a path may be as long as the graph, and it pauses at each match.
 *
 * <p>It backs up one frame at a time, so there is no failing set that a rejection could be left out
 * of.
 */
public final class Walker implements Finder {
  private final WalkStack walk;
  private final WalkPlan plan;
  private final States states;
  private final Expander expander;
  private final Choices choices;
  private final Assembler assembler;
  private final @Nullable Shares shares;
  private final int thread;
  private final int claimDepth;
  private final boolean groups;
  private final boolean weighs;
  private final boolean hasSiblings;

  private int depth = -1;
  private boolean choosing;
  private long weight;
  private long searchNodes;
  private long completions;

  /** The frames in which a mapping may come that an earlier batch has had. */
  private int splits;

  /** After this step, it leaves a partial match that fails the gate. */
  private @Nullable Stage gated;

  private Predicate<Binding> gate = match -> true;

  public Walker(LoadedWalk loaded, @Nullable Shares shares, Meter meter) {
    this.walk = new WalkStack(loaded, meter);
    this.plan = loaded.plan;
    this.states = walk.states;
    this.expander = new Expander(walk, shares);
    this.choices = new Choices(walk, expander);
    this.assembler = new Assembler(walk);
    this.shares = shares;
    this.thread = shares == null ? 0 : shares.join();
    this.claimDepth = shares == null || shares.depth == 0 ? -1 : shares.depth;
    this.groups = plan.choosing() != WalkPlan.Choosing.EACH;
    this.weighs = plan.choosing() == WalkPlan.Choosing.WEIGHED || !groups;
    this.hasSiblings = !groups && plan.whole().isEmpty();
  }

  @Override
  public void start(@Nullable Task task) {
    unwindTo(-1);
    push(walk.stages[0]);
  }

  /** Begins a walk over just these nodes and pairs, whatever their shard. */
  public void follow(Guide guide) {
    walk.guide = guide;
    start(null);
  }

  /** Begins a walk on a partial graph. */
  public void explore(Frontier frontier) {
    walk.frontier = frontier;
    start(null);
  }

  /** Makes the walk leave each partial match of these fixed elements that fails the test. */
  public void gate(List<Element> elements, Predicate<Binding> test) {
    gate = test;
    gated = assembler.lastToBind(elements);
  }

  /** Gives up the other matches that agree with the current one on the gate's elements. */
  public void skipGated() {
    if (gated != null && gated.next == null) {
      return;
    }
    unwindTo(gated == null ? -1 : gated.depth);
    if (depth >= 0) {
      Frame frame = walk.frame(depth);
      frame.arrived = true;
      leave(frame);
    }
  }

  @Override
  public boolean next() {
    if (choosing && nextChoice(choices.next())) {
      return true;
    }
    choosing = false;
    while (depth >= 0) {
      Frame frame = walk.frame(depth);
      if (frame.mayExit) {
        frame.mayExit = false;
        push(requireNonNull(frame.stage.exit));
      } else if (frame.mayGoOn) {
        frame.mayGoOn = false;
        if (goOn(frame)) {
          return true;
        }
      } else {
        if (frame.entered) {
          leave(frame);
        }
        if (frame.nextGroup == frame.end && !refill(frame)) {
          pop(frame);
        } else if ((frame.stage.next == null && mayCount() && plan.countsLastStep())
            ? countAll(frame)
            : enter(frame)) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Moves to a match that differs only in the last step, and writes that into {@link
   * #fixedElements}. It is far cheaper than {@link #next}, which must follow once it returns false.
   */
  public boolean nextSibling() {
    Frame frame = depth < 0 || !hasSiblings ? null : walk.frame(depth);
    if (frame == null
        || frame.stage.next != null
        || frame.nextGroup == frame.end
        || frame.stage.ofNodes.length > 0
        || depth <= claimDepth) {
      return false;
    }
    int state = frame.nextGroup++;
    frame.node = states.nodes[state];
    frame.relationship = states.relationships[state];
    frame.active = -1;
    assembler.rewriteLast(frame);
    return true;
  }

  /** The matches that the current one stands for. It follows {@link Counts}. */
  public long weight() {
    return weight;
  }

  /** The binding that it writes its matches into. */
  public Binding binding() {
    return walk.binding;
  }

  /** The current match, which the next call overwrites. */
  public Binding match() {
    return assembler.whole();
  }

  /**
   * As {@link #match}, with just the fixed elements. Those of steps that were counted are stale.
   */
  public Binding fixedElements() {
    return assembler.fixed(depth);
  }

  @Override
  public void writeMatch(IntArrayList row) {
    match().writeTo(row);
  }

  @Override
  public Statistics statistics() {
    return new Statistics(plan.order(), searchNodes, 0, 0);
  }

  private void push(Stage stage) {
    searchNodes++;
    walk.meter.tick(16);
    Frame frame = expander.open(stage, depth + 1);
    frame.completionsBefore = completions;
    if (expander.fill(frame)) {
      depth++;
    }
  }

  private boolean refill(Frame frame) {
    if (frame.stage.kind != Step.Kind.START) {
      if (frame.nextParent == walk.frame(depth - 1).groupEnd) {
        return false;
      }
      if (completions != frame.completionsBefore && !weighs) {
        splits += frame.fruitfulTo == 0 ? 1 : 0;
        frame.fruitfulFrom = frame.fruitfulTo == 0 ? frame.firstParent : frame.fruitfulFrom;
        frame.fruitfulTo = frame.nextParent;
        frame.completionsBefore = completions;
      }
    }
    return expander.fill(frame);
  }

  private void pop(Frame frame) {
    splits -= frame.fruitfulTo == 0 ? 0 : 1;
    depth--;
  }

  private void unwindTo(int floor) {
    while (depth > floor) {
      Frame frame = walk.frame(depth);
      frame.arrived = true;
      leave(frame);
      pop(frame);
    }
    choosing = false;
  }

  /** Matches that are only counted cannot be shared out, or checked against an earlier batch. */
  private boolean mayCount() {
    return splits == 0 && depth > claimDepth;
  }

  /** Returns whether it has counted some matches instead. */
  private boolean goOn(Frame frame) {
    Stage next = walk.ready(requireNonNull(frame.stage.next));
    long counted = next.counter != null && mayCount() ? next.counter.count(frame) : -1;
    if (counted < 0) {
      push(next);
      return false;
    }
    frame.arrived = true;
    completions++;
    weight = counted;
    return counted > 0;
  }

  private boolean countAll(Frame frame) {
    long count = 0;
    for (int state = frame.first; state < frame.end; state++) {
      boolean isNew = state == frame.first || states.nodes[state] != states.nodes[state - 1];
      count = Counts.plus(count, weighs ? states.weights[state] : isNew ? 1 : 0);
    }
    walk.activate(depth, frame.first);
    frame.nextGroup = frame.end;
    completions++;
    weight = count;
    return true;
  }

  /** Moves to the frame's next group, and returns whether that is a match. */
  private boolean enter(Frame frame) {
    Stage stage = frame.stage;
    int node = states.nodes[frame.nextGroup];
    frame.group = frame.nextGroup++;
    while (groups && frame.nextGroup < frame.end && states.nodes[frame.nextGroup] == node) {
      frame.nextGroup++;
    }
    frame.groupEnd = frame.nextGroup;
    frame.node = node;
    stage.depth = depth;
    boolean complete = stage.next == null;
    if ((depth == claimDepth || (complete && depth < claimDepth)) && !claims()) {
      return false;
    }
    frame.arrived = depth < claimDepth;
    for (Pruner.OfNodes pruner : stage.ofNodes) {
      if (!pruner.enters(frame)) {
        return false;
      }
    }
    frame.entered = true;
    frame.took = !complete && walk.taken.add(node);
    if (stage == gated) {
      walk.activate(depth, frame.group);
      if (!gate.test(fixedElements())) {
        return false;
      }
    }
    if (complete) {
      return accept(frame);
    }
    boolean atTarget =
        stage.endsRepetition && stage.target != null && node == walk.frame(stage.target).node;
    frame.mayExit =
        stage.endsRepetition
            && frame.repetitions >= frame.least
            && (atTarget || stage.target == null);
    frame.mayGoOn = !stage.endsRepetition || (frame.repetitions < frame.most && !atTarget);
    return false;
  }

  private void leave(Frame frame) {
    frame.mayExit = false;
    frame.mayGoOn = false;
    if (frame.entered) {
      frame.entered = false;
      if (frame.took) {
        frame.took = false;
        walk.taken.remove(frame.node);
      }
      for (Pruner.OfNodes pruner : frame.stage.ofNodes) {
        pruner.leaves(frame);
      }
    }
  }

  private boolean claims() {
    long hash = 0;
    for (int at = 0; at <= depth; at++) {
      Frame frame = walk.frame(at);
      hash =
          HashCommon.murmurHash3(
              hash + ((long) frame.stage.step.index() << Integer.SIZE | frame.node) + 1);
    }
    return requireNonNull(shares).claims(thread, hash);
  }

  private boolean accept(Frame frame) {
    walk.meter.tick(8);
    completions++;
    if (splits > 0 && choices.cameBefore(depth)) {
      return false;
    }
    walk.activate(depth, frame.group);
    weight = weighs ? states.weights[frame.group] : 1;
    for (int state = frame.group + 1; weighs && state < frame.groupEnd; state++) {
      weight = Counts.plus(weight, states.weights[state]);
    }
    if (plan.choosing() == WalkPlan.Choosing.TOGETHER) {
      return nextChoice(choices.first(depth));
    }
    return assembler.passesWhole()
        || (!weighs && assembler.wholeReadsRelationships() && nextChoice(choices.first(depth)));
  }

  private boolean nextChoice(boolean found) {
    while (found && !assembler.passesWhole()) {
      found = choices.next();
    }
    choosing = found && plan.choosing() == WalkPlan.Choosing.TOGETHER;
    return found;
  }
}
