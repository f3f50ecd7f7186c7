package org.dge.internal.query.join;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dge.internal.control.Meter;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/**
 * Writes a pattern in which elements must differ as a signed sum of patterns in which they need
 * not. Those can be counted branch by branch.
 */
final class Contraction {
  private static final int MOST_STEPS = 4000;
  private static final int MOST_ELEMENTS = 60;

  private final Set<Symbol> inputs;
  private final Dataset data;
  private final boolean hasLoops;
  private final Meter meter;
  private int steps;

  Contraction(Set<Symbol> inputs, Dataset data, Meter meter) {
    this.data = data;
    this.inputs = inputs;
    this.hasLoops = data.graph.traits().loops();
    this.meter = meter;
  }

  /** Without those demands to differ that its other conditions meet already. */
  Term simplified(Term term) {
    Term simpler = term;
    for (Expr condition : term.conditions()) {
      if (term.links().size() <= 8
          && isDifference(condition, term)
          && contractions(simpler.without(condition), condition).isEmpty()) {
        simpler = simpler.without(condition);
      }
    }
    return simpler;
  }

  /** Each term's coefficient, or null if there would be too many. */
  @Nullable Map<Term, Long> expand(Term term) {
    Map<Term, Long> terms = new LinkedHashMap<>();
    add(term, 1, terms);
    terms.values().removeIf(coefficient -> coefficient == 0);
    return steps > MOST_STEPS ? null : terms;
  }

  /** How many of its conditions it would write out. */
  long differences(Term term) {
    return term.conditions().stream()
        .filter(
            condition ->
                isDifference(condition, term)
                    || absentLink(condition, term) != null
                    || isAlternative(condition, term))
        .count();
  }

  /**
   * The link that the condition forbids between two of the term's nodes, or null. With at most one
   * between any two, the matches that have it can be counted by joining it.
   */
  private @Nullable Link absentLink(Expr condition, Term term) {
    if (!(condition.is(Fn.NOT)
        && condition.operand(0) instanceof Expr.Subquery test
        && test.kind() == Expr.Subquery.Form.EXISTS
        && test.body().size() == 1
        && test.body().get(0) instanceof Operator.Match match
        && match.links().size() == 1
        && match.gives().size() == 1
        && match.conditions().isEmpty())) {
      return null;
    }
    Link link = match.links().get(0);
    Symbol from = test.operand(test.imports().indexOf(link.from())).asSymbol();
    Symbol to = test.operand(test.imports().indexOf(link.to())).asSymbol();
    return from == null
            || to == null
            || link.isTrail()
            || match.nodes().size() > (link.from().equals(link.to()) ? 1 : 2)
            || !term.nodes().containsAll(List.of(from, to))
            || term.link(link.symbol()) != null
            || term.nodes().size() + term.links().size() > MOST_ELEMENTS
            || data.adjacency(link.hops().get(0)).hasParallel
        ? null
        : link.between(from, to);
  }

  /** Whether it is an {@code OR} that ties elements together, which its sides alone do not. */
  private static boolean isAlternative(Expr condition, Term term) {
    return condition.is(Fn.OR)
        && !Exprs.isCostly(condition)
        && Exprs.reads(condition).stream().noneMatch(symbol -> symbol.kind() == Symbol.Kind.TRAIL)
        && condition.operands().stream()
            .allMatch(side -> elements(side, term) < elements(condition, term));
  }

  private static long elements(Expr expr, Term term) {
    return Exprs.reads(expr).stream().filter(symbol -> isElement(symbol.ref(), term)).count();
  }

  private void addSides(Expr alternative, Term free, long sign, Map<Term, Long> terms) {
    List<Expr> sides = alternative.operands();
    Expr rest = sides.size() == 2 ? sides.get(1) : Fn.OR.of(sides.subList(1, sides.size()));
    add(free.with(sides.get(0)), sign, terms);
    add(free.with(rest), sign, terms);
    add(free.with(sides.get(0)).with(rest), -sign, terms);
  }

  private void add(Term term, long sign, Map<Term, Long> terms) {
    meter.tick(256);
    Expr alternative =
        term.conditions().stream()
            .filter(test -> isAlternative(test, term))
            .findFirst()
            .orElse(null);
    if (alternative != null && ++steps <= MOST_STEPS) {
      addSides(alternative, term.without(alternative), sign, terms);
      return;
    }
    Expr difference =
        term.conditions().stream()
            .filter(test -> isDifference(test, term))
            .findFirst()
            .orElse(null);
    Expr absence =
        difference != null
            ? null
            : term.conditions().stream()
                .filter(test -> absentLink(test, term) != null)
                .findFirst()
                .orElse(null);
    if (absence != null && ++steps <= MOST_STEPS) {
      Term free = term.without(absence);
      Term linked = free.with(requireNonNull(absentLink(absence, term)));
      add(free, sign, terms);
      if (mayMatch(linked)) {
        add(linked, -sign, terms);
      }
    } else if (difference == null) {
      terms.merge(term, sign, Long::sum);
    } else if (++steps <= MOST_STEPS) {
      Term free =
          term.without(difference)
              .without(difference.with(List.of(difference.operand(1), difference.operand(0))));
      add(free, sign, terms);
      contractions(free, difference).forEach(contracted -> add(contracted, -sign, terms));
    }
  }

  private static boolean isDifference(Expr condition, Term term) {
    return (condition.is(Fn.APART) || condition.is(Fn.UNEQUAL))
        && !condition.operand(0).equals(condition.operand(1))
        && (condition.operands().stream()
                .allMatch(
                    side -> side instanceof Expr.Ref ref && term.nodes().contains(ref.symbol()))
            || condition.operands().stream()
                .map(side -> term.link(side.asSymbol()))
                .allMatch(link -> link != null && !link.isTrail()));
  }

  /** The patterns, with no match in common, in which the two elements are one. */
  private List<Term> contractions(Term term, Expr difference) {
    Symbol one = requireNonNull(difference.operand(0).asSymbol());
    Symbol other = requireNonNull(difference.operand(1).asSymbol());
    Link first = term.link(one);
    Link second = term.link(other);
    List<Term> terms = new ArrayList<>();
    if (first == null || second == null) {
      terms.add(unite(term, one, other));
    } else {
      boolean inOrder = term.links().indexOf(first) < term.links().indexOf(second);
      unite(term, outwards(inOrder ? first : second), outwards(inOrder ? second : first), terms);
    }
    return terms.stream().filter(this::mayMatch).toList();
  }

  private void unite(Term term, Link kept, Link gone, List<Term> terms) {
    boolean keptPoints = kept.hops().get(0).direction() != Link.Direction.BOTH;
    boolean gonePoints = gone.hops().get(0).direction() != Link.Direction.BOTH;
    Link ends = gonePoints && !keptPoints ? gone : kept;
    Link.Hop hop =
        new Link.Hop(
            LabelExpr.allOf(List.of(kept.hops().get(0).types(), gone.hops().get(0).types())),
            ends.hops().get(0).direction());
    Link both = new Link(kept.symbol(), ends.from(), ends.to(), List.of(hop), 1, 1, false);
    Term one =
        term.replacing(
            gone.symbol(),
            kept.symbol(),
            term.links().stream()
                .filter(link -> !link.symbol().equals(gone.symbol()))
                .map(link -> link.symbol().equals(kept.symbol()) ? both : link)
                .toList());
    terms.add(unite(unite(one, kept.from(), gone.from()), kept.to(), gone.to()));
    if (!keptPoints || !gonePoints) {
      // A loop is the same from either end, and has been counted.
      Term turned = hasLoops ? one.with(Fn.UNEQUAL.of(kept.from().ref(), kept.to().ref())) : one;
      terms.add(unite(unite(turned, kept.from(), gone.to()), kept.to(), gone.from()));
    }
  }

  /** A node from the input stays, and otherwise the earlier. */
  private Term unite(Term term, Symbol node, Symbol otherNode) {
    Symbol one = term.resolve(node);
    Symbol other = term.resolve(otherNode);
    if (one.equals(other)) {
      return term;
    }
    boolean keepsOne =
        inputs.contains(one) == inputs.contains(other)
            ? term.nodes().indexOf(one) < term.nodes().indexOf(other)
            : inputs.contains(one);
    Term united = term.replacing(keepsOne ? other : one, keepsOne ? one : other, term.links());
    return inputs.contains(one) && inputs.contains(other)
        ? united.with(Fn.EQUAL.of(one.ref(), other.ref()))
        : united;
  }

  private static Link outwards(Link link) {
    Link.Hop hop = link.hops().get(0);
    return hop.direction() == Link.Direction.IN
        ? new Link(link.symbol(), link.to(), link.from(), List.of(hop.reversed()), 1, 1, false)
        : link;
  }

  private boolean mayMatch(Term term) {
    return (hasLoops
            || term.links().stream()
                .noneMatch(link -> !link.isTrail() && link.from().equals(link.to())))
        && term.conditions().stream()
            .noneMatch(
                test ->
                    (test.is(Fn.LESS)
                            || test.is(Fn.APART)
                            || (test.is(Fn.UNEQUAL) && isElement(test.operand(0), term)))
                        && test.operand(0).equals(test.operand(1)));
  }

  private static boolean isElement(Expr expr, Term term) {
    return expr instanceof Expr.Ref ref
        && (term.nodes().contains(ref.symbol()) || term.link(ref.symbol()) != null);
  }
}
