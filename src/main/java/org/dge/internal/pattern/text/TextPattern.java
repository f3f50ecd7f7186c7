package org.dge.internal.pattern.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.dge.internal.control.DgeException;
import org.dge.internal.pattern.AnonymousKeys;
import org.dge.internal.pattern.Element;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.pattern.PatternBuilder;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.virtual.MapValue;

/** Reads a pattern as it is typed after MATCH. */
public final class TextPattern {
  private static final List<String> CLAUSES =
      List.of(
          "RETURN",
          "WITH",
          "MATCH",
          "OPTIONAL",
          "ORDER",
          "LIMIT",
          "SKIP",
          "UNWIND",
          "CALL",
          "UNION",
          "CREATE",
          "MERGE",
          "SET",
          "DELETE",
          "DETACH",
          "REMOVE",
          "FOREACH",
          "LOAD",
          "USING",
          "USE",
          "FINISH");
  private static final List<String> PATH_SELECTORS =
      List.of("shortestPath", "allShortestPaths", "SHORTEST", "ANY", "ALL");

  private final Tokens tokens;
  private final Context context;
  private final PatternBuilder builder = new PatternBuilder();
  private final Map<String, Element> variables = new HashMap<>();
  private final AnonymousKeys anonymous;

  /** Conditions are read last, since they may name variables that come later. */
  private final List<Runnable> conditions = new ArrayList<>();

  private int at;

  private TextPattern(String text, MapValue parameters, @Nullable List<String> visibleTypes) {
    this.tokens = Lexer.read(text);
    this.context = new Context(tokens, variables, parameters, visibleTypes);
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

  /** {@code visibleTypes} are the only types that patterns inside conditions see; null is all. */
  public static Pattern read(
      String text, MapValue parameters, @Nullable List<String> visibleTypes, boolean matchOnly) {
    TextPattern reader = new TextPattern(text, parameters, visibleTypes);
    if (matchOnly) {
      MatchOnly.check(reader.tokens);
    }
    return reader.read();
  }

  private Pattern read() {
    int end = tokens.is(tokens.size() - 1, ";") ? tokens.size() - 1 : tokens.size();
    at = tokens.is(0, "MATCH") && !tokens.is(1, "=") ? 1 : 0;
    if (at < end) {
      path();
      while (tokens.is(at, ",")) {
        at++;
        path();
      }
    }
    if (tokens.is(at, "WHERE")) {
      int from = ++at;
      while (at < end && !(at > from && startsClause(at))) {
        at = tokens.after(at);
      }
      where(from, at);
    }
    if (at < end) {
      throw unexpected("a relationship, ',' or WHERE");
    }
    conditions.forEach(Runnable::run);
    return builder.build();
  }

  private boolean startsClause(int token) {
    boolean comparison =
        (tokens.is(token - 1, "STARTS") || tokens.is(token - 1, "ENDS"))
            && !tokens.is(token - 2, ".");
    return tokens.isAny(token, CLAUSES) && tokens.followsOperand(token) && !comparison;
  }

  private DgeException unexpected(String wanted) {
    if (!tokens.isAny(at, CLAUSES)) {
      return tokens.expected(at, wanted);
    }
    String clause = tokens.text(at).toUpperCase(Locale.ROOT);
    String remedy =
        switch (clause) {
          case "MATCH" -> "Join the paths with a comma.";
          case "OPTIONAL", "USING", "USE" -> "Remove it.";
          default -> "Remove it, and go on after CALL dge.match(...) YIELD nodes.";
        };
    return tokens.error(
        at, "A pattern holds only paths and a WHERE, so it cannot have " + clause + ". " + remedy);
  }

  private void path() {
    if (tokens.isName(at) && tokens.is(at + 1, "=")) {
      at += 2;
    }
    Element left = node();
    while (tokens.isDash(at) || tokens.isLeftHead(at)) {
      left = relationshipFrom(left);
    }
  }

  private Element node() {
    if (tokens.isAny(at, PATH_SELECTORS)
        || (tokens.is(at, "(") && (tokens.is(at + 1, "(") || tokens.is(at + 2, "=")))) {
      throw variableLength(at);
    }
    if (!tokens.is(at, "(")) {
      throw unexpected("a node such as (a)");
    }
    int closer = tokens.closer(at++);
    int nameToken = at;
    String name = name();
    Element node = name == null ? null : variables.get(name);
    if (node == null) {
      String key = name == null ? anonymous.next() : name;
      node = builder.addNode(key, key);
      if (name != null) {
        variables.put(name, node);
      }
    } else if (!node.isNode()) {
      throw tokens.error(
          nameToken, "`" + name + "` is already a relationship. Give the node another name.");
    }
    builder.requireLabels(node.index(), labels());
    predicates(node, closer);
    return node;
  }

  /** Reads an arrow and the node after it, and returns that node. */
  private Element relationshipFrom(Element left) {
    Arrow arrow = Arrow.at(tokens, at);
    if (arrow == null) {
      throw tokens.error(at, "Expected a relationship such as -->, <--, -- or -[r:TYPE]->.");
    }
    boolean bracketed = tokens.is(arrow.body(), "[");
    at = arrow.body() + 1;
    String name = bracketed ? name() : null;
    LabelExpr types = bracketed ? types() : LabelExpr.UNRESTRICTED;
    int predicates = at;
    if (bracketed && tokens.is(at, "*")) {
      throw variableLength(at);
    }
    if (tokens.isOneOf(arrow.end(), "*+{")) {
      throw variableLength(arrow.end());
    }
    String key = name == null ? anonymous.next() : name;
    at = arrow.end();
    Element right = node();
    int start = (arrow.reversed() ? right : left).index();
    int end = (arrow.reversed() ? left : right).index();
    Element relationship =
        builder.addRelationship(
            new Pattern.Relationship(key, key, start, end, types, arrow.directed()));
    if (name != null && variables.putIfAbsent(name, relationship) != null) {
      throw tokens.error(
          arrow.body() + 1,
          "`" + name + "` is used twice. Each relationship needs a name of its own.");
    }
    if (bracketed) {
      int resume = at;
      at = predicates;
      predicates(relationship, tokens.closer(arrow.body()));
      at = resume;
    }
    return right;
  }

  private @Nullable String name() {
    boolean keyword =
        (tokens.is(at, "WHERE") || tokens.is(at, "IS")) && !tokens.isOneOf(at + 1, ")]:{");
    if (!tokens.isName(at) || keyword) {
      return null;
    }
    if (tokens.name(at).isEmpty()) {
      throw tokens.error(at, "A name cannot be empty.");
    }
    return tokens.name(at++);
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

  /** Reads the property map and WHERE of an element, and moves past its closing bracket. */
  private void predicates(Element element, int closer) {
    if (tokens.is(at, "{")) {
      properties(element, tokens.closer(at));
    }
    if (tokens.is(at, "WHERE")) {
      where(at + 1, closer);
    } else if (tokens.is(at, "$")) {
      throw tokens.error(
          at, "A parameter cannot stand for a whole property map. Write {key: $map.key}.");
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
      at = from;
      while (at < closer && !tokens.is(at, ",")) {
        at = tokens.after(at);
      }
      int to = at;
      conditions.add(
          () -> builder.requireProperty(element, key, ExprParser.parse(context, from, to)));
      more = at++ < closer;
    }
    at = closer + 1;
  }

  private void where(int from, int to) {
    conditions.add(() -> builder.require(ExprParser.parse(context, from, to)));
  }

  private DgeException variableLength(int token) {
    return tokens.error(
        token,
        "A pattern cannot have variable-length, quantified or bracketed paths. Write out each"
            + " relationship.");
  }
}
