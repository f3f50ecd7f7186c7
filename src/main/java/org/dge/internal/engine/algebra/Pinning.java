package org.dge.internal.engine.algebra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Arranges the rest of a term, with vertex 0 pinned, as trees that hang from single vertices, links
 * or triangles.
 */
final class Pinning {
  private final Term term;
  private final List<List<Formula.Branch>> branches;

  private Pinning(Term term) {
    this.term = term;
    this.branches =
        Stream.<List<Formula.Branch>>generate(ArrayList::new).limit(term.size()).toList();
  }

  /**
   * Every vertex must have two links at least, or one to vertex 0. Null if a larger ring remains.
   */
  static @Nullable Formula of(Term term, boolean lowerOnly) {
    Pinning pinning = new Pinning(term);
    List<Formula.Core> parts = new ArrayList<>();
    BitSet seen = new BitSet();
    for (int start = 1; start < term.size(); start = seen.nextClearBit(start)) {
      BitSet component = term.component(start, 0);
      seen.or(component);
      Formula.Core core = pinning.peel(component);
      if (core == null) {
        return null;
      }
      parts.add(core);
    }
    return new Formula.Pinned(term.node(0), lowerOnly, parts);
  }

  private Formula.@Nullable Core peel(BitSet left) {
    while (left.cardinality() > 2) {
      int[] leaves = left.stream().filter(vertex -> within(vertex, left).length == 1).toArray();
      if (leaves.length == 0) {
        break;
      }
      for (int leaf : leaves) {
        int parent = within(leaf, left)[0];
        branches.get(parent).add(new Formula.Branch(term.link(leaf, parent), side(leaf)));
        left.clear(leaf);
      }
    }
    // The sides beside the pinned node have the fewest nodes, so they lead.
    List<Integer> core =
        left.stream()
            .boxed()
            .sorted(Comparator.comparing(vertex -> !term.isLinked(0, vertex)))
            .toList();
    if (core.size() > 3 || (core.size() == 3 && !term.isLinked(0, core.get(1)))) {
      return null;
    }
    List<Formula> links = new ArrayList<>();
    for (int first = 0; first < core.size(); first++) {
      for (int second = first + 1; second < core.size(); second++) {
        links.add(term.link(core.get(first), core.get(second)));
      }
    }
    return new Formula.Core(core.stream().map(this::side).toList(), links);
  }

  private int[] within(int vertex, BitSet left) {
    return Arrays.stream(term.neighbours(vertex)).filter(left::get).toArray();
  }

  private Formula.Side side(int vertex) {
    return new Formula.Side(
        term.node(vertex),
        term.isLinked(0, vertex) ? term.link(0, vertex) : null,
        branches.get(vertex).stream().sorted(Comparator.comparingInt(Object::hashCode)).toList());
  }
}
