package org.dge.internal.engine.algebra;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.control.Meter;

/**
 * Writes a count of matches as a signed sum of {@link Term}s (after Curticapean, Dell and Marx,
 * "Homomorphisms Are a Good Basis for Counting Small Subgraphs", STOC 2017).
 */
final class Basis {
  private static final int STEPS_PER_TERM = 2048;

  private final boolean rooted;
  private final Meter meter;
  private final Map<Term, Map<Term, Long>> quotients = new HashMap<>();

  Basis(boolean rooted, Meter meter) {
    this.rooted = rooted;
    this.meter = meter;
  }

  /**
   * The mappings to different nodes, for a signed sum of patterns. {@code forbidden} has weights
   * that add up to one on the links that vertices without a link may not have.
   */
  Map<Term, Long> expand(Map<Term, Long> patterns, List<Formula> forbidden) {
    if (patterns.keySet().stream().allMatch(Term::isClique)) {
      return patterns;
    }
    Map<Term, Long> completions = new LinkedHashMap<>();
    patterns.forEach(
        (pattern, sign) ->
            AbsentLink.expand(
                pattern,
                sign,
                absentFrom(pattern, forbidden),
                (term, factor) -> add(term, factor, completions)));
    Map<Term, Long> sum = new LinkedHashMap<>();
    completions.forEach(
        (term, times) ->
            quotients
                .computeIfAbsent(term, this::quotients)
                .forEach((quotient, factor) -> sum.merge(quotient, times * factor, Long::sum)));
    sum.values().removeIf(factor -> factor == 0);
    return sum;
  }

  private static List<AbsentLink> absentFrom(Term term, List<Formula> forbidden) {
    List<AbsentLink> absent = new ArrayList<>();
    for (int one = 0; one < term.size(); one++) {
      for (int other = one + 1; other < term.size(); other++) {
        if (!term.isLinked(one, other)) {
          absent.add(new AbsentLink(one, other, forbidden));
        }
      }
    }
    return absent;
  }

  private Map<Term, Long> quotients(Term term) {
    Map<Term, Long> sum = new LinkedHashMap<>();
    partition(term, new int[term.size()], 0, 0, 1, sum);
    return sum;
  }

  /**
   * Möbius inversion over the ways in which vertices can share nodes. No node is linked to itself.
   */
  private void partition(
      Term term, int[] blockOf, int vertex, int blocks, long factor, Map<Term, Long> sum) {
    if (vertex == term.size()) {
      add(term.mapped(blockOf), factor, sum);
      return;
    }
    for (int block = 0; block <= blocks; block++) {
      int members = 0;
      boolean fits = true;
      for (int other = 0; other < vertex; other++) {
        if (blockOf[other] == block) {
          members++;
          fits &=
              !term.isLinked(vertex, other) && !term.node(vertex).times(term.node(other)).isZero();
        }
      }
      blockOf[vertex] = block;
      if (fits) {
        partition(
            term,
            blockOf,
            vertex + 1,
            Math.max(blocks, block + 1),
            members == 0 ? factor : -members * factor,
            sum);
      }
    }
  }

  private void add(Term term, long factor, Map<Term, Long> sum) {
    meter.tick(STEPS_PER_TERM);
    if (!term.isZero()) {
      sum.merge(term.normalised(rooted), factor, Long::sum);
    }
  }
}
