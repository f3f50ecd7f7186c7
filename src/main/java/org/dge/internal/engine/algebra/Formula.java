package org.dge.internal.engine.algebra;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to compute a weight for every node of some {@link Links}, or for every entry. All arithmetic
 * wraps around, so a sum is exact whenever its true value fits.
 */
sealed interface Formula {

  /** One for the nodes of these classes, and else zero. */
  record OfClasses(long classes) implements Formula {}

  /**
   * One for the entries in these states. {@code reversed} has the same states, seen from the other
   * end.
   */
  record OfStates(long states, long reversed) implements Formula {}

  record Product(List<Formula> factors) implements Formula {
    static final Formula ONE = new Product(List.of());
  }

  /** For a node, the sum over its entries of the entry's weight times the neighbour's. */
  record Spread(Formula link, Formula neighbour) implements Formula {}

  /**
   * For an entry, the sum over the third nodes of its triangles: the links from either end, and the
   * node.
   */
  record Apex(Formula fromOwner, Formula fromNeighbour, Formula node) implements Formula {}

  /**
   * For a node, the cliques of this size in which it is the lowest. It saturates, as {@link Counts}
   * does.
   */
  record Cliques(int size) implements Formula {}

  /**
   * For a node, its own weight times a total on the links among its neighbours.
   *
   * @param inputs every {@link Outer} and {@link Spoke} that the total reads
   */
  record Around(Formula own, boolean higherOnly, Set<Formula> inputs, Map<Formula, Long> total)
      implements Formula {}

  /** Among a node's neighbours, a weight of the graph that they are taken from. */
  record Outer(Formula weight, boolean ofLinks) implements Formula {}

  /** Among a node's neighbours, the weight of the entry that leads to each. */
  record Spoke(Formula link) implements Formula {}

  /**
   * For a node, its own weight times the ways to place the rest of a term with that node pinned.
   */
  record Pinned(Formula own, boolean lowerOnly, List<Core> parts) implements Formula {}

  /** One, two or three vertices that are all linked, and their links in the order 01, 02, 12. */
  record Core(List<Side> sides, List<Formula> links) {}

  /**
   * A vertex of a pinned term, with the trees that hang from it. {@code spoke} leads to it from the
   * pinned node.
   */
  record Side(Formula own, @Nullable Formula spoke, List<Branch> branches) {}

  /** {@code link} leads from the child. */
  record Branch(Formula link, Side child) {}

  default boolean isZero() {
    return (this instanceof OfClasses nodes && nodes.classes == 0)
        || (this instanceof OfStates links && links.states == 0);
  }

  default Formula times(Formula other) {
    if (this instanceof OfClasses a && other instanceof OfClasses b) {
      return new OfClasses(a.classes & b.classes);
    }
    if (this instanceof OfStates a && other instanceof OfStates b) {
      return new OfStates(a.states & b.states, a.reversed & b.reversed);
    }
    if (equals(Product.ONE) || other.equals(Product.ONE)) {
      return equals(Product.ONE) ? other : this;
    }
    // Any order will do, but the same one each time lets equal work be found.
    return new Product(
        Stream.of(this, other)
            .flatMap(
                factor ->
                    factor instanceof Product product
                        ? product.factors.stream()
                        : Stream.of(factor))
            .sorted(Comparator.comparingInt(Object::hashCode))
            .toList());
  }

  /** For a weight of entries, the same seen from their other ends. */
  default Formula reverse() {
    if (this instanceof OfStates links) {
      return new OfStates(links.reversed, links.states);
    }
    if (this instanceof Apex apex) {
      return new Apex(apex.fromNeighbour, apex.fromOwner, apex.node);
    }
    if (this instanceof Outer outer) {
      return new Outer(outer.weight.reverse(), true);
    }
    List<Formula> factors = ((Product) this).factors;
    return factors.isEmpty()
        ? this
        : factors.stream().map(Formula::reverse).reduce(Product.ONE, Formula::times);
  }
}
