package org.dge.internal.engine.algebra;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a {@link Formula.Pinned} at one node after another, for one thread. It touches only the
 * nodes within reach.
 */
final class PinnedSum implements IntToLongFunction {
  private final Links links;
  private final boolean lowerOnly;
  private final Map<Formula, long[]> inputs;
  private final Triangles.@Nullable ByEntry apexes;
  private final Meter meter;
  private final Map<Object, Sparse> vectors = new HashMap<>();

  /** What fills the vectors, in order, and what then gives each part's value. */
  private final List<Runnable> steps = new ArrayList<>();

  private final List<LongSupplier> parts = new ArrayList<>();

  private int pinned;

  /** Only nodes below this count. */
  private int limit;

  /** A weight for each node, with a list of those that may not be zero. */
  private final class Sparse {
    final long[] values = meter.longs(links.size);
    final int[] nodes = meter.ints(links.size + 1L);
    final int[] listedFor = meter.ints(links.size);
    int count;

    void add(int node, long value) {
      nodes[count] = node;
      count += listedFor[node] == pinned + 1 ? 0 : 1;
      listedFor[node] = pinned + 1;
      values[node] += value;
    }

    void clear() {
      while (count > 0) {
        values[nodes[--count]] = 0;
      }
    }
  }

  PinnedSum(
      Links links,
      Formula.Pinned formula,
      Map<Formula, long[]> inputs,
      Triangles.@Nullable ByEntry apexes,
      Meter meter) {
    this.links = links;
    this.lowerOnly = formula.lowerOnly();
    this.inputs = inputs;
    this.apexes = apexes;
    this.meter = meter;
    formula.parts().forEach(core -> parts.add(close(core)));
  }

  /** The weights that it needs. */
  static Stream<Formula> reads(Formula.Pinned formula) {
    return formula.parts().stream()
        .flatMap(
            core ->
                Stream.concat(
                    core.links().stream().flatMap(link -> Stream.of(link, link.reverse())),
                    core.sides().stream().flatMap(PinnedSum::reads)));
  }

  private static Stream<Formula> reads(Formula.Side side) {
    return Stream.concat(
        Stream.of(side.own(), side.spoke()).filter(Objects::nonNull),
        side.branches().stream()
            .flatMap(branch -> Stream.concat(Stream.of(branch.link()), reads(branch.child()))));
  }

  @Override
  public long applyAsLong(int node) {
    pinned = node;
    limit = lowerOnly ? node : links.size;
    if (links.offsets[node] == (lowerOnly ? links.higher[node] : links.offsets[node + 1])) {
      return 0;
    }
    for (Runnable step : steps) {
      step.run();
    }
    long product = 1;
    for (LongSupplier part : parts) {
      product *= part.getAsLong();
    }
    return product;
  }

  private LongSupplier close(Formula.Core core) {
    List<Sparse> sides = core.sides().stream().map(this::side).toList();
    Sparse first = sides.get(0);
    if (sides.size() == 1) {
      return () -> sum(first);
    }
    Sparse second = sides.get(1);
    long[] link = inputs.get(core.links().get(0));
    if (sides.size() == 3) {
      long[] fromFirst = inputs.get(core.links().get(1));
      long[] fromSecond = inputs.get(core.links().get(2));
      return () -> triangles(first, second, sides.get(2).values, link, fromFirst, fromSecond);
    }
    long[] back = inputs.get(core.links().get(0).reverse());
    return first.equals(second) && link == back
        ? () -> 2 * upwards(first, link, first)
        : () -> upwards(first, link, second) + upwards(second, back, first);
  }

  private Sparse side(Formula.Side side) {
    Sparse[] factors = side.branches().stream().map(this::branch).toArray(Sparse[]::new);
    long[] own = inputs.get(side.own());
    if (side.spoke() == null && own == null && factors.length == 1) {
      return factors[0];
    }
    long[] spoke = side.spoke() == null ? null : inputs.get(side.spoke());
    return vector(
        side,
        side.spoke() == null
            ? target -> multiply(own, factors, target)
            : target -> besidePinned(own, spoke, factors, target));
  }

  private Sparse branch(Formula.Branch branch) {
    Sparse child = side(branch.child());
    long[] link = inputs.get(branch.link());
    return vector(branch, target -> push(child, link, target));
  }

  private Sparse vector(Object meaning, Consumer<Sparse> fill) {
    return vectors.computeIfAbsent(
        meaning,
        unused -> {
          Sparse vector = new Sparse();
          steps.add(
              () -> {
                vector.clear();
                fill.accept(vector);
              });
          return vector;
        });
  }

  private void besidePinned(
      long @Nullable [] own, long @Nullable [] spoke, Sparse[] factors, Sparse target) {
    int end = lowerOnly ? links.higher[pinned] : links.offsets[pinned + 1];
    for (int entry = links.offsets[pinned]; entry < end; entry++) {
      addProduct(links.neighbours[entry], Evaluator.at(spoke, entry), own, factors, target);
    }
    meter.tick(links.degree(pinned));
  }

  private void multiply(long @Nullable [] own, Sparse[] factors, Sparse target) {
    for (int i = 0; i < factors[0].count; i++) {
      addProduct(factors[0].nodes[i], 1, own, factors, target);
    }
    meter.tick(factors[0].count);
  }

  private static void addProduct(
      int node, long weight, long @Nullable [] own, Sparse[] factors, Sparse target) {
    long product = weight * Evaluator.at(own, node);
    for (Sparse factor : factors) {
      product *= factor.values[node];
    }
    if (product != 0) {
      target.nodes[target.count++] = node;
      target.values[node] = product;
    }
  }

  private void push(Sparse from, long @Nullable [] link, Sparse target) {
    int[] neighbours = links.neighbours;
    for (int i = 0; i < from.count; i++) {
      int node = from.nodes[i];
      long value = from.values[node];
      for (int entry = links.offsets[node], end = links.offsets[node + 1];
          entry < end && neighbours[entry] < limit;
          entry++) {
        target.add(neighbours[entry], value * Evaluator.at(link, entry));
      }
      meter.tick(links.degree(node));
    }
  }

  private static long sum(Sparse vector) {
    long sum = 0;
    for (int i = 0; i < vector.count; i++) {
      sum += vector.values[vector.nodes[i]];
    }
    return sum;
  }

  /** The sum over the links whose end in {@code low} is the lower one. */
  private long upwards(Sparse low, long @Nullable [] link, Sparse high) {
    long total = 0;
    for (int i = 0; i < low.count; i++) {
      int node = low.nodes[i];
      long sum = 0;
      for (int entry = links.higher[node], end = links.offsets[node + 1]; entry < end; entry++) {
        sum += Evaluator.at(link, entry) * high.values[links.neighbours[entry]];
      }
      total += sum * low.values[node];
      meter.tick(1 + links.offsets[node + 1] - links.higher[node]);
    }
    return total;
  }

  private long triangles(
      Sparse first,
      Sparse second,
      long[] third,
      long @Nullable [] link,
      long @Nullable [] fromFirst,
      long @Nullable [] fromSecond) {
    int[] starts = requireNonNull(apexes).starts();
    int[] entries = apexes.entries();
    long total = 0;
    for (int i = 0; i < first.count; i++) {
      int node = first.nodes[i];
      for (int entry = links.offsets[node]; entry < links.offsets[node + 1]; entry++) {
        long pair = second.values[links.neighbours[entry]] * Evaluator.at(link, entry);
        if (pair != 0) {
          int shift = starts[links.reverse[entry]] - starts[entry];
          long sum = 0;
          for (int at = starts[entry]; at < starts[entry + 1]; at++) {
            sum +=
                third[links.neighbours[entries[at]]]
                    * Evaluator.at(fromFirst, entries[at])
                    * (fromSecond == null ? 1 : fromSecond[entries[at + shift]]);
          }
          total += first.values[node] * pair * sum;
          meter.tick(starts[entry + 1] - starts[entry]);
        }
      }
      meter.tick(links.degree(node));
    }
    return total;
  }
}
