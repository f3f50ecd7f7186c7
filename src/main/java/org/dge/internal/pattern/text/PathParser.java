package org.dge.internal.pattern.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.dge.internal.control.DgeException;
import org.dge.internal.pattern.AnonymousKeys;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Limits;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.pattern.PatternBuilder;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;

/** Reads paths into a pattern, and keeps the names that they declare. */
final class PathParser {
  private static final int OUTSIDE = -1;

  private final Context context;
  private final Tokens tokens;
  private final Map<String, Expr> variables;
  private final PatternBuilder builder;
  private final BiFunction<Integer, String, DgeException> unexpected;
  private final AnonymousKeys anonymous;

  /** Conditions are read last, since they may name variables that come later. */
  private final List<Runnable> conditions = new ArrayList<>();

  private int at;

  private final NamedAgain again;

  /** The clause that declared each element and path. Its name stays its key in the rows. */
  private final Map<String, Integer> declaredIn = new HashMap<>();

  /** What the clause's WHERE still sees, though its WITH has dropped it. */
  private Map<String, Expr> dropped = Map.of();

  private int clause;

  PathParser(
      Context context,
      PatternBuilder builder,
      BiFunction<Integer, String, DgeException> unexpected) {

    this.context = context;
    this.tokens = context.tokens();
    this.variables = context.variables();
    this.builder = builder;
    this.again = new NamedAgain(context, builder);
    this.unexpected = unexpected;
    Set<String> taken = new HashSet<>();
    for (int token = 0; token < tokens.size(); token++) {
      if (tokens.isName(token)
          && !tokens.isOneOf(token - 1, ".:$")
          && tokens.name(token).startsWith("_")) {
        taken.add(tokens.name(token));
      }
    }
    this.anonymous = new AnonymousKeys(taken);
  }

  Expr.Path read(int from) {
    at = from;
    if (isBracketedPath(at) && !tokens.isOneOf(tokens.after(at), "+*{")) {
      return bracketed();
    }
    int start = isBracketedPath(at) ? hiddenNode() : node();
    List<Expr.Leg> legs = new ArrayList<>();
    boolean afterNode = !isBracketedPath(from);
    for (int left = start;
        isBracketedPath(at) || startsArrow();
        left = legs.get(legs.size() - 1).to()) {
      if (isBracketedPath(at)) {
        int after = group(left, legs);
        afterNode = at != after;
      } else if (afterNode) {
        legs.add(relationship(left));
      } else {
        throw tokens.expected(at, "a node between the group and the relationship");
      }
    }
    return new Expr.Path(start, List.copyOf(legs));
  }

  /** The first token after the path just read. */
  int end() {
    return at;
  }

  void name(int token, Expr.Path path) {
    declare(token, path);
    builder.output(Pattern.OutputKind.PATHS, tokens.name(token), path);
  }

  void where(int from, int to) {
    where(from, to, OUTSIDE);
  }

  /** Reads the conditions that are left, after the last clause. */
  void finish() {
    readConditions();
    builder.require(context.named().rest());
  }

  private void readConditions() {
    conditions.forEach(Runnable::run);
    conditions.clear();
  }

  void endClause() {
    again.endClause();
    dropped = Map.of();
    clause++;
  }

  /** Reads the items of a WITH, in {@code [from, to)}. The names that they leave out end here. */
  void project(int from, int to) {
    readConditions();
    Map<String, Expr> next = WithParser.scope(context, from, to);
    dropped = new HashMap<>(variables);
    dropped.keySet().removeAll(next.keySet());
    variables.clear();
    variables.putAll(next);
  }

  private boolean isBracketedPath(int token) {
    return tokens.is(token, "(") && (tokens.is(token + 1, "(") || tokens.is(token + 2, "="));
  }

  private boolean startsArrow() {
    return tokens.isDash(at) || tokens.isLeftHead(at);
  }

  private Expr.Path bracketed() {
    int closer = tokens.closer(at);
    refuseInnerName();
    Expr.Path path = read(at + 1);
    close(closer, OUTSIDE);
    return path;
  }

  private void refuseInnerName() {
    if (tokens.is(at + 2, "=")) {
      throw tokens.error(at + 1, "Only a whole path can have a name. Put it before the brackets.");
    }
  }

  private int hiddenNode() {
    return builder.checkLimits(builder.addHiddenNode("")).index();
  }

  private int node() {
    return node(-1);
  }

  /**
   * A node with no name at an end of a relationship that is named again is that one's. {@code
   * implied} is such a node, or -1.
   */
  private int node(int implied) {
    int closer = openNode();
    int nameToken = name();
    Expr known = context.variable(nameToken);
    Element node;
    int end =
        implied >= 0 || nameToken >= 0
            ? implied
            : again.endOfKnown(Arrow.at(tokens, closer + 1), -1);
    if (known instanceof Expr.Variable variable && variable.element().isNode()) {
      node = variable.element();
    } else if (nameToken < 0 && end >= 0) {
      node = Element.node(end);
    } else {
      node = builder.addNode(key(nameToken));
      declare(nameToken, new Expr.Variable(node));
    }
    builder.requireLabels(node.index(), labels());
    predicates(node, closer);
    return node.index();
  }

  private int openNode() {
    if (!tokens.is(at, "(")) {
      throw unexpected.apply(at, "a node such as (a)");
    }
    return tokens.closer(at++);
  }

  /**
   * Reads a quantified group and the node after it, if any. Returns the token after the quantifier.
   */
  private int group(int left, List<Expr.Leg> legs) {
    int closer = tokens.closer(at);
    Quantifier times = Quantifier.after(tokens, closer + 1);
    if (times == null) {
      throw tokens.expected(closer + 1, "a quantifier such as + or {2,5} after the group");
    }
    refuseInnerName();
    at++;
    int repeat = builder.nextRepeat();
    List<Pattern.Node> nodes = new ArrayList<>(List.of(groupNode(repeat, 0)));
    List<Pattern.Relationship> links = new ArrayList<>();
    do {
      links.add(groupRelationship(repeat, links.size()));
      nodes.add(groupNode(repeat, nodes.size()));
      Limits.checkNodes(nodes.size());
    } while (startsArrow());
    if (isBracketedPath(at)) {
      throw nested(at);
    }
    close(closer, repeat);
    at = times.end();
    int right = tokens.is(at, "(") && !isBracketedPath(at) ? node() : hiddenNode();
    builder.addRepeat(
        new Pattern.Repeat(
            left, right, times.min(), times.max(), List.copyOf(nodes), List.copyOf(links)));
    legs.add(builder.checkLimits(new Expr.Leg(true, repeat, right)));
    return times.end();
  }

  private Pattern.Node groupNode(int repeat, int index) {
    if (isBracketedPath(at)) {
      throw nested(at);
    }
    int closer = openNode();
    Element each = new Element(true, index, repeat, Element.Role.EACH);
    String key = declareInGroup(name(), Pattern.OutputKind.NODES, each);
    Pattern.Node node = new Pattern.Node(key, labels());
    predicates(each, closer);
    return node;
  }

  private Pattern.Relationship groupRelationship(int repeat, int index) {
    Written link = arrow();
    if (link.times != null) {
      throw nested(link.arrow.body() - 1);
    }
    Element each = new Element(false, index, repeat, Element.Role.EACH);
    String key = declareInGroup(link.nameToken, Pattern.OutputKind.RELATIONSHIPS, each);
    predicates(each, link);
    return link.between(key, index, index + 1);
  }

  private String declareInGroup(int nameToken, Pattern.OutputKind column, Element each) {
    String key = key(nameToken);
    declare(nameToken, new Expr.Group(each));
    builder.output(column, key, new Expr.Group(each));
    return key;
  }

  private DgeException nested(int token) {
    return tokens.error(token, "Quantifiers cannot be nested. Keep one of the two.");
  }

  /** A relationship as it is written. {@code predicates} is where its property map would start. */
  private record Written(
      Arrow arrow, int nameToken, LabelExpr types, @Nullable Quantifier times, int predicates) {
    Pattern.Relationship between(String key, int left, int right) {
      return new Pattern.Relationship(
          key,
          arrow.reversed() ? right : left,
          arrow.reversed() ? left : right,
          types,
          arrow.directed());
    }
  }

  private Written arrow() {
    Arrow arrow = Arrow.at(tokens, at);
    if (arrow == null) {
      throw tokens.error(at, "Expected a relationship such as -->, <--, -- or -[r:TYPE]->.");
    }
    boolean bracketed = tokens.is(arrow.body(), "[");
    at = arrow.body() + 1;
    int nameToken = bracketed ? name() : -1;
    LabelExpr types = bracketed ? types() : LabelExpr.UNRESTRICTED;
    Quantifier inside = bracketed ? Quantifier.inside(tokens, at) : null;
    Quantifier after = Quantifier.after(tokens, arrow.end());
    if (inside != null && after != null) {
      throw nested(arrow.end());
    }
    int predicates = inside == null ? at : inside.end();
    at = after == null ? arrow.end() : after.end();
    return new Written(arrow, nameToken, types, inside == null ? after : inside, predicates);
  }

  /** Reads an arrow and the node after it. */
  private Expr.Leg relationship(int left) {
    Written link = arrow();
    String key = key(link.nameToken);
    if (isBracketedPath(at)) {
      throw tokens.expected(at, "a node between the relationship and the group");
    }
    Element known = link.times == null ? again.known(link.arrow) : null;
    int right = node(known == null ? -1 : again.endOfKnown(link.arrow, left));
    Pattern.Relationship relationship = link.between(key, left, right);
    again.note(key);
    if (known != null) {
      Element same = again.add(known, relationship);
      predicates(same, link);
      return new Expr.Leg(false, same.index(), right);
    }
    Element added =
        link.times == null
            ? builder.addRelationship(relationship)
            : builder.addRepeated(
                relationship, link.arrow.reversed(), link.times.min(), link.times.max());
    declare(link.nameToken, added.isFixed() ? new Expr.Variable(added) : new Expr.Group(added));
    predicates(added, link);
    return new Expr.Leg(!added.isFixed(), added.isFixed() ? added.index() : added.repeat(), right);
  }

  /** The token of the name that stands here, or -1. */
  private int name() {
    boolean keyword =
        (tokens.is(at, "WHERE") || tokens.is(at, "IS")) && !tokens.isOneOf(at + 1, ")]:{");
    if (!tokens.isName(at) || keyword) {
      return -1;
    }
    if (tokens.name(at).isEmpty()) {
      throw tokens.error(at, "A name cannot be empty.");
    }
    return at++;
  }

  private String key(int nameToken) {
    return nameToken < 0 ? anonymous.next() : tokens.name(nameToken);
  }

  private void declare(int token, Expr meaning) {
    if (token >= 0
        && (variables.putIfAbsent(tokens.name(token), meaning) != null
            || declaredIn.put(tokens.name(token), clause) != null)) {
      throw tokens.error(
          token,
          "`"
              + tokens.name(token)
              + "` is used twice. Outside a group, a node can be named again, and so can a"
              + " relationship in another MATCH. Give this one a name of its own.");
    }
  }

  private LabelExpr labels() {
    LabelParser parser = new LabelParser(tokens, at);
    LabelExpr labels = parser.read();
    at = parser.end();
    return labels;
  }

  private LabelExpr types() {
    int from = at;
    LabelExpr types = labels();
    for (int token = from + 1; token < at; token++) {
      if (tokens.is(token, ":") && !tokens.is(token - 1, "|")) {
        throw tokens.error(token, "A relationship has one type. Write alternatives as :A|B.");
      }
    }
    return types;
  }

  private void predicates(Element relationship, Written link) {
    if (tokens.is(link.arrow.body(), "[")) {
      int resume = at;
      at = link.predicates;
      predicates(relationship, tokens.closer(link.arrow.body()));
      at = resume;
    }
  }

  /** Reads the property map and WHERE of an element, and moves past its closing bracket. */
  private void predicates(Element element, int closer) {
    if (tokens.is(at, "{")) {
      properties(element, tokens.closer(at));
    }
    if (tokens.is(at, "$")) {
      throw tokens.error(
          at, "A parameter cannot stand for a whole property map. Write {key: $map.key}.");
    }
    close(closer, element.repeat());
  }

  private void close(int closer, int repeat) {
    if (tokens.is(at, "WHERE")) {
      where(at + 1, closer, repeat);
    } else if (at != closer) {
      throw tokens.expected(at, "'" + tokens.text(closer) + "'");
    }
    at = closer + 1;
  }

  private void properties(Element element, int closer) {
    boolean more = ++at < closer;
    while (more) {
      if (!tokens.isName(at)) {
        throw tokens.expected(at, "a property key");
      }
      if (!tokens.is(at + 1, ":")) {
        throw tokens.expected(at + 1, "':'");
      }
      String key = tokens.name(at);
      int from = at + 2;
      int to = tokens.find(from, closer, ",");
      defer(
          from,
          to,
          element.repeat(),
          value ->
              context
                  .named()
                  .close(Expr.of(Operator.EQUAL, new Expr.Property(element, key), value))
                  .forEach(builder::require));
      more = to < closer;
      at = to + 1;
    }
    at = closer + 1;
  }

  private void where(int from, int to, int repeat) {
    defer(from, to, repeat, condition -> require(condition, repeat));
  }

  private void require(Expr condition, int repeat) {
    // Inside a repeated part it holds for each repetition, so it need not hold where there is none.
    for (Expr part : context.named().close(condition)) {
      builder.require(
          repeat == OUTSIDE ? part : part.forEach(new Element(true, 0, repeat, Element.Role.EACH)));
    }
  }

  private void defer(int from, int to, int repeat, Consumer<Expr> use) {
    int own = clause;
    Map<String, Expr> alsoSeen = dropped;
    conditions.add(
        () -> {
          Map<String, Expr> scope = alsoSeen.isEmpty() ? variables : new HashMap<>(variables);
          scope.putAll(alsoSeen);
          Context there =
              context.with(
                  scope,
                  name -> declaredIn.getOrDefault(name, own) > own && !alsoSeen.containsKey(name));
          use.accept(ExprParser.parse(repeat == OUTSIDE ? there : there.within(repeat), from, to));
        });
  }
}
