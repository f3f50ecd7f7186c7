package org.dge.internal.query.rewrite;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.dge.internal.control.DgeException;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;

/** Makes all nodes of some patterns differ, by conditions like any others. */
public final class DifferentNodes {
  /** The ways through such trails are listed, and can be exponentially many. */
  private static final int MOST_EMPTY_TRAILS = 10;

  private DifferentNodes() {}

  /** The pipeline, whose first {@code count} operators are patterns that are not optional. */
  public static List<Operator> among(List<Operator> operators, int count) {
    List<Operator> changed = new ArrayList<>(operators);
    List<Symbol> nodes = new ArrayList<>();
    List<Link> links = new ArrayList<>();
    for (int place = 0; place < count; place++) {
      Operator.Match match = (Operator.Match) operators.get(place);
      List<Link> simple =
          match.links().stream()
              .map(
                  link ->
                      new Link(
                          link.symbol(),
                          link.from(),
                          link.to(),
                          link.hops(),
                          link.min(),
                          link.max(),
                          link.isTrail()))
              .toList();
      match.nodes().stream().filter(node -> !nodes.contains(node)).forEach(nodes::add);
      links.addAll(simple);
      List<Expr> conditions = new ArrayList<>(match.conditions());
      conditions.addAll(place == count - 1 ? conditions(nodes, links) : List.of());
      changed.set(
          place, new Operator.Match(match.nodes(), match.taken(), simple, conditions, null));
    }
    return changed;
  }

  private static List<Expr> conditions(List<Symbol> nodes, List<Link> links) {
    if (links.stream().filter(link -> link.min() == 0).count() > MOST_EMPTY_TRAILS) {
      throw new DgeException(
          "With `differentNodes`, at most " + MOST_EMPTY_TRAILS + " paths may have no length.");
    }
    List<Expr> conditions = new ArrayList<>();
    for (int later = 0; later < nodes.size(); later++) {
      for (Symbol earlier : nodes.subList(0, later)) {
        List<Expr> ways =
            new ArrayList<>(List.of(Fn.UNEQUAL.of(earlier.ref(), nodes.get(later).ref())));
        addEmptyWays(earlier, nodes.get(later), links, List.of(), ways);
        conditions.add(ways.size() == 1 ? ways.get(0) : Fn.OR.of(ways));
      }
    }
    List<Symbol> others = new ArrayList<>(nodes);
    for (Link trail : links.stream().filter(Link::isTrail).toList()) {
      others.forEach(other -> conditions.add(Fn.AVOIDS.of(trail.symbol().ref(), other.ref())));
      others.add(trail.symbol());
    }
    return conditions;
  }

  /** Two nodes are one if only trails of no length lie between them. */
  private static void addEmptyWays(
      Symbol from, Symbol to, List<Link> links, List<Expr> way, List<Expr> ways) {
    if (from.equals(to)) {
      ways.add(Exprs.and(way));
      return;
    }
    for (Link link : links) {
      if (link.min() == 0 && (link.from().equals(from) || link.to().equals(from))) {
        addEmptyWays(
            link.end(!link.from().equals(from)),
            to,
            links.stream().filter(other -> !other.equals(link)).toList(),
            Stream.concat(
                    way.stream(),
                    Stream.of(Fn.EQUAL.of(Fn.HOPS.of(link.symbol().ref()), Expr.integer(0))))
                .toList(),
            ways);
      }
    }
  }
}
