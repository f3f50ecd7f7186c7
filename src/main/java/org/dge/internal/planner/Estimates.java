package org.dge.internal.planner;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dge.internal.column.Column;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Slope;
import org.dge.internal.problem.Starts;

/**
 * Guesses from small samples how far steps fan out and how much checks leave. They only guide the
 * order.
 */
final class Estimates {
  private static final int SAMPLED_KEYS = 64;
  private static final int SAMPLED_NODES = 96;
  private static final int SAMPLED_ENTRIES = 8;

  private final Graph graph;
  private final PlanArguments arguments;
  private final Starts starts;
  private final Binding probe;
  private final Map<Object, Double> known = new HashMap<>();
  private final Map<BitSet, Sample> byKinds = new HashMap<>();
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

  Estimates(PlanArguments arguments, Starts starts, Meter meter) {
    this.graph = arguments.problem().graph();
    this.arguments = arguments;
    this.starts = starts;
    this.probe = arguments.problem().layout().newBinding(meter);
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

  Sample across(BitSet kinds) {
    return byKinds.computeIfAbsent(
        kinds,
        unused -> {
          Sample sample = new Sample();
          Graph.Sample drawn = graph.sample();
          int[] entries = drawn.kinds();
          for (int i = 0; i < entries.length; i++) {
            if (kinds.get(entries[i])) {
              sample.nodes.add(drawn.neighbours()[i]);
              sample.relationships.add(drawn.relationships()[i]);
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
  double fanOut(Sample from, BitSet kinds) {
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

  boolean isShard(Outline.Test test) {
    return arguments.constraints().get(test.constraint()).isShard();
  }

  double share(Outline.Test test, Sample sample) {
    Constraint check = arguments.constraints().get(test.constraint());
    double guess = check.guess();
    return !Double.isNaN(guess)
        ? guess
        : remembered(
            List.of(test.constraint(), sample),
            () -> {
              Element element = test.own().get(0);
              IntArrayList numbers = element.isNode() ? sample.nodes : sample.relationships;
              int passed = 0;
              for (int i = 0; i < numbers.size(); i++) {
                probe.slots(element.isNode())[arguments.problem().layout().slot(element)] =
                    numbers.getInt(i);
                passed += check.wouldHold(probe) ? 1 : 0;
              }
              probe.meter.tick(16 * numbers.size());
              return (passed + 0.25) / (numbers.size() + 0.25);
            });
  }

  /** The share of keys that are in range: by the tightest bound element, and by constants. */
  Shares shares(Implications.Bounds bounds) {
    // Keys are sampled for one bound element at a time, so a side that adds nothing still tells
    // something.
    Map<Optional<Element>, List<Implications.Side>> bySource =
        bounds.all().stream()
            .collect(
                Collectors.groupingBy(
                    side -> Optional.ofNullable(side.other()).map(Outline.Key::element)));
    double[] shares = {1, 1};
    bySource.forEach(
        (element, sides) -> {
          int which = element.isPresent() ? 0 : 1;
          shares[which] =
              Math.min(shares[which], remembered(sides, () -> share(bounds.key().column(), sides)));
        });
    return new Shares(shares[0], shares[1]);
  }

  /** A constant's share is also that of its own test. */
  record Shares(double byElements, double byConstants) {
    double both() {
      return byElements * byConstants;
    }
  }

  private double share(int column, List<Implications.Side> sides) {
    double[] own = keys(column);
    int trials = 4 * own.length;
    boolean[] failed = new boolean[trials];
    for (Implications.Side side : sides) {
      Slope slope = side.implied().slope();
      double[] others = side.other() == null ? new double[] {0} : keys(side.other().column());
      for (int trial = 0; trial < trials && others.length > 0; trial++) {
        double key = own[trial % own.length];
        double other = others[(trial + 1 + 7 * (trial / own.length)) % others.length];
        failed[trial] |= side.upper() ? key > slope.upper(other) : key < slope.lower(other);
      }
    }
    int passed = 0;
    for (boolean fails : failed) {
      passed += fails ? 0 : 1;
    }
    return (passed + 0.5) / (trials + 0.5);
  }

  private double[] keys(int number) {
    Column column = arguments.column(number).column();
    return keys.computeIfAbsent(
        column,
        unused ->
            IntStream.range(0, column.size() == 0 ? 0 : SAMPLED_KEYS)
                .mapToDouble(
                    i -> column.key(Math.floorMod(HashCommon.murmurHash3(i), column.size())))
                .filter(Double::isFinite)
                .toArray());
  }

  private double remembered(Object subject, DoubleSupplier estimate) {
    Double value = known.get(subject);
    if (value == null) {
      value = estimate.getAsDouble();
      known.put(subject, value);
    }
    return value;
  }

  private double entriesOf(int node, BitSet kinds) {
    Page page = graph.page(node);
    int degree = graph.degree(node);
    int count = Math.min(degree, SAMPLED_ENTRIES);
    int fitting = 0;
    for (int i = 0; i < count; i++) {
      fitting += kinds.get(page.kind(page.start(node) + (int) ((long) i * degree / count))) ? 1 : 0;
    }
    return count == 0 ? 0 : (double) degree * fitting / count;
  }
}
