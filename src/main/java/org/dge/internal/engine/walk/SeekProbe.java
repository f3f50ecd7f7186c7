package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import org.dge.internal.column.Order;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.jspecify.annotations.Nullable;

/**
 * Drops the states of a new frame from which the coming seek would find nothing, for one thread.
 *
 * <p>A walk mostly waits for memory. So each stage is a plain loop over many states, which lets the
 * processor wait for many places at once.
 */
final class SeekProbe {
  private static final int BATCH = 64;

  /** A longer range most likely has an item that passes. */
  private static final int MOST_ITEMS = 8;

  /** Testing a second range here pays only if it turns most items away. */
  private static final double TESTED_BELOW_SHARE = 0.25;

  private static final int KEEP = -1;
  private static final int DROP = -2;

  private final Graph graph;
  private final WalkStack stack;
  private final Binding binding;

  // For each state of the batch: the node that it seeks from, or its verdict, and the way there.
  private final int[] origins = new int[BATCH];
  private final int[] hopRelationships = new int[BATCH];
  private final double[] bounds = new double[2 * BATCH];
  private final int[] itemEnds = new int[BATCH];

  // For each item in range.
  private final int[] items = new int[BATCH * MOST_ITEMS];
  private final double[] keys = new double[BATCH * MOST_ITEMS];

  /** What is only read to warm the cache goes here, or the compiler would drop it. */
  @SuppressWarnings("UnusedVariable")
  private long sink;

  /**
   * The steps from a frame to a seek. Where a payment is a node, a hop to its one receiver lies
   * between.
   */
  record Way(@Nullable Step enter, @Nullable Step hop, Step seek, boolean testsSecondRange) {
    static @Nullable Way after(Step step) {
      Step next = step.next;
      Step enter = next != null && next.kind == Step.Kind.ENTER ? next : null;
      next = enter == null ? next : enter.next;
      Step hop =
          next != null && next.order == null && next.leadsToOneNode() && !next.endsRepetition()
              ? next
              : null;
      next = hop == null ? next : hop.next;
      boolean fromHop =
          hop == null || (next != null && (next.from == Step.NONE || next.from == hop.vertex));
      // A uniform step must see each node, to know whether it is a dead end.
      return next == null
              || next.order == null
              || !fromHop
              || step.uniform
              || step.kind == Step.Kind.ENTER
          ? null
          : new Way(
              enter,
              hop,
              next,
              next.filters.length > 1
                  && next.survivors < TESTED_BELOW_SHARE * next.scanned * next.sortedShare);
    }
  }

  SeekProbe(Graph graph, WalkStack stack, Binding binding) {
    this.graph = graph;
    this.stack = stack;
    this.binding = binding;
  }

  /** States on the node {@code spared} stay. */
  void sift(Frame frame, int depth, Way way, int spared) {
    Frame entered = way.enter == null ? null : stack.open(way.enter, depth + 1);
    int seekDepth = depth + (way.enter == null ? 1 : 2);
    Frame hopped = way.hop == null ? null : stack.open(way.hop, seekDepth++);
    int kept = frame.first;
    for (int first = frame.first; first < frame.end; first += BATCH) {
      int count = Math.min(BATCH, frame.end - first);
      findOrigins(frame.step, way, first, count, spared);
      if (count > 1) {
        warm(frame.step, way.seek, first, count);
      }
      int found = 0;
      for (int i = 0; i < count; i++) {
        if (origins[i] >= 0) {
          frame.node = stack.node(first + i);
          stack.activate(depth, first + i);
          bind(frame, entered, hopped, i);
          stack.load(way.seek, seekDepth, binding);
          found = findItems(way, i, found);
        }
        itemEnds[i] = found;
      }
      if (found > 0) {
        readKeys(way.seek.filters[1], count, found);
      }
      for (int i = 0; i < count; i++) {
        if (origins[i] == KEEP || (origins[i] != DROP && hasKeyInRange(i))) {
          stack.move(frame, first + i, kept++);
        }
      }
      frame.active = -1;
      binding.meter.tick(16 * count);
    }
    frame.end = kept;
  }

  private void findOrigins(Step step, Way way, int first, int count, int spared) {
    Step leaving = way.enter != null ? way.enter : way.hop != null ? way.hop : way.seek;
    boolean fromState = leaving.from == Step.NONE || leaving.from == step.vertex;
    for (int i = 0; i < count; i++) {
      int node = stack.node(first + i);
      origins[i] = node == spared ? KEEP : fromState ? node : binding.nodes[leaving.from];
    }
    if (way.hop != null) {
      for (int i = 0; i < count; i++) {
        origins[i] = origins[i] < 0 ? origins[i] : onlyNeighbour(origins[i], way.hop.kinds, i);
      }
    }
  }

  private int onlyNeighbour(int node, boolean[] kinds, int i) {
    Page page = graph.page(node);
    int start = page.start(node);
    int end = page.end(node);
    if (end - start > MOST_ITEMS) {
      return KEEP;
    }
    int matching = 0;
    int last = start;
    for (int entry = start; entry < end; entry++) {
      int matches = kinds[page.kind(entry)] ? 1 : 0;
      matching += matches;
      last += (entry - last) & -matches;
    }
    hopRelationships[i] = matching == 1 ? page.relationship(last) : 0;
    return matching == 1 ? page.neighbour(last) : matching == 0 ? DROP : KEEP;
  }

  private void warm(Step step, Step seek, int first, int count) {
    long sum = 0;
    for (Range range : seek.filters) {
      for (int state = first;
          state < first + count && (range.onNode || step.kind == Step.Kind.CROSS);
          state++) {
        sum += range.column.bits(range.onNode ? stack.node(state) : stack.relationship(state));
      }
    }
    Order order = requireNonNull(seek.order);
    for (int i = 0; i < count && origins[0] != origins[count - 1]; i++) {
      sum += origins[i] < 0 ? 0 : order.touch(origins[i]);
    }
    sink += sum;
  }

  /** Fills in the frames on the way, as the walk would. */
  private void bind(Frame frame, @Nullable Frame entered, @Nullable Frame hopped, int i) {
    if (frame.step.vertex != Step.NONE) {
      binding.nodes[frame.step.vertex] = frame.node;
    }
    if (entered != null) {
      entered.node = binding.nodes[entered.step.from];
    }
    if (hopped != null) {
      hopped.node = origins[i];
      hopped.relationship = hopRelationships[i];
      if (hopped.step.vertex != Step.NONE) {
        binding.nodes[hopped.step.vertex] = origins[i];
      }
    }
  }

  /**
   * Adds the entries in the state's sorted range, or gives a verdict. Returns how many there are.
   */
  private int findItems(Way way, int i, int found) {
    Step seek = way.seek;
    Order order = requireNonNull(seek.order);
    int node = origins[i];
    long[] sorted = order.items(node);
    int start = order.start(node);
    int end = order.end(node);
    if (!seek.filters[0].bound(binding, bounds, 2 * i)) {
      origins[i] = DROP;
      return found;
    }
    // A loop on the target may close the path, and stands in only one direction's order.
    if ((start < end && sorted[start] < Order.AFTER_STRAYS)
        || (seek.target != Step.NONE && node == binding.nodes[seek.target])) {
      origins[i] = KEEP;
      return found;
    }
    long highest = order.highestItem(bounds[2 * i + 1]);
    int from = Order.seek(sorted, start, end, order.lowestItem(bounds[2 * i]));
    int beyond = from + (way.testsSecondRange ? MOST_ITEMS : 0);
    if (beyond < end && sorted[beyond] <= highest) {
      origins[i] = KEEP;
      return found;
    }
    int next = found;
    for (int place = from; place < end && sorted[place] <= highest; place++) {
      items[next++] = Order.entry(sorted[place]);
    }
    if (next == found || !seek.filters[1].bound(binding, bounds, 2 * i)) {
      origins[i] = DROP;
      return found;
    }
    return next;
  }

  private void readKeys(Range range, int count, int found) {
    for (int i = 0, item = 0; i < count; i++) {
      for (; item < itemEnds[i]; item++) {
        Page page = graph.page(origins[i]);
        items[item] = range.onNode ? page.neighbour(items[item]) : page.relationship(items[item]);
      }
    }
    for (int item = 0; item < found; item++) {
      keys[item] = range.column.key(items[item]);
    }
  }

  private boolean hasKeyInRange(int i) {
    boolean any = false;
    for (int item = i == 0 ? 0 : itemEnds[i - 1]; item < itemEnds[i]; item++) {
      any |= Range.admits(keys[item], bounds, 2 * i);
    }
    return any;
  }
}
