package org.dge.internal.engine.walk;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.dge.internal.sets.SparseBitSet;

/** The {@code induced} option on a walker's stack. */
final class InducedCheck {
  private final Graph graph;
  private final boolean[] counted;
  private final WalkStack stack;
  private final SparseBitSet taken;
  private final Binding binding;
  private final Long2ObjectOpenHashMap<List<Step>> crossings = new Long2ObjectOpenHashMap<>();

  InducedCheck(
      Graph graph, boolean[] counted, WalkStack stack, SparseBitSet taken, Binding binding) {
    this.graph = graph;
    this.counted = counted;
    this.stack = stack;
    this.taken = taken;
    this.binding = binding;
  }

  /** False if the frame's new node touches an earlier one that can get no further link. */
  boolean mayHold(int depth) {
    Frame frame = stack.frame(depth);
    int from = from(depth);
    Page page = graph.page(frame.node);
    binding.meter.tick(graph.degree(frame.node));
    for (int entry = page.start(frame.node); entry < page.end(frame.node); entry++) {
      int other = page.neighbour(entry);
      if (counted[page.kind(entry)]
          && other != from
          && other != frame.node
          && taken.contains(other)
          && !isOpen(frame.step, other)) {
        return false;
      }
    }
    return true;
  }

  /** Whether every relationship among the nodes of a complete match fits a step between them. */
  boolean holds(int last) {
    crossings.clear();
    for (int depth = 0; depth <= last; depth++) {
      if (stack.frame(depth).step.kind == Step.Kind.CROSS) {
        crossings
            .computeIfAbsent(
                pair(from(depth), stack.frame(depth).node), unused -> new ArrayList<>(1))
            .add(stack.frame(depth).step);
      }
    }
    for (int depth = 0; depth <= last; depth++) {
      if (stack.frame(depth).took && hasLeftover(stack.frame(depth).node)) {
        return false;
      }
    }
    return true;
  }

  private boolean hasLeftover(int node) {
    Page page = graph.page(node);
    binding.meter.tick(16 + graph.degree(node));
    for (int entry = page.start(node); entry < page.end(node); entry++) {
      int other = page.neighbour(entry);
      char kind = page.kind(entry);
      if (counted[kind]
          && Kinds.isOutgoing(kind)
          && taken.contains(other)
          && !fits(node, other, kind)
          && !fits(other, node, Kinds.reversed(kind))) {
        return true;
      }
    }
    return false;
  }

  private boolean fits(int from, int to, char kind) {
    return crossings.getOrDefault(pair(from, to), List.of()).stream()
        .anyMatch(step -> step.kinds[kind]);
  }

  private boolean isOpen(Step step, int node) {
    return Arrays.stream(step.openVertices).anyMatch(vertex -> binding.nodes[vertex] == node);
  }

  private int from(int depth) {
    int vertex = stack.frame(depth).step.from;
    return vertex == Step.NONE ? stack.frame(depth - 1).node : binding.nodes[vertex];
  }

  private static long pair(int from, int to) {
    return (long) from << Integer.SIZE | to;
  }
}
