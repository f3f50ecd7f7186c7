package org.dge.internal.engine.sets.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.dge.internal.control.Crew;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.query.Arc;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.sets.Bits;
import org.jspecify.annotations.Nullable;

/**
 * The nodes next to one vertex's candidates, as a bit for each node of the graph. On a large graph
 * those bits stay in the processor's cache, where the nodes' labels and entries do not. So marking
 * a neighbour costs a small part of testing it.
 */
final class Reach {
  private static final int BATCH = 64;
  private static final int STEPS_PER_MARK = 2;

  private final Graph graph;
  private final Meter meter;

  /** Each thread has its own. The first gets the marks of all. */
  private final List<long[]> ofThreads = new ArrayList<>(0);

  private long[] marks = {};
  private @Nullable Arc marked;
  private int markedCount;

  /** What is only read to warm the cache goes here, or the compiler would drop it. */
  @SuppressWarnings("UnusedVariable")
  private long sink;

  Reach(Graph graph, Meter meter) {
    this.graph = graph;
    this.meter = meter;
  }

  /** The cost of marking around so many nodes, which have so many entries. */
  static long steps(Graph graph, long nodes, long entries) {
    return 2 * nodes * graph.stepsPerVisit()
        + STEPS_PER_MARK * entries
        + Bits.wordsFor(graph.nodeRange());
  }

  /** The share of all nodes that so many entries are expected to mark. */
  static double share(Graph graph, long entries) {
    return -Math.expm1(-(double) entries / graph.nodeRange());
  }

  /**
   * Marks just the other nodes that the arc's kinds lead to from the first {@code count} of these.
   * They are the candidates of its source, which only ever shrink, so an equal count means the same
   * nodes.
   */
  void mark(Arc arc, int[] nodes, int count) {
    if (marked != null
        && marked.from == arc.from
        && markedCount == count
        && marked.hasKindsOf(arc)) {
      return;
    }
    marked = arc;
    markedCount = count;
    int threads = meter.threadsFor(2 * steps(graph, count, 0));
    while (ofThreads.size() < threads) {
      ofThreads.add(meter.longs(Bits.wordsFor(graph.nodeRange())));
    }
    marks = ofThreads.get(0);
    AtomicInteger next = new AtomicInteger();
    Crew.run(
        threads,
        meter,
        (number, own) -> {
          long[] bits = ofThreads.get(number);
          Arrays.fill(bits, 0);
          own.tick(bits.length);
          for (int from = next.getAndAdd(BATCH); from < count; from = next.getAndAdd(BATCH)) {
            int to = Math.min(count, from + BATCH);
            sink = graph.readAhead(nodes, from, to);
            for (int at = from; at < to; at++) {
              own.tick(markAround(arc, nodes[at], bits));
            }
          }
        });
    for (int number = 1; number < threads && marks.length > 0; number++) {
      Bits.addAll(marks, ofThreads.get(number));
    }
  }

  boolean has(int node) {
    return Bits.has(marks, node);
  }

  /**
   * Copies the marked ones of {@code nodes[from, to)} to {@code kept}, from {@code from} on, and
   * returns where they end.
   */
  int retain(int[] nodes, int from, int to, int[] kept) {
    long[] bits = marks;
    int end = from;
    for (int at = from; at < to; at++) {
      int node = nodes[at];
      kept[end] = node;
      end += (int) (bits[node >>> 6] >>> node) & 1;
    }
    return end;
  }

  void release() {
    meter.release((long) ofThreads.size() * marks.length * Long.BYTES);
  }

  /** Returns the steps that it took. */
  private int markAround(Arc arc, int node, long[] bits) {
    Page page = graph.page(node);
    int start = page.start(node);
    int end = page.end(node);
    if (arc.admitsAll() && !graph.traits().loops()) {
      for (int entry = start; entry < end; entry++) {
        Bits.add(bits, page.neighbour(entry));
      }
    } else {
      for (int entry = start; entry < end; entry++) {
        int neighbour = page.neighbour(entry);
        bits[neighbour >>> 6] |=
            (arc.admits(page.kind(entry)) && neighbour != node ? 1L : 0L) << neighbour;
      }
    }
    return 4 + end - start;
  }
}
