package org.dge.internal.engine.algebra;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;

/** What can be said of a count before it is made: how large it can be, and what it will cost. */
final class Bounds {
  /** A little below 2^64, for the rounding on the way. */
  private static final double LARGEST_EXACT = 1.8e19;

  /** How many times the triangles' cost a step into the neighbourhoods adds. */
  private static final int AROUND_FACTOR = 8;

  private final Links links;
  private final Meter meter;

  /** The walks of two links, and those whose second link leads to a higher node. */
  private double wedges;

  private double risingWedges;

  Bounds(Links links, Meter meter) {
    this.links = links;
    this.meter = meter;
    for (int node = 0; node < links.size; node++) {
      wedges += (double) links.degree(node) * links.degree(node);
      risingWedges += (double) links.degree(node) * (links.offsets[node + 1] - links.higher[node]);
    }
    meter.tick(links.size);
  }

  /**
   * Whether the pattern's mappings surely fit an unsigned long. There are no more than a spanning
   * tree has.
   */
  boolean fitsUnsigned(Term pattern) {
    double most =
        links.size == 0
            ? 0
            : links.entries() * Math.pow(links.degree(links.size - 1), pattern.size() - 2);
    return most < LARGEST_EXACT
        || Arrays.stream(treeMappings(pattern, 0, new BitSet())).sum() < LARGEST_EXACT;
  }

  /** Roughly the steps that the formulas take. */
  double cost(Set<Formula> formulas) {
    Set<Formula> seen = new HashSet<>();
    return formulas.stream().mapToDouble(formula -> cost(formula, seen)).sum();
  }

  private double cost(Formula formula, Set<Formula> seen) {
    if (!seen.add(formula)) {
      return 0;
    }
    Stream<Formula> parts = Stream.of();
    double own = links.entries();
    if (formula instanceof Formula.Product product) {
      parts = product.factors().stream();
    } else if (formula instanceof Formula.Spread spread) {
      parts = Stream.of(spread.link(), spread.neighbour());
    } else if (formula instanceof Formula.Apex apex) {
      parts = Stream.of(apex.fromOwner(), apex.fromNeighbour(), apex.node());
      own += risingWedges;
    } else if (formula instanceof Formula.Cliques) {
      own += risingWedges;
    } else if (formula instanceof Formula.Around around) {
      parts = Stream.of(around.own());
      own += risingWedges + AROUND_FACTOR * cost(around.total().keySet());
    } else if (formula instanceof Formula.Pinned pinned) {
      parts = Stream.concat(Stream.of(pinned.own()), PinnedSum.reads(pinned));
      own += pinned.parts().stream().mapToDouble(core -> cost(core, pinned.lowerOnly())).sum();
    }
    return own + parts.toList().stream().mapToDouble(part -> cost(part, seen)).sum();
  }

  private double cost(Formula.Core core, boolean lowerOnly) {
    int depth =
        core.sides().stream().mapToInt(Bounds::depth).max().orElse(0)
            + Math.min(1, core.sides().size() - 1);
    double walks =
        (lowerOnly ? risingWedges : wedges)
            * Math.pow(2 * risingWedges / Math.max(1, links.entries()), depth - 1);
    return Math.min(walks, (double) depth * links.size * links.entries());
  }

  private static int depth(Formula.Side side) {
    return side.branches().stream().mapToInt(branch -> 1 + depth(branch.child())).max().orElse(0);
  }

  private double[] treeMappings(Term pattern, int vertex, BitSet seen) {
    seen.set(vertex);
    meter.reserve((long) links.size * Double.BYTES);
    double[] mappings = new double[links.size];
    Arrays.fill(mappings, 1);
    for (int child : pattern.neighbours(vertex)) {
      if (!seen.get(child)) {
        double[] below = treeMappings(pattern, child, seen);
        for (int node = 0; node < links.size; node++) {
          double sum = 0;
          for (int entry = links.offsets[node]; entry < links.offsets[node + 1]; entry++) {
            sum += below[links.neighbours[entry]];
          }
          mappings[node] *= sum;
          meter.tick(links.degree(node));
        }
        meter.release((long) links.size * Double.BYTES);
      }
    }
    return mappings;
  }
}
