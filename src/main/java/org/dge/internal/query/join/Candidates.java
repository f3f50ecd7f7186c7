package org.dge.internal.query.join;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.jspecify.annotations.Nullable;

/** The nodes that one variable can stand for, by its own conditions. */
final class Candidates {
  /** A sample with fewer hits says little, and so the few nodes are found instead. */
  private static final int ENOUGH_HITS = 6;

  final LabelExpr labels;

  /** Its conditions besides the labels, on {@link Statistics#NODE}. */
  final List<Expr> tests;

  final double size;
  final int[] sample;

  private final int[] population;
  private final boolean[] labelSets;
  private final Graph graph;
  private final Cell cell;
  private final LongSupplier test;
  private final Meter meter;
  private int @Nullable [] nodes;
  private long @Nullable [] marks;

  /** All the nodes are among the {@code population}. */
  Candidates(int[] population, LabelExpr labels, List<Expr> tests, Compiler scope) {
    Compiler compiler = scope.fork();
    this.population = population;
    this.labels = labels;
    this.tests = tests;
    this.labelSets = compiler.data.labelSets(labels);
    this.graph = compiler.data.graph;
    this.cell = compiler.declare(Statistics.NODE, Type.NODE);
    this.test = compiler.test(Exprs.and(tests));
    this.meter = compiler.meter;
    int[] drawn = Statistics.draw(population);
    int[] hits = Arrays.stream(drawn).filter(this::mayAccept).toArray();
    this.size =
        hits.length < ENOUGH_HITS
            ? nodes().length
            : (double) population.length * hits.length / drawn.length;
    this.sample = hits.length < ENOUGH_HITS ? Statistics.draw(nodes()) : hits;
  }

  /** Null unless they have been found already. */
  int @Nullable [] known() {
    return nodes;
  }

  int[] nodes() {
    int[] found = nodes;
    if (found == null) {
      found = new int[population.length];
      int count = 0;
      for (int node : population) {
        meter.tick(2);
        found[count] = node;
        count += accepts(node) ? 1 : 0;
      }
      meter.reserve(count == population.length ? 0 : (long) count * Integer.BYTES);
      found = count == population.length ? population : Arrays.copyOf(found, count);
      nodes = found;
    }
    return found;
  }

  /** A bit for each node of the graph. */
  long[] marks() {
    long[] words = marks;
    if (words == null) {
      words = meter.longs(graph.nodeRange() / Long.SIZE + 1L);
      for (int node : nodes()) {
        words[node >>> 6] |= 1L << node;
      }
      marks = words;
    }
    return words;
  }

  /** For estimates, which no error may end. */
  boolean mayAccept(int node) {
    try {
      return accepts(node);
    } catch (Doubt failure) {
      return true;
    }
  }

  private boolean accepts(int node) {
    cell.bits = node;
    return labelSets[graph.labelSet(node)] && (tests.isEmpty() || test.getAsLong() == 1);
  }
}
