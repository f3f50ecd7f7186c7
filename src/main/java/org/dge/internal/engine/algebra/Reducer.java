package org.dge.internal.engine.algebra;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dge.internal.engine.algebra.Formula.Product;
import org.dge.internal.problem.Counts;
import org.jspecify.annotations.Nullable;

/**
 * Turns a {@link Term} into {@link Formula}s, by cutting it at vertices and links (after Pinar,
 * Seshadhri and Vishal, "ESCAPE", WWW 2017). What cannot be cut is counted around or from each
 * node. Every method gives null for a term that is too tangled for that.
 */
final class Reducer {
  /** The factorial of a larger size overflows. */
  private static final int LARGEST_CLIQUE = 20;

  private Reducer() {}

  /** Weights of nodes, each with a factor. The sum of them all is the term's value. */
  static @Nullable Map<Formula, Long> total(Term whole) {
    Term term = cut(whole, false);
    if (term == null || term.size() == 1) {
      return term == null ? null : Map.of(term.node(0), 1L);
    }
    if (term.isClique()) {
      return term.hasNoWeights() && term.size() <= LARGEST_CLIQUE
          ? Map.of(new Formula.Cliques(term.size()), Counts.arrangements(term.size(), term.size()))
          : fromLowest(term);
    }
    if (IntStream.range(0, term.size()).allMatch(vertex -> term.degree(vertex) == 2)) {
      return fromHighest(term);
    }
    return IntStream.range(0, term.size())
        .boxed()
        .sorted(Comparator.comparingInt(vertex -> -term.degree(vertex)))
        .map(root -> ofCore(term.rootedAt(root)))
        .filter(Objects::nonNull)
        .findFirst()
        .map(formula -> Map.of(formula, 1L))
        .orElse(null);
  }

  /** For each node, the term's value with vertex 0 there. */
  static @Nullable Formula atRoot(Term whole) {
    Term term = cut(whole, true);
    return term == null ? null : term.size() == 1 ? term.node(0) : ofCore(term);
  }

  private static @Nullable Formula ofCore(Term term) {
    return term.degree(0) == term.size() - 1 ? around(term, false) : Pinning.of(term, false);
  }

  /**
   * Folds into weights all that hangs from one vertex, and every vertex that only closes a
   * triangle.
   */
  private static @Nullable Term cut(Term whole, boolean rooted) {
    Term term = whole;
    for (Term smaller = term; smaller != null; smaller = withoutOneVertex(term, rooted)) {
      term = smaller;
    }
    for (int joint = 0; joint < term.size(); joint++) {
      for (int start : term.neighbours(joint)) {
        BitSet block = term.component(start, joint);
        if (block.cardinality() < term.size() - 1 && !(rooted && block.get(0))) {
          return withoutBlock(term, joint, block, rooted);
        }
      }
    }
    return term;
  }

  private static @Nullable Term withoutBlock(Term term, int joint, BitSet block, boolean rooted) {
    Term bare = new Term(term.size());
    for (int vertex : block.stream().toArray()) {
      bare.weighNode(vertex, term.node(vertex));
      Arrays.stream(term.neighbours(vertex))
          .filter(other -> other == joint || other < vertex)
          .forEach(other -> bare.weighLink(vertex, other, term.link(vertex, other)));
    }
    Formula hanging = atRoot(bare.rootedAt(vertex -> vertex == joint, block::get));
    if (hanging == null) {
      return null;
    }
    Term rest = term.copy();
    rest.weighNode(joint, hanging);
    return cut(rest.keeping(vertex -> !block.get(vertex)), rooted);
  }

  private static @Nullable Term withoutOneVertex(Term term, boolean rooted) {
    for (int degree = 1; degree <= 2; degree++) {
      for (int vertex = term.size() - 1; vertex >= (rooted ? 1 : 0); vertex--) {
        int[] ends = term.neighbours(vertex);
        if (ends.length == degree && (degree == 1 || term.isLinked(ends[0], ends[1]))) {
          return folded(term, vertex, ends);
        }
      }
    }
    return null;
  }

  private static Term folded(Term term, int gone, int[] ends) {
    Term rest = term.copy();
    if (ends.length == 1) {
      rest.weighNode(ends[0], new Formula.Spread(term.link(ends[0], gone), term.node(gone)));
    } else {
      rest.weighLink(
          ends[0],
          ends[1],
          new Formula.Apex(term.link(ends[0], gone), term.link(ends[1], gone), term.node(gone)));
    }
    return rest.keeping(vertex -> vertex != gone);
  }

  /** One vertex of a clique has the lowest node, which has few higher neighbours. */
  private static @Nullable Map<Formula, Long> fromLowest(Term clique) {
    Map<Term, Long> rootings = new LinkedHashMap<>();
    IntStream.range(0, clique.size())
        .forEach(root -> rootings.merge(clique.rootedAt(root).normalised(true), 1L, Long::sum));
    return sum(rootings, term -> around(term, true));
  }

  /**
   * Some vertices of a ring have the highest node, and the rest keep to nodes of lower degree
   * (after Chiba and Nishizeki, 1985).
   */
  private static @Nullable Map<Formula, Long> fromHighest(Term ring) {
    Map<Term, Long> rootings = new LinkedHashMap<>();
    for (int subset = 1; subset < 1 << ring.size(); subset++) {
      BitSet highest = BitSet.valueOf(new long[] {subset});
      if (highest.stream()
          .flatMap(vertex -> Arrays.stream(ring.neighbours(vertex)))
          .noneMatch(highest::get)) {
        rootings.merge(ring.rootedAt(highest::get, vertex -> true).normalised(true), 1L, Long::sum);
      }
    }
    rootings.keySet().removeIf(Term::isZero);
    return sum(rootings, term -> Pinning.of(term, true));
  }

  static @Nullable Map<Formula, Long> sum(
      Map<Term, Long> terms, Function<Term, @Nullable Formula> reduce) {
    Map<Formula, Long> sum = new LinkedHashMap<>();
    for (Map.Entry<Term, Long> term : terms.entrySet()) {
      Formula formula = reduce.apply(term.getKey());
      if (formula == null) {
        return null;
      }
      sum.merge(formula, term.getValue(), Long::sum);
    }
    return sum;
  }

  /** Vertex 0 is linked to all others, so they lie among its node's neighbours. */
  private static @Nullable Formula around(Term term, boolean higherOnly) {
    Set<Formula> inputs = new HashSet<>();
    BinaryOperator<Formula> input =
        (weight, wrapped) -> {
          if (weight.equals(Product.ONE)) {
            return weight;
          }
          inputs.add(wrapped);
          return wrapped;
        };
    Term local = new Term(term.size() - 1);
    for (int vertex = 1; vertex < term.size(); vertex++) {
      local.weighNode(
          vertex - 1, input.apply(term.node(vertex), new Formula.Outer(term.node(vertex), false)));
      local.weighNode(
          vertex - 1, input.apply(term.link(0, vertex), new Formula.Spoke(term.link(0, vertex))));
      for (int other : term.neighbours(vertex)) {
        Formula link =
            other == 0
                ? Product.ONE
                : input.apply(
                    term.link(vertex, other), new Formula.Outer(term.link(vertex, other), true));
        if (other > vertex) {
          local.weighLink(vertex - 1, other - 1, link);
        }
      }
    }
    Map<Formula, Long> total = total(local);
    return total == null ? null : new Formula.Around(term.node(0), higherOnly, inputs, total);
  }
}
