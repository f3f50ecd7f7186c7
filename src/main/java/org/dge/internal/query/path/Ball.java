package org.dge.internal.query.path;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.step.Choices;
import org.jspecify.annotations.Nullable;

/** A breadth-first search from one node, which grows by a round of hops at a time. */
final class Ball {
  private final Stepper[] steppers;
  private final Meter meter;

  /** Each node's distance plus one, or zero. */
  private final int[] marks;

  private final int[] nodes;
  private final int[] relationships;

  /** The nodes in the order that they were found, with the way that each came. */
  final IntArrayList members = new IntArrayList();

  private final int[] parents;
  private final int[] arrivals;
  private int rim;
  int radius;

  /** The search must have no rule that reads more than one round. */
  Ball(Search search, boolean keepsWays, Compiler compiler, Choices choices) {
    int stride = search.link().hops().size();
    int range = compiler.data.graph.nodeRange();
    this.steppers =
        IntStream.range(0, stride)
            .mapToObj(hop -> new Stepper(search, hop, true, compiler, choices))
            .toArray(Stepper[]::new);
    this.meter = compiler.meter;
    this.marks = meter.ints(range);
    this.parents = meter.ints(keepsWays ? range : 0);
    this.arrivals = meter.ints(keepsWays ? range : 0);
    this.nodes = new int[stride + 1];
    this.relationships = new int[stride];
    meter.reserve((long) range * Integer.BYTES);
  }

  void start(int centre) {
    int[] found = members.elements();
    for (int place = members.size() - 1; place >= 0; place--) {
      marks[found[place]] = 0;
    }
    members.clear();
    members.add(centre);
    marks[centre] = 1;
    rim = 0;
    radius = 0;
  }

  /** -1 if it has not been found. */
  int distance(int node) {
    return marks[node] - 1;
  }

  /** Where the nodes of the last round begin among the {@link #members}. */
  int rim() {
    return rim;
  }

  boolean isComplete() {
    return rim == members.size();
  }

  /** About how many entries the next round goes through. */
  long nextCost() {
    long cost = 0;
    for (int place = rim; place < members.size(); place++) {
      cost += 4 + steppers[0].adjacency.degree(members.getInt(place));
    }
    return cost;
  }

  void grow(@Nullable Taken taken) {
    int end = members.size();
    radius++;
    for (int place = rim; place < end; place++) {
      nodes[0] = members.getInt(place);
      extend(0, taken);
    }
    rim = end;
  }

  /** Whether the way that it found to the node takes none of these. It needs rounds of one hop. */
  boolean avoids(int node, Taken taken) {
    for (; distance(node) > 0; node = parents[node]) {
      meter.tick(1);
      if (taken.has(arrivals[node])) {
        return false;
      }
    }
    return true;
  }

  private void extend(int hop, @Nullable Taken taken) {
    Stepper stepper = steppers[hop];
    stepper.open(nodes, relationships, hop);
    int[] targets = stepper.adjacency.targets;
    boolean isLast = hop == steppers.length - 1;
    for (int entry = stepper.from, to = stepper.to; entry < to; entry++) {
      int target = targets[entry];
      if ((isLast && marks[target] != 0)
          || (taken != null && taken.has(stepper.adjacency.relationships[entry]))
          || !stepper.accepts(entry, nodes, relationships, hop)) {
        continue;
      }
      if (!isLast) {
        nodes[hop + 1] = target;
        relationships[hop] = stepper.adjacency.relationships[entry];
        extend(hop + 1, taken);
        continue;
      }
      marks[target] = radius + 1;
      members.add(target);
      if (parents.length > 0) {
        parents[target] = nodes[0];
        arrivals[target] = stepper.adjacency.relationships[entry];
      }
    }
  }
}
