package org.dge.internal.engine.walk;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.dge.internal.column.Column;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Layout;

/**
 * Guesses from small samples how far steps fan out and how much checks leave. They only guide the
 * order.
 */
final class Estimates {
  private static final int SAMPLED_KEYS = 64;
  private static final int SAMPLED_NODES = 96;
  private static final int SAMPLED_ENTRIES = 8;

  private final Graph graph;
  private final Layout layout;
  private final Starts starts;
  private final Binding probe;
  private final Map<Object, Double> known = new HashMap<>();
  private final IdentityHashMap<boolean[], Sample> byKinds = new IdentityHashMap<>();
  private final Map<Integer, Sample> byVertex = new HashMap<>();
  private final Map<Column, double[]> keys = new HashMap<>();

  /** Some of the nodes that a step can arrive at, with the relationships that lead there. */
  static final class Sample {
    private final IntArrayList nodes = new IntArrayList();
    private final IntArrayList relationships = new IntArrayList();
    private double whole;

    /** The number of all that it is a sample of. */
    double whole() {
      return whole;
    }
  }

  Estimates(WalkPattern pattern, Starts starts, Meter meter) {
    this.graph = pattern.graph();
    this.layout = pattern.layout();
    this.starts = starts;
    this.probe = layout.newBinding(meter);
  }

  Sample atStart(int vertex) {
    return byVertex.computeIfAbsent(
        vertex,
        unused -> {
          Sample sample = new Sample();
          long size = starts.size(vertex);
          for (long i = 0, count = Math.min(size, SAMPLED_NODES); i < count; i++) {
            sample.nodes.add(starts.node(vertex, i * size / count));
          }
          sample.whole = (double) size;
          return sample;
        });
  }

  Sample across(boolean[] kinds) {
    return byKinds.computeIfAbsent(
        kinds,
        unused -> {
          Sample sample = new Sample();
          long[] entries = graph.sampleEntries();
          for (long drawn : entries) {
            Page page = graph.page((int) (drawn >>> Integer.SIZE));
            if (kinds[page.kind((int) drawn)]) {
              sample.nodes.add(page.neighbour((int) drawn));
              sample.relationships.add(page.relationship((int) drawn));
            }
          }
          sample.whole =
              2.0
                  * (double) graph.traits().relationships()
                  * (sample.nodes.size() + 0.5)
                  / (entries.length + 0.5);
          return sample;
        });
  }

  /** The mean number of entries of these kinds at such nodes. */
  double fanOut(Sample from, boolean[] kinds) {
    return remembered(
        List.of(from, across(kinds)),
        () -> {
          int count = Math.min(from.nodes.size(), SAMPLED_NODES);
          double sum = 0;
          for (int i = 0; i < count; i++) {
            sum += entriesOf(from.nodes.getInt(i * from.nodes.size() / count), kinds);
          }
          // A small sample of many nodes misses the few that have any.
          return Math.max(
              sum / Math.max(1, count),
              Math.min(1, across(kinds).whole / Math.max(1, graph.nodeRange())));
        });
  }

  double share(Check check, Sample sample) {
    double guess = check.guess();
    return !Double.isNaN(guess)
        ? guess
        : remembered(
            List.of(check, sample),
            () -> {
              Element element = check.elements().get(0);
              IntArrayList numbers = element.isNode() ? sample.nodes : sample.relationships;
              int passed = 0;
              for (int i = 0; i < numbers.size(); i++) {
                probe.slots(element.isNode())[layout.slot(element)] = numbers.getInt(i);
                passed += check.wouldHold(probe) ? 1 : 0;
              }
              probe.meter.tick(16 * numbers.size());
              return (passed + 0.25) / (numbers.size() + 0.25);
            });
  }

  double[] keys(Column column) {
    return keys.computeIfAbsent(
        column,
        unused ->
            IntStream.range(0, column.size() == 0 ? 0 : SAMPLED_KEYS)
                .mapToDouble(
                    i -> column.key(Math.floorMod(HashCommon.murmurHash3(i), column.size())))
                .filter(Double::isFinite)
                .toArray());
  }

  double remembered(Object subject, DoubleSupplier estimate) {
    Double value = known.get(subject);
    if (value == null) {
      value = estimate.getAsDouble();
      known.put(subject, value);
    }
    return value;
  }

  private double entriesOf(int node, boolean[] kinds) {
    Page page = graph.page(node);
    int degree = graph.degree(node);
    int count = Math.min(degree, SAMPLED_ENTRIES);
    int fitting = 0;
    for (int i = 0; i < count; i++) {
      fitting += kinds[page.kind(page.start(node) + (int) ((long) i * degree / count))] ? 1 : 0;
    }
    return count == 0 ? 0 : (double) degree * fitting / count;
  }
}
