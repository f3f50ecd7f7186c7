package org.dge.internal.engine.algebra;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.algebra.Formula.Product;
import org.dge.internal.problem.Counts;
import org.jspecify.annotations.Nullable;

/** Computes {@link Formula}s on some {@link Links}, each once. A null array stands for all ones. */
final class Evaluator {
  /** Between totals, it keeps about this many weights for each entry. */
  private static final int KEPT_WEIGHTS = 16;

  private final Links links;
  private final Source source;
  private final int threads;
  private final MemoryScope memory;
  private final Meter meter;
  private final Triangles triangles;
  private final Map<Formula, long[]> known = new HashMap<>();
  private final Map<Formula, Long> totals = new HashMap<>();
  private long held;

  /** Gives the weights that no other weight is needed for. */
  interface Source {
    long[] given(Formula formula, Meter meter);
  }

  Evaluator(Links links, Source source, int threads, Meter outer) {
    this.links = links;
    this.source = source;
    this.threads = threads;
    this.memory = new MemoryScope(outer.guard());
    this.meter = new Meter(memory);
    this.triangles = new Triangles(links, outer);
  }

  static long at(long @Nullable [] weights, int index) {
    return weights == null ? 1 : weights[index];
  }

  long total(Map<Formula, Long> sum) {
    long total = 0;
    for (Map.Entry<Formula, Long> term : sum.entrySet()) {
      total += term.getValue() * totals.computeIfAbsent(term.getKey(), this::total);
    }
    return total;
  }

  /** The sum for each node. */
  long[] atEachNode(Map<Formula, Long> sum, Meter owner) {
    long[] totals = owner.longs(links.size);
    sum.forEach(
        (formula, factor) -> {
          long[] weights = weights(formula);
          for (int node = 0; node < totals.length; node++) {
            totals[node] += factor * at(weights, node);
          }
          meter.tick(totals.length);
          forgetIfFull();
        });
    return totals;
  }

  long @Nullable [] weights(Formula formula) {
    if (formula.equals(Product.ONE)) {
      return null;
    }
    long[] weights = known.get(formula);
    if (weights == null) {
      weights = compute(formula);
      known.put(formula, weights);
      held += weights.length;
    }
    return weights;
  }

  private long total(Formula formula) {
    long[] weights = weights(formula);
    long total = 0;
    for (int node = 0; node < links.size; node++) {
      total =
          formula instanceof Formula.Cliques
              ? Counts.plus(total, at(weights, node))
              : total + at(weights, node);
    }
    meter.tick(links.size);
    forgetIfFull();
    return total;
  }

  private void forgetIfFull() {
    if (held > (long) KEPT_WEIGHTS * links.entries() + links.size) {
      known.clear();
      held = 0;
      memory.settle(0);
    }
  }

  private long[] compute(Formula formula) {
    if (formula instanceof Formula.Product product) {
      return product(product.factors());
    } else if (formula instanceof Formula.Spread spread) {
      return spread(weights(spread.link()), weights(spread.neighbour()));
    } else if (formula instanceof Formula.Apex apex) {
      return triangles.sumOverApexes(
          weights(apex.fromOwner()), weights(apex.fromNeighbour()), weights(apex.node()), meter);
    } else if (formula instanceof Formula.Cliques cliques) {
      return forEachNode(null, own -> new CliqueCounter(links, cliques.size(), own));
    } else if (formula instanceof Formula.Around around) {
      Map<Formula, long[]> inputs = new HashMap<>();
      around
          .inputs()
          .forEach(
              input ->
                  inputs.put(
                      input,
                      requireNonNull(
                          weights(
                              input instanceof Formula.Outer outer
                                  ? outer.weight()
                                  : ((Formula.Spoke) input).link()))));
      return forEachNode(
          weights(around.own()), own -> new Neighbourhood(links, around, inputs, own));
    } else if (formula instanceof Formula.Pinned pinned) {
      Map<Formula, long[]> inputs = new HashMap<>();
      PinnedSum.reads(pinned)
          .filter(input -> !input.equals(Product.ONE))
          .forEach(input -> inputs.put(input, requireNonNull(weights(input))));
      Triangles.ByEntry apexes =
          pinned.parts().stream().anyMatch(core -> core.sides().size() == 3)
              ? triangles.byEntry()
              : null;
      return forEachNode(
          weights(pinned.own()), own -> new PinnedSum(links, pinned, inputs, apexes, own));
    }
    return source.given(formula, meter);
  }

  private long[] forEachNode(long @Nullable [] own, Function<Meter, IntToLongFunction> counters) {
    long[] weights = meter.longs(links.size);
    Sweep.run(
        links.size,
        threads,
        meter,
        worker -> {
          IntToLongFunction counter = counters.apply(worker);
          return node ->
              weights[node] = at(own, node) == 0 ? 0 : at(own, node) * counter.applyAsLong(node);
        });
    return weights;
  }

  private long[] product(List<Formula> factors) {
    long[] first = requireNonNull(weights(factors.get(0)));
    long[] product = meter.longs(first.length);
    System.arraycopy(first, 0, product, 0, first.length);
    for (Formula factor : factors.subList(1, factors.size())) {
      long[] weights = requireNonNull(weights(factor));
      for (int i = 0; i < product.length; i++) {
        product[i] *= weights[i];
      }
      meter.tick(product.length);
    }
    return product;
  }

  private long[] spread(long @Nullable [] link, long @Nullable [] neighbour) {
    long[] sums = meter.longs(links.size);
    for (int node = 0; node < links.size; node++) {
      long sum = 0;
      for (int entry = links.offsets[node]; entry < links.offsets[node + 1]; entry++) {
        sum += at(link, entry) * at(neighbour, links.neighbours[entry]);
      }
      sums[node] = sum;
      meter.tick(1 + links.degree(node));
    }
    return sums;
  }
}
