package org.dge.internal.engine.algebra;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.engine.algebra.Formula.Product;
import org.jspecify.annotations.Nullable;

/**
 * A small connected graph with weights. Its value is the sum, over all mappings of its vertices to
 * nodes that keep its links, of the product of the weights. Vertices may share a node.
 */
final class Term {
  private final Formula[] nodes;
  private final @Nullable Formula[] links;

  Term(int size) {
    this(new Formula[size], new Formula[size * size]);
    Arrays.fill(nodes, Product.ONE);
  }

  private Term(Formula[] nodes, @Nullable Formula[] links) {
    this.nodes = nodes;
    this.links = links;
  }

  int size() {
    return nodes.length;
  }

  Formula node(int vertex) {
    return nodes[vertex];
  }

  Formula link(int from, int to) {
    return requireNonNull(links[from * size() + to]);
  }

  boolean isLinked(int from, int to) {
    return links[from * size() + to] != null;
  }

  int[] neighbours(int vertex) {
    return IntStream.range(0, size()).filter(other -> isLinked(vertex, other)).toArray();
  }

  int degree(int vertex) {
    return neighbours(vertex).length;
  }

  boolean isClique() {
    return IntStream.range(0, size()).allMatch(vertex -> degree(vertex) == size() - 1);
  }

  boolean hasNoWeights() {
    return Stream.concat(Arrays.stream(nodes), Arrays.stream(links))
        .allMatch(weight -> weight == null || weight.equals(Product.ONE));
  }

  boolean isZero() {
    return Stream.concat(Arrays.stream(nodes), Arrays.stream(links))
        .anyMatch(weight -> weight != null && weight.isZero());
  }

  Term copy() {
    return new Term(nodes.clone(), links.clone());
  }

  /** Only for a term that nobody else has yet, like {@link #weighLink}. */
  void weighNode(int vertex, Formula weight) {
    nodes[vertex] = nodes[vertex].times(weight);
  }

  /** Adds the link if it is missing. */
  void weighLink(int from, int to, Formula weight) {
    Formula product = isLinked(from, to) ? link(from, to).times(weight) : weight;
    links[from * size() + to] = product;
    links[to * size() + from] = product.reverse();
  }

  /**
   * The term with each vertex at its image, or left out for -1. Vertices with one image must not be
   * linked.
   */
  Term mapped(int[] image) {
    Term term = new Term(Arrays.stream(image).max().orElse(-1) + 1);
    for (int vertex = 0; vertex < size(); vertex++) {
      if (image[vertex] >= 0) {
        term.weighNode(image[vertex], nodes[vertex]);
        for (int other = 0; other < vertex; other++) {
          if (image[other] >= 0 && isLinked(vertex, other)) {
            term.weighLink(image[vertex], image[other], link(vertex, other));
          }
        }
      }
    }
    return term;
  }

  /**
   * The term with {@code first} merged into vertex 0, followed by those of the others that are
   * {@code kept}.
   */
  Term rootedAt(IntPredicate first, IntPredicate kept) {
    int[] image = new int[size()];
    for (int vertex = 0, next = 1; vertex < size(); vertex++) {
      image[vertex] = first.test(vertex) ? 0 : kept.test(vertex) ? next++ : -1;
    }
    return mapped(image);
  }

  Term rootedAt(int root) {
    return rootedAt(vertex -> vertex == root, vertex -> true);
  }

  /** The term with just these vertices, in the same order. */
  Term keeping(IntPredicate kept) {
    int[] image = new int[size()];
    for (int vertex = 0, next = 0; vertex < size(); vertex++) {
      image[vertex] = kept.test(vertex) ? next++ : -1;
    }
    return mapped(image);
  }

  /** The vertices that {@code start} leads to without passing {@code barred}. */
  BitSet component(int start, int barred) {
    BitSet reached = new BitSet();
    reached.set(start);
    for (IntArrayList open = IntArrayList.of(start); !open.isEmpty(); ) {
      for (int next : neighbours(open.popInt())) {
        if (next != barred && !reached.get(next)) {
          reached.set(next);
          open.add(next);
        }
      }
    }
    return reached;
  }

  /** A renumbering that nearly all isomorphic terms share. A root stays at 0. */
  Term normalised(boolean rooted) {
    long[] colours = new long[size()];
    Arrays.setAll(colours, vertex -> nodes[vertex].hashCode());
    int[] image = new int[size()];
    Arrays.fill(image, -1);
    for (int place = 0; place < size(); place++) {
      colours = refine(place == 0 ? refine(colours) : colours);
      int best = -1;
      for (int vertex = 0; vertex < size(); vertex++) {
        best = image[vertex] < 0 && (best < 0 || colours[vertex] < colours[best]) ? vertex : best;
      }
      best = rooted && place == 0 ? 0 : best;
      image[best] = place;
      colours[best] = place + 1L;
    }
    return mapped(image);
  }

  private long[] refine(long[] colours) {
    long[] next = new long[size()];
    for (int vertex = 0; vertex < size(); vertex++) {
      long sum = HashCommon.mix(colours[vertex]);
      for (int other = 0; other < size(); other++) {
        sum +=
            isLinked(vertex, other)
                ? HashCommon.murmurHash3(31 * colours[other] + link(vertex, other).hashCode() + 7)
                : 0;
      }
      next[vertex] = HashCommon.murmurHash3(sum);
    }
    return next;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Term term
        && Arrays.equals(nodes, term.nodes)
        && Arrays.equals(links, term.links);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(nodes) + Arrays.hashCode(links);
  }
}
