package org.dge.internal.query.join;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/**
 * A pattern whose matches are counted with a sign and a weight.
 *
 * @param merged for each symbol that has been made one with another, that other
 * @param weight what each match counts for, or null for one
 */
record Term(
    List<Symbol> nodes,
    List<Link> links,
    Set<Expr> conditions,
    Map<Symbol, Symbol> merged,
    @Nullable Expr weight) {
  Symbol resolve(Symbol symbol) {
    return merged.getOrDefault(symbol, symbol);
  }

  Term weighing(Expr value) {
    return new Term(nodes, links, conditions, merged, renamed(value, merged));
  }

  Term without(Expr condition) {
    Set<Expr> others = new LinkedHashSet<>(conditions);
    others.remove(condition);
    return new Term(nodes, links, others, merged, weight);
  }

  Term with(Expr condition) {
    Set<Expr> more = new LinkedHashSet<>(conditions);
    more.addAll(Exprs.conjuncts(condition));
    return new Term(nodes, links, more, merged, weight);
  }

  Term with(Link link) {
    return new Term(
        nodes, Stream.concat(links.stream(), Stream.of(link)).toList(), conditions, merged, weight);
  }

  @Nullable Link link(@Nullable Symbol symbol) {
    return links.stream().filter(link -> link.symbol().equals(symbol)).findAny().orElse(null);
  }

  /** The same with {@code kept} wherever {@code gone} stood. Neither may be a link any more. */
  Term replacing(Symbol gone, Symbol kept, List<Link> newLinks) {
    Map<Symbol, Symbol> one = Map.of(gone, kept);
    Map<Symbol, Symbol> all = new HashMap<>(one);
    merged.forEach((symbol, other) -> all.put(symbol, one.getOrDefault(other, other)));
    Set<Expr> tests = new LinkedHashSet<>();
    conditions.forEach(condition -> tests.add(renamed(condition, one)));
    return new Term(
        nodes.stream().filter(node -> !node.equals(gone)).toList(),
        newLinks.stream()
            .map(
                link ->
                    link.between(
                        one.getOrDefault(link.from(), link.from()),
                        one.getOrDefault(link.to(), link.to())))
            .toList(),
        tests,
        all,
        weight);
  }

  private static Expr renamed(Expr expr, Map<Symbol, Symbol> names) {
    return Exprs.replace(
        expr,
        part ->
            part instanceof Expr.Ref ref && names.containsKey(ref.symbol())
                ? names.get(ref.symbol()).ref()
                : null);
  }
}
