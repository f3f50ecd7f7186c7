package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.Predicate;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.threads.Finder;
import org.dge.internal.engine.threads.Task;
import org.dge.internal.graph.Graph;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Statistics;
import org.dge.internal.sets.SparseBitSet;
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
  private static final int NODES_PER_TAIL_STEP = 1024;

  /** How many rows a node mapping gives. */
  public enum Rows {
    ONE,
    EVERY_CHOICE,
    /** As {@link #EVERY_CHOICE}, with those of one mapping in a row. */
    EVERY_CHOICE_TOGETHER
  }

  private final WalkPlan plan;
  private final Graph graph;
  private final Rows rows;
  private final boolean grouping;
  private final @Nullable Tickets tickets;
  private final int splitDepth;
  private final Binding binding;
  private final WalkStack stack;
  private final SparseBitSet taken;
  private final Expander expander;
  private final Choices choices;
  private final @Nullable InducedCheck induced;
  private final @Nullable DeadEnds[] deadEnds;
  private final boolean wholeReadsRelationships;

  private int depth = -1;
  private boolean guided;
  private boolean choosing;
  private long searchNodes;
  private long partsMet;
  private long ticket = -1;

  private boolean counting;
  private long counted;
  private @Nullable TailCounter tail;

  /** After this step, it leaves a partial match that fails the gate. */
  private @Nullable Step gated;

  private Predicate<Binding> gate = match -> true;

  public Walker(WalkPlan plan, Rows rows, @Nullable Tickets tickets, Meter meter) {
    this.plan = plan;
    this.graph = plan.pattern().graph();
    this.rows = graph.traits().parallel() ? rows : Rows.EVERY_CHOICE;
    this.grouping = this.rows != Rows.EVERY_CHOICE;
    this.tickets = tickets;
    this.splitDepth = tickets == null ? -1 : tickets.depth();
    this.binding = plan.layout().newBinding(meter);
    this.stack = new WalkStack(plan.steps().size(), meter);
    this.taken = new SparseBitSet(graph.nodeRange(), meter);
    this.expander = new Expander(plan, stack, taken, grouping, binding);
    this.choices = new Choices(graph, stack, expander, binding);
    boolean[] counted = plan.pattern().inducedKinds();
    this.induced = counted == null ? null : new InducedCheck(graph, counted, stack, taken, binding);
    this.deadEnds = new DeadEnds[plan.pattern().links()];
    plan.steps().stream()
        .filter(DeadEnds::applyTo)
        .forEach(step -> deadEnds[step.link] = new DeadEnds(graph, meter));
    this.wholeReadsRelationships =
        plan.whole().stream()
            .anyMatch(
                check ->
                    check.readsLists()
                        || check.elements().stream().anyMatch(element -> !element.isNode()));
  }

  @Override
  public void start(@Nullable Task task) {
    for (; depth >= 0; depth--) {
      leave(stack.frame(depth));
    }
    choosing = false;
    push(plan.steps().get(0));
  }

  /** Begins a walk over just these nodes and pairs, whatever their shard. */
  void start(Layings.Guide guide) {
    guided = true;
    expander.follow(guide);
    start((Task) null);
  }

  /**
   * Makes the walk leave each partial match of these vertices that fails the test. Not for threads.
   */
  public void gate(int[] vertices, Predicate<Binding> test) {
    gate = test;
    gated =
        plan.steps().stream()
            .filter(step -> Arrays.stream(vertices).anyMatch(vertex -> vertex == step.vertex))
            .reduce((first, last) -> last)
            .orElse(null);
  }

  /** Gives up the other matches that share the current one's nodes for the gate's vertices. */
  public void skipGated() {
    for (int floor = stack.depthOf(requireNonNull(gated)); depth >= floor; depth--) {
      Frame frame = stack.frame(depth);
      frame.arrived = true;
      leave(frame);
      if (depth == floor) {
        break;
      }
    }
    choosing = false;
  }

  @Override
  public boolean next() {
    if (choosing && nextChoice(choices.next())) {
      return true;
    }
    choosing = false;
    while (depth >= 0) {
      Frame frame = stack.frame(depth);
      if (frame.mayExit) {
        frame.mayExit = false;
        push(requireNonNull(frame.step.exit));
      } else if (frame.mayGoOn) {
        frame.mayGoOn = false;
        if (goOn(frame)) {
          return true;
        }
      } else {
        leave(frame);
        if (frame.nextGroup == frame.end
            && !(frame.step.kind == Step.Kind.START && expander.refill(depth))) {
          depth--;
        } else if (enter(frame)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Counts on, until the count is at least {@code enough} or the walk is over. */
  public long count(long enough, boolean shortcuts) {
    counting =
        shortcuts && plan.whole().isEmpty() && (rows == Rows.ONE || !graph.traits().parallel());
    long count = 0;
    for (counted = 1; count < enough && next(); counted = 1) {
      count += counted;
    }
    return count;
  }

  /** The current match, which the next call overwrites. */
  public Binding match() {
    for (Step step : plan.steps()) {
      if (step.kind == Step.Kind.CROSS && step.repeat == null) {
        binding.relationships[step.link] = stack.frame(stack.depthOf(step)).relationship;
      } else if (step.kind == Step.Kind.EXIT) {
        copyPath(step);
      }
    }
    return binding;
  }

  /** The current match's node for a vertex. */
  public int node(int vertex) {
    return binding.nodes[vertex];
  }

  @Override
  public void writeMatch(IntArrayList row) {
    match().writeTo(row);
  }

  @Override
  public Statistics statistics() {
    return new Statistics(plan.order(), searchNodes, 0, 0);
  }

  private void push(Step step) {
    searchNodes++;
    if (step.kind == Step.Kind.ENTER && deadEnds[step.link] != null) {
      requireNonNull(deadEnds[step.link]).clear();
    }
    if (expander.expand(step, depth + 1, depth >= splitDepth)) {
      depth++;
    }
  }

  /** Returns whether it has counted some matches instead. */
  private boolean goOn(Frame frame) {
    Step step = requireNonNull(frame.step.next);
    if (counting
        && step.countable
        && depth >= splitDepth
        && requireNonNull(step.repeat).max() - frame.repetitions == TailCounter.HOPS
        && searchNodes > graph.nodeRange() / NODES_PER_TAIL_STEP) {
      if (tail == null) {
        tail = new TailCounter(graph, step, binding);
      }
      counted = tail.count(stack, depth, requireNonNull(step.repeat).min() - frame.repetitions);
      return true;
    }
    push(step);
    return false;
  }

  /** Moves to the frame's next group, and returns whether that is a match. */
  private boolean enter(Frame frame) {
    Step step = frame.step;
    int node = stack.node(frame.nextGroup);
    frame.group = frame.nextGroup++;
    while (grouping && frame.nextGroup < frame.end && stack.node(frame.nextGroup) == node) {
      frame.nextGroup++;
    }
    frame.groupEnd = frame.nextGroup;
    frame.node = node;
    boolean complete = step.next == null;
    DeadEnds dead = step.uniform && !guided ? deadEnds[step.link] : null;
    if (((depth == splitDepth || (complete && depth < splitDepth)) && !holdsTicket())
        || (dead != null && depth > splitDepth && dead.contains(node))) {
      return false;
    }
    if (step.vertex != Step.NONE) {
      binding.nodes[step.vertex] = node;
    }
    boolean atTarget = step.target != Step.NONE && node == binding.nodes[step.target];
    frame.took = step.kind == Step.Kind.START || (step.kind == Step.Kind.CROSS && !atTarget);
    frame.arrived = depth < splitDepth;
    if (frame.took) {
      taken.add(node);
    }
    if ((step == gated && !gate.test(binding))
        || (induced != null
            && frame.took
            && step.kind == Step.Kind.CROSS
            && !induced.mayHold(depth))) {
      return false;
    }
    if (complete) {
      return accept(frame);
    }
    if (frame.groupEnd - frame.group > 1 && step.kind == Step.Kind.CROSS) {
      stack.thin(depth);
    }
    WalkPattern.Repeat repeat = step.exit == null ? null : step.repeat;
    frame.mayExit =
        repeat != null
            && frame.repetitions >= repeat.min()
            && (atTarget || step.target == Step.NONE);
    frame.mayGoOn = repeat == null || (frame.repetitions < repeat.max() && !atTarget);
    return false;
  }

  private void leave(Frame frame) {
    frame.mayExit = false;
    frame.mayGoOn = false;
    if (frame.took) {
      frame.took = false;
      taken.remove(frame.node);
      DeadEnds dead = frame.step.uniform ? deadEnds[frame.step.link] : null;
      if (dead != null && frame.arrived) {
        dead.clear();
        stack.frame(depth - 1).arrived = true;
      } else if (dead != null) {
        dead.add(frame.node);
      }
    }
  }

  private boolean holdsTicket() {
    if (ticket < partsMet) {
      ticket = requireNonNull(tickets).draw();
    }
    return ticket == partsMet++;
  }

  private boolean accept(Frame frame) {
    binding.meter.tick(8);
    if (induced != null && !induced.holds(depth)) {
      return false;
    }
    stack.activate(depth, frame.group);
    if (rows == Rows.EVERY_CHOICE_TOGETHER) {
      return nextChoice(choices.first(depth));
    }
    return passesWhole()
        || (grouping && wholeReadsRelationships && nextChoice(choices.first(depth)));
  }

  private boolean nextChoice(boolean found) {
    while (found && !passesWhole()) {
      found = choices.next();
    }
    choosing = found && rows == Rows.EVERY_CHOICE_TOGETHER;
    return found;
  }

  private boolean passesWhole() {
    Binding match = plan.whole().isEmpty() ? binding : match();
    for (Check check : plan.whole()) {
      if (!plan.layout().holdsThroughout(check.elements(), match, check::holds)
          && !(guided && check.isShard())) {
        return false;
      }
    }
    return true;
  }

  private void copyPath(Step exit) {
    int repeat = exit.link - plan.pattern().edges().size();
    int last = stack.depthOf(exit) - 1;
    int length = stack.frame(last).repetitions * plan.layout().hops(repeat);
    IntArrayList nodes = binding.pathNodes[repeat];
    IntArrayList relationships = binding.pathRelationships[repeat];
    nodes.clear();
    relationships.clear();
    for (int place = 0; place <= length; place++) {
      nodes.add(stack.frame(exit.forwards ? last - length + place : last - place).node);
      if (place < length) {
        relationships.add(
            stack.frame(exit.forwards ? last - length + place + 1 : last - place).relationship);
      }
    }
    binding.meter.tick(length);
  }
}
