package org.dge.internal.engine.algebra;

import java.util.Arrays;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.algebra.Formula.Product;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;

/**
 * A snapshot as {@link Links}. Loops are gone, and all relationships of a pair are one link, whose
 * state says what they can serve. Each node has a class that says the same of it.
 */
final class LinkGraph implements Evaluator.Source {
  private static final long EVEN_BITS = 0x5555_5555_5555_5555L;

  final Links links;

  /** Each node's number in the snapshot. */
  final int[] original;

  private final byte[] states;
  private final byte[] classes;
  private final Masks stateMasks;
  private final Masks classMasks;

  /** Says what a pair's relationships can serve. */
  interface Classifier {
    /** Zero for nothing. An even bit and the next say the same of the two directions. */
    long mask(Page page, int node, int from, int to);
  }

  /** There are more kinds of node or link than a set of them can hold. */
  static final class TooVaried extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** Numbers the masks that occur. */
  private static final class Masks {
    private final long[] masks = new long[Long.SIZE];
    private int count;

    byte number(long mask) {
      int number = 0;
      while (number < count && masks[number] != mask) {
        number++;
      }
      if (number == Long.SIZE) {
        throw new TooVaried();
      }
      masks[number] = mask;
      count = Math.max(count, number + 1);
      return (byte) number;
    }

    long select(LongPredicate wanted) {
      return IntStream.range(0, count)
          .filter(number -> wanted.test(masks[number]))
          .mapToLong(number -> 1L << number)
          .sum();
    }
  }

  /** Nodes whose mask is zero are left out, and so are those with no link. */
  LinkGraph(Graph graph, long[] nodeMasks, Classifier classifier, Meter meter) {
    this.stateMasks = new Masks();
    this.classMasks = new Masks();
    MemoryScope building = new MemoryScope(meter.guard());
    Meter scratch = new Meter(building);
    int[] degree = scratch.ints(graph.nodeRange());
    int[] ends = scratch.ints(2 * graph.traits().relationships());
    building.reserve(2L * ends.length);
    byte[] endStates = new byte[ends.length];
    int entries = listPairs(graph, nodeMasks, classifier, ends, endStates, meter);
    for (int end = 0; end < entries; end++) {
      degree[ends[end]]++;
    }
    this.original = byDegree(degree, meter);
    int[] offsets = meter.ints(original.length + 1L);
    int[] rank = scratch.ints(graph.nodeRange());
    meter.reserve((long) original.length + entries);
    this.classes = new byte[original.length];
    for (int node = 0; node < original.length; node++) {
      rank[original[node]] = node;
      offsets[node + 1] = offsets[node] + degree[original[node]];
      classes[node] = classMasks.number(nodeMasks[original[node]]);
    }
    // Dealing the ends out by node, and then out again to their partners, sorts each node's
    // entries.
    int[] byNode = scratch.ints(entries);
    int[] next = degree;
    System.arraycopy(offsets, 0, next, 0, original.length);
    for (int end = 0; end < entries; end++) {
      byNode[next[rank[ends[end]]]++] = end;
      meter.tick(2);
    }
    int[] neighbours = meter.ints(entries);
    this.states = new byte[entries];
    System.arraycopy(offsets, 0, next, 0, original.length);
    for (int node = 0; node < original.length; node++) {
      for (int place = offsets[node]; place < offsets[node + 1]; place++) {
        int entry = next[rank[ends[byNode[place] ^ 1]]]++;
        neighbours[entry] = node;
        states[entry] = endStates[byNode[place] ^ 1];
      }
      meter.tick(4 * (offsets[node + 1] - offsets[node]));
    }
    building.settle(0);
    this.links = new Links(offsets, neighbours, meter);
  }

  static long reversed(long mask) {
    return (mask & EVEN_BITS) << 1 | (mask >>> 1 & EVEN_BITS);
  }

  Formula nodesWhere(LongPredicate wanted) {
    long selected = classMasks.select(wanted);
    return Long.bitCount(selected) == classMasks.count
        ? Product.ONE
        : new Formula.OfClasses(selected);
  }

  Formula linksWhere(LongPredicate wanted) {
    long selected = stateMasks.select(wanted);
    return Long.bitCount(selected) == stateMasks.count
        ? Product.ONE
        : new Formula.OfStates(selected, stateMasks.select(mask -> wanted.test(reversed(mask))));
  }

  @Override
  public long[] given(Formula formula, Meter meter) {
    byte[] numbers = formula instanceof Formula.OfStates ? states : classes;
    long selected =
        formula instanceof Formula.OfStates wanted
            ? wanted.states()
            : ((Formula.OfClasses) formula).classes();
    long[] weights = meter.longs(numbers.length);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = selected >>> numbers[i] & 1;
    }
    meter.tick(weights.length);
    return weights;
  }

  /** Writes the two ends of each link side by side, and returns how many ends there are. */
  private int listPairs(
      Graph graph,
      long[] nodeMasks,
      Classifier classifier,
      int[] ends,
      byte[] endStates,
      Meter meter) {
    int count = 0;
    for (int node = 0; node < nodeMasks.length; node++) {
      Page page = graph.page(node);
      int end = page.end(node);
      for (int entry = nodeMasks[node] == 0 ? end : page.seek(page.start(node), end, node + 1), to;
          entry < end;
          entry = to) {
        int other = page.neighbour(entry);
        to = page.skip(entry + 1, end, other);
        long mask = nodeMasks[other] == 0 ? 0 : classifier.mask(page, node, entry, to);
        if (mask != 0) {
          endStates[count] = stateMasks.number(mask);
          ends[count++] = node;
          endStates[count] = stateMasks.number(reversed(mask));
          ends[count++] = other;
        }
        meter.tick(4 + to - entry);
      }
      meter.tick(2);
    }
    return count;
  }

  private static int[] byDegree(int[] degree, Meter meter) {
    int[] starts = meter.ints(Arrays.stream(degree).max().orElse(0) + 2L);
    for (int links : degree) {
      starts[links + 1] += links == 0 ? 0 : 1;
    }
    for (int links = 1; links < starts.length; links++) {
      starts[links] += starts[links - 1];
    }
    int[] nodes = meter.ints(starts[starts.length - 1]);
    for (int node = 0; node < degree.length; node++) {
      if (degree[node] > 0) {
        nodes[starts[degree[node]]++] = node;
      }
    }
    meter.tick(degree.length);
    return nodes;
  }
}
