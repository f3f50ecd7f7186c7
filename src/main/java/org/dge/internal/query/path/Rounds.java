package org.dge.internal.query.path;

import java.util.List;
import java.util.stream.Stream;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Symbol;

/** Symbols for the nodes and relationships of three of a trail's rounds, which rules read. */
public record Rounds(Round first, Round earlier, Round later) {
  /** One round's elements, in the order of the text. */
  public record Round(List<Symbol> nodes, List<Symbol> relationships) {
    static Round of(String name, int hops) {
      return new Round(
          symbols(name, Symbol.Kind.NODE, hops + 1), symbols(name, Symbol.Kind.RELATIONSHIP, hops));
    }

    Expr element(Expr.Members list) {
      return (list.ofNodes() ? nodes : relationships).get(list.offset()).ref();
    }

    private static List<Symbol> symbols(String name, Symbol.Kind kind, int count) {
      return Stream.generate(() -> new Symbol(name, kind, false)).limit(count).toList();
    }
  }

  Rounds(Link link) {
    this(
        Round.of(link.symbol() + "[0]", link.hops().size()),
        Round.of(link.symbol() + "[i - 1]", link.hops().size()),
        Round.of(link.symbol() + "[i]", link.hops().size()));
  }

  void declareIn(Compiler compiler) {
    for (Round round : List.of(first, earlier, later)) {
      round.nodes.forEach(node -> compiler.declare(node, Type.NODE));
      round.relationships.forEach(link -> compiler.declare(link, Type.RELATIONSHIP));
    }
  }
}
