package org.dge.internal.query.join;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Adjacency;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/**
 * What one call has measured of the data, and the lists that it has narrowed. Estimates come from
 * samples of the nodes that a walk really reaches, since hubs are reached most.
 */
public final class Statistics {
  /** A condition on one element alone is written on these, so that equal ones are found. */
  static final Symbol NODE = new Symbol("node", Symbol.Kind.NODE, false);

  static final Symbol RELATIONSHIP = new Symbol("relationship", Symbol.Kind.RELATIONSHIP, false);

  private static final int FEW_NODES = 4096;

  private final Dataset data;
  private final Map<List<Object>, Candidates> candidates = new HashMap<>();
  private final Map<List<Object>, Arrival> arrivals = new HashMap<>();
  private final Map<List<Object>, Adjacency> narrowed = new HashMap<>();
  private final Map<List<Object>, Alongside> alongside = new HashMap<>();

  /**
   * What a hop comes to.
   *
   * @param share the part of its entries that pass the own conditions of their relationship
   * @param nodeShare the same for the node that they lead to
   * @param sample some of those nodes
   * @param parallel how many entries an entry's two nodes have between them
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Arrival(double share, double nodeShare, int[] sample, double parallel) {}

  /**
   * What a hop finds between two nodes that another has joined, which is far from chance.
   *
   * @param fan its entries between them
   * @param sources some of the nodes that it then leaves, each as often as it does
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Alongside(double fan, int[] sources, int[] targets) {}

  public Statistics(Dataset data) {
    this.data = data;
  }

  static int[] draw(int[] population) {
    int[] sample = Adjacency.spread(population.length);
    for (int place = 0; place < sample.length; place++) {
      sample[place] = population[sample[place]];
    }
    return sample;
  }

  static double fanOut(Adjacency adjacency, int[] sample) {
    long entries = 0;
    for (int node : sample) {
      entries += adjacency.degree(node);
    }
    return mean(entries, sample.length);
  }

  /** The sample again, with each node as often as it has entries. */
  static int[] byDegree(Adjacency adjacency, int[] sample) {
    return weighted(sample, Arrays.stream(sample).map(adjacency::degree).toArray());
  }

  private static double mean(int[] counts) {
    return mean(Arrays.stream(counts).asLongStream().sum(), counts.length);
  }

  /** Never zero, since a sample cannot show that there is nothing. */
  private static double mean(long sum, int count) {
    return ((double) sum + 0.25) / Math.max(1, count);
  }

  private static int[] weighted(int[] sample, int[] weights) {
    double stride = mean(weights);
    int[] weighted = sample.clone();
    long entries = 0;
    for (int place = 0, filled = 0; place < sample.length; place++) {
      entries += weights[place];
      for (; filled < weighted.length && (filled + 0.5) * stride < (double) entries; filled++) {
        weighted[filled] = sample[place];
      }
    }
    return weighted;
  }

  /** Each of the {@code hops} leaves the node. */
  Candidates candidates(LabelExpr labels, List<Expr> tests, List<Link.Hop> hops, Compiler scope) {
    int[] population = data.labelled(labels);
    for (Link.Hop hop : hops) {
      int[] sources = data.adjacency(hop).sources;
      population = sources.length < population.length ? sources : population;
    }
    int[] smallest = population;
    return candidates.computeIfAbsent(
        List.of(population, labels, tests, constants(tests, scope)),
        unused -> new Candidates(smallest, labels, tests, scope));
  }

  Arrival arrival(Link.Hop hop, List<Expr> tests, Candidates target, Compiler scope) {
    return arrivals.computeIfAbsent(
        List.of(hop, tests, constants(tests, scope), target),
        unused -> measure(hop, tests, target, scope));
  }

  /** Both lists leave the same node. If they {@code differ}, no relationship serves twice. */
  Alongside alongside(Adjacency joined, Adjacency hop, boolean differ) {
    return alongside.computeIfAbsent(
        List.of(joined, hop, differ), unused -> measureAlongside(joined, hop, differ));
  }

  private static Alongside measureAlongside(Adjacency joined, Adjacency hop, boolean differ) {
    int[] sources = Arrays.stream(joined.sample).map(joined::sourceOf).toArray();
    int[] found = new int[sources.length];
    for (int place = 0; place < found.length; place++) {
      int end = hop.offsets[sources[place] + 1];
      int from = hop.seekTarget(hop.offsets[sources[place]], end, joined.sampleTargets[place]);
      int to = hop.seekTarget(from, end, joined.sampleTargets[place] + 1);
      int own = joined.relationships[joined.sample[place]];
      // One more among many changes nothing.
      boolean isTaken = differ && to - from == 1 && hop.relationships[from] == own;
      found[place] = isTaken ? 0 : to - from;
    }
    return new Alongside(
        mean(found), weighted(sources, found), weighted(joined.sampleTargets, found));
  }

  /** The entries that pass the tests, and lead to a candidate if there is a {@code target}. */
  Adjacency narrow(
      Adjacency adjacency,
      List<Expr> tests,
      @Nullable Candidates target,
      Compiler scope,
      Choices choices) {
    return narrowed.computeIfAbsent(
        Arrays.asList(adjacency, tests, constants(tests, scope), target),
        unused ->
            Narrowing.of(adjacency, tests, target == null ? null : target.marks(), scope, choices));
  }

  /** A subquery that has been copied can have other constants for the same symbols. */
  private static List<Code> constants(List<Expr> tests, Compiler scope) {
    return Exprs.reads(tests).stream()
        .filter(symbol -> !symbol.equals(NODE) && !symbol.equals(RELATIONSHIP))
        .map(scope::code)
        .toList();
  }

  private Arrival measure(Link.Hop hop, List<Expr> tests, Candidates target, Compiler scope) {
    Adjacency adjacency = data.adjacency(hop);
    Compiler compiler = scope.fork();
    Cell cell = compiler.declare(RELATIONSHIP, Type.RELATIONSHIP);
    LongSupplier test = compiler.test(Exprs.and(tests));
    int passed = 0;
    IntArrayList reached = new IntArrayList();
    for (int entry : adjacency.sample) {
      cell.bits = adjacency.relationships[entry];
      try {
        passed += test.getAsLong() == 1 ? 1 : 0;
      } catch (Doubt failure) {
        passed++;
      }
      if (target.mayAccept(adjacency.targets[entry])) {
        reached.add(adjacency.targets[entry]);
      }
    }
    double drawn = adjacency.sample.length + 0.25;
    int[] few = target.known();
    return new Arrival(
        (passed + 0.25) / drawn,
        few != null && few.length <= FEW_NODES
            ? Math.min(
                1,
                fanOut(data.adjacency(hop.reversed()), few)
                    * few.length
                    / Math.max(1, adjacency.size()))
            : (reached.size() + 0.25) / drawn,
        reached.size() < 8 ? target.sample : reached.toIntArray(),
        adjacency.parallel);
  }
}
