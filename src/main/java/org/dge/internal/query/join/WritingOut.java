package org.dge.internal.query.join;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.step.Joining;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Symbol;

/** Replaces each short trail of fixed length by its relationships. */
final class WritingOut {
  private static final int MOST_HOPS = 4;
  private static final int MOST_LINKS = 8;

  private WritingOut() {}

  static Term of(Term term, Set<Symbol> live, Choices choices) {
    for (Link link : term.links()) {
      long hops = (long) link.max() * link.hops().size();
      if (link.isTrail()
          && link.min() == link.max()
          && !link.simple()
          && !live.contains(link.symbol())
          && hops >= 1
          && hops <= MOST_HOPS
          && term.links().size() + hops <= MOST_LINKS
          && term.nodes().size() <= 2 * MOST_LINKS
          && term.conditions().stream().allMatch(test -> isSimple(test, link.symbol()))
          && choices.takes(Joining.WRITTEN_OUT, true)) {
        return of(written(term, link, (int) hops), live, choices);
      }
    }
    return term;
  }

  /** Whether it reads the trail only to stay apart from it, or to test each member. */
  private static boolean isSimple(Expr test, Symbol trail) {
    return test.is(Fn.APART)
        || !Exprs.reads(
                test instanceof Expr.Loop loop
                        && loop.kind() == Expr.Loop.Kind.ALL
                        && loop.list() instanceof Expr.Members
                    ? loop.test()
                    : test)
            .contains(trail);
  }

  private static Term written(Term term, Link trail, int hops) {
    List<Symbol> way = new ArrayList<>(List.of(trail.from()));
    List<Symbol> relationships = new ArrayList<>();
    List<Link> links = new ArrayList<>(term.links());
    Set<Expr> conditions = new LinkedHashSet<>();
    links.remove(trail);
    for (int hop = 0; hop < hops; hop++) {
      Symbol own = new Symbol(trail.symbol() + "[" + hop + "]", Symbol.Kind.RELATIONSHIP, false);
      way.add(hop == hops - 1 ? trail.to() : new Symbol(own + ".end", Symbol.Kind.NODE, false));
      links.add(
          new Link(
              own,
              way.get(hop),
              way.get(hop + 1),
              List.of(trail.hops().get(hop % trail.hops().size())),
              1,
              1,
              false));
      relationships.forEach(earlier -> conditions.add(Fn.APART.of(earlier.ref(), own.ref())));
      relationships.add(own);
    }
    for (Expr test : term.conditions()) {
      if (!Exprs.reads(test).contains(trail.symbol())) {
        conditions.add(test);
      } else if (test instanceof Expr.Loop loop && loop.list() instanceof Expr.Members list) {
        for (int place = list.offset(); place < hops + list.offset(); place += list.stride()) {
          Expr member = (list.ofNodes() ? way : relationships).get(place).ref();
          conditions.addAll(
              Exprs.conjuncts(Exprs.substitute(loop.test(), Map.of(loop.item(), member))));
        }
      } else {
        relationships.forEach(
            own -> conditions.add(Exprs.substitute(test, Map.of(trail.symbol(), own.ref()))));
      }
    }
    return new Term(
        Stream.concat(term.nodes().stream(), way.subList(1, hops).stream()).toList(),
        links,
        conditions,
        term.merged(),
        null);
  }
}
