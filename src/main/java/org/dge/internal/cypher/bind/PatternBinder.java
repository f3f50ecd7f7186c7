package org.dge.internal.cypher.bind;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.dge.internal.cypher.syntax.Declined;
import org.dge.internal.cypher.syntax.Syntax;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/** Binds the pattern of one {@code MATCH}, with Cypher's meaning: its relationships all differ. */
final class PatternBinder {
  private static final int MOST_ELEMENTS = 60;

  private final Scope before;
  private final boolean optional;
  private final Map<String, Expr> names = new LinkedHashMap<>();
  private final Set<Symbol> nodes = new LinkedHashSet<>();
  private final Set<Symbol> taken = new HashSet<>();
  private final List<Link> links = new ArrayList<>();

  /** A condition may read any name of its clause, so it is bound once they all are. */
  private final List<Function<Scope, List<Expr>>> conditions = new ArrayList<>();

  private int anonymous;

  PatternBinder(Scope before, boolean optional) {
    this.before = before;
    this.optional = optional;
  }

  void addPart(Syntax prefixed) {
    Syntax part = prefixed.get("part");
    if (part.is("NamedPatternPart")) {
      addPath(part.name("variable"), part.get("patternPart").get("element"));
    } else {
      addPath(null, part.get("element"));
    }
  }

  void addPath(@Nullable String name, Syntax element) {
    List<Syntax> pieces = new ArrayList<>();
    flatten(element, pieces);
    List<Expr> path = new ArrayList<>();
    int place = nextLink(pieces, 0);
    Symbol from = node(pieces.subList(0, place));
    path.add(from.ref());
    while (place < pieces.size()) {
      int next = nextLink(pieces, place + 1);
      Symbol to = node(pieces.subList(place + 1, next));
      Syntax piece = pieces.get(place);
      Link link =
          piece.is("QuantifiedPath") ? repeated(piece, from, to) : relationship(piece, from, to);
      links.add(link);
      path.add(link.symbol().ref());
      path.add(to.ref());
      from = to;
      place = next;
    }
    if (name != null) {
      declare(name, new Expr.Path(path, false));
    }
  }

  Operator.Match match(@Nullable Syntax where) {
    if (nodes.size() + links.size() > MOST_ELEMENTS) {
      throw new Declined("a pattern has over " + MOST_ELEMENTS + " nodes and relationships");
    }
    Scope within = before.with(names);
    List<Expr> all = new ArrayList<>();
    conditions.forEach(condition -> all.addAll(condition.apply(within)));
    for (int later = 0; later < links.size(); later++) {
      for (Link earlier : links.subList(0, later)) {
        if (earlier.mayShareWith(links.get(later))) {
          all.add(Fn.APART.of(earlier.symbol().ref(), links.get(later).symbol().ref()));
        }
      }
    }
    if (where != null) {
      all.addAll(Exprs.conjuncts(new ExprBinder(within).bind(where)));
    }
    return new Operator.Match(
        List.copyOf(nodes),
        Set.copyOf(taken),
        List.copyOf(links),
        all,
        optional ? Symbol.value("matched") : null);
  }

  Scope scopeAfter() {
    Map<String, Expr> after = new LinkedHashMap<>(names);
    after.replaceAll(
        (name, meaning) ->
            meaning instanceof Expr.Path path ? new Expr.Path(path.operands(), optional) : meaning);
    return before.with(after);
  }

  private static void flatten(Syntax element, List<Syntax> pieces) {
    switch (element.kind()) {
      case "PathConcatenation" ->
          element.list("factors").forEach(factor -> flatten(factor, pieces));
      case "RelationshipChain" -> {
        flatten(element.get("element"), pieces);
        pieces.add(element.get("relationship"));
        pieces.add(element.get("rightNode"));
      }
      default -> pieces.add(element);
    }
  }

  private static int nextLink(List<Syntax> pieces, int from) {
    while (from < pieces.size() && pieces.get(from).is("NodePattern")) {
      from++;
    }
    return from;
  }

  /** Beside a repeated part, the text may leave a node out. */
  private Symbol node(List<Syntax> written) {
    if (written.size() > 1) {
      throw new Declined("a pattern has two nodes side by side");
    }
    String name = written.isEmpty() ? null : nameOf(written.get(0));
    Expr known = name == null ? null : before.with(names).find(name);
    Symbol node = known == null ? fresh(name, Symbol.Kind.NODE) : known.asSymbol();
    if (node == null) {
      throw new Declined("`" + name + "` stands for a node, and is none");
    }
    if (known == null && name != null) {
      names.put(name, node.ref());
    } else if (known != null && !nodes.contains(node)) {
      taken.add(node);
    }
    nodes.add(node);
    written.forEach(pattern -> conditions.add(scope -> tests(pattern, node.ref(), scope)));
    return node;
  }

  private Link relationship(Syntax pattern, Symbol from, Symbol to) {
    String name = nameOf(pattern);
    List<Link.Hop> hops = List.of(hop(pattern));
    if (!pattern.fields().containsKey("length")) {
      Symbol symbol = fresh(name, Symbol.Kind.RELATIONSHIP);
      declare(name, symbol.ref());
      conditions.add(scope -> tests(pattern, symbol.ref(), scope));
      return new Link(symbol, from, to, hops, 1, 1, false);
    }
    Symbol trail = fresh(name, Symbol.Kind.TRAIL);
    Expr members = new Expr.Members(trail.ref(), false, 0, 1);
    Symbol each = Symbol.value("each");
    declare(name, members);
    conditions.add(
        scope ->
            tests(pattern, each.ref(), scope).stream()
                .map(test -> Expr.Loop.all(each, members, test))
                .toList());
    Syntax range = pattern.find("length");
    return new Link(
        trail,
        from,
        to,
        hops,
        bound(range, "lower", 1),
        bound(range, "upper", Link.UNBOUNDED),
        false);
  }

  /** A name within the part is a list outside it, and its conditions hold for each round. */
  private Link repeated(Syntax part, Symbol from, Symbol to) {
    List<Syntax> pieces = new ArrayList<>();
    flatten(part.get("part").get("element"), pieces);
    int stride = pieces.size() / 2;
    Symbol trail = fresh(null, Symbol.Kind.TRAIL);
    Symbol round = Symbol.value("round");
    List<Link.Hop> hops = new ArrayList<>();
    List<Expr> elements = new ArrayList<>();
    Map<String, Expr> inner = new HashMap<>();
    for (int place = 0; place < pieces.size(); place++) {
      Syntax piece = pieces.get(place);
      boolean isNode = place % 2 == 0;
      if (!piece.is(isNode ? "NodePattern" : "RelationshipPattern")
          || piece.fields().containsKey("length")) {
        throw new Declined("a repeated part of a pattern is no plain chain");
      } else if (!isNode) {
        hops.add(hop(piece));
      }
      Expr members = new Expr.Members(trail.ref(), isNode, place / 2, stride);
      elements.add(Fn.INDEX.of(members, round.ref()));
      String name = nameOf(piece);
      declare(name, members);
      if (name != null) {
        inner.put(name, elements.get(place));
      }
    }
    Expr size = Fn.SIZE.of(new Expr.Members(trail.ref(), false, 0, stride));
    Expr rounds = Fn.RANGE.of(Expr.integer(0), Fn.SUBTRACT.of(size, Expr.integer(1)));
    conditions.add(
        scope -> {
          List<Expr> tests = new ArrayList<>();
          for (int place = 0; place < pieces.size(); place++) {
            tests.addAll(tests(pieces.get(place), elements.get(place), scope.with(inner)));
          }
          Syntax where = part.find("optionalWhereExpression");
          if (where != null) {
            tests.add(new ExprBinder(scope.with(inner)).bind(where));
          }
          return tests.stream().map(test -> Expr.Loop.all(round, rounds, test)).toList();
        });
    Syntax times = part.get("quantifier");
    String least = times.is("FixedQuantifier") ? "value" : "lower";
    String most = times.is("FixedQuantifier") ? "value" : "upper";
    return new Link(
        trail,
        from,
        to,
        hops,
        bound(times, least, times.is("PlusQuantifier") ? 1 : 0),
        bound(times, most, Link.UNBOUNDED),
        false);
  }

  private static Link.Hop hop(Syntax pattern) {
    Syntax types = pattern.find("labelExpression");
    return new Link.Hop(
        types == null ? LabelExpr.UNRESTRICTED : ExprBinder.labels(types),
        switch (pattern.get("direction").kind()) {
          case "OUTGOING" -> Link.Direction.OUT;
          case "INCOMING" -> Link.Direction.IN;
          default -> Link.Direction.BOTH;
        });
  }

  /** What the brackets of a node or a relationship ask of it. */
  private static List<Expr> tests(Syntax pattern, Expr element, Scope scope) {
    List<Expr> tests = new ArrayList<>();
    ExprBinder binder = new ExprBinder(scope);
    Syntax labels = pattern.find("labelExpression");
    if (labels != null && pattern.is("NodePattern")) {
      tests.add(new Expr.HasLabels(element, ExprBinder.labels(labels)));
    }
    Syntax properties = pattern.find("properties");
    if (properties != null) {
      binder
          .entries(properties)
          .forEach((key, value) -> tests.add(Fn.EQUAL.of(new Expr.Property(element, key), value)));
    }
    Syntax predicate = pattern.find("predicate");
    if (predicate != null) {
      tests.addAll(Exprs.conjuncts(binder.bind(predicate)));
    }
    return tests;
  }

  private static int bound(@Nullable Syntax range, String field, int otherwise) {
    Syntax written = range == null ? null : range.find(field);
    if (written == null) {
      return otherwise;
    }
    String digits = written.text("stringVal");
    if (!digits.matches("0|[1-9]\\d{0,5}")) {
      throw new Declined("a path has the length " + digits);
    }
    return Integer.parseInt(digits);
  }

  private static @Nullable String nameOf(Syntax pattern) {
    return pattern.find("variable") == null ? null : pattern.name("variable");
  }

  private Symbol fresh(@Nullable String name, Symbol.Kind kind) {
    return new Symbol(name == null ? "_" + anonymous++ : name, kind, optional);
  }

  private void declare(@Nullable String name, Expr meaning) {
    if (name != null && (before.find(name) != null || names.put(name, meaning) != null)) {
      throw new Declined("a pattern uses `" + name + "` again, which is no plain node");
    }
  }
}
