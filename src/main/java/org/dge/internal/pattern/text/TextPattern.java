package org.dge.internal.pattern.text;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.dge.internal.control.DgeException;
import org.dge.internal.cypher.bind.Mentions;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.pattern.PatternBuilder;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.virtual.MapValue;

/** Reads a pattern as it is typed after MATCH: its clauses, and how each path begins. */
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
  private static final List<String> SELECTORS =
      List.of("shortestPath", "allShortestPaths", "SHORTEST", "ANY", "ALL");

  private final Tokens tokens;
  private final PatternBuilder builder;

  private final PathParser paths;
  private final NamedValues named;
  private int at;

  private TextPattern(Context context) {
    this.tokens = context.tokens();

    this.builder = new PatternBuilder();
    this.named = context.named();
    this.paths = new PathParser(context, builder, this::unexpected);
  }

  /**
   * Throws if the text is no pattern.
   *
   * @param visibleTypes the only types that patterns inside conditions see; null is all
   * @param server reads each expression that only Cypher can evaluate
   */
  public static Pattern read(
      String text,
      MapValue parameters,
      @Nullable List<String> visibleTypes,
      boolean matchOnly,
      Function<String, Mentions> server) {
    Map<String, Mentions> read = new HashMap<>();
    Function<String, Mentions> once = expression -> read.computeIfAbsent(expression, server);
    Pattern pattern =
        new TextPattern(new Context(Lexer.read(text), parameters, visibleTypes, once)).read();
    if (matchOnly) {
      MatchOnly.check(pattern, once);
    }
    return pattern;
  }

  private Pattern read() {
    int end = tokens.is(tokens.size() - 1, ";") ? tokens.size() - 1 : tokens.size();
    at = tokens.is(0, "MATCH") && !tokens.is(1, "=") ? 1 : 0;
    if (at < end) {
      clause(end);
    }
    while (tokens.is(at, "MATCH") || tokens.is(at, "WITH")) {
      if (tokens.is(at++, "MATCH")) {
        if (named.anyIsVolatile()) {
          throw tokens.error(
              at - 1,
              "A MATCH cannot follow a WITH whose value may differ each time. Put that WITH after"
                  + " the last MATCH.");
        }
        clause(end);
      } else {
        int from = at;
        int limit = skipToClause(end);
        at = tokens.find(from, limit, "WHERE");
        while (at < limit && isAlias(at)) {
          at = tokens.find(at + 1, limit, "WHERE");
        }
        paths.project(from, at);
        where(end);
      }
    }
    if (at < end) {
      throw unexpected(at, "a relationship, ',' or WHERE");
    }
    paths.finish();
    return builder.build();
  }

  private void clause(int end) {
    if (isKeyword("REPEATABLE")) {
      throw leftToMatch("REPEATABLE ELEMENTS", "dge never repeats a node or a relationship.");
    }
    if (isKeyword("DIFFERENT") && tokens.isAny(at + 1, List.of("RELATIONSHIP", "RELATIONSHIPS"))) {
      at += tokens.is(at + 2, "BINDINGS") && !tokens.is(at + 3, "=") ? 3 : 2;
    }
    path();
    while (tokens.is(at, ",")) {
      at++;
      path();
    }
    where(end);
  }

  /** Ends a clause, with its WHERE if it has one. */
  private void where(int end) {
    if (at < end && tokens.is(at, "WHERE")) {
      int from = ++at;
      paths.where(from, skipToClause(end));
    }
    paths.endClause();
  }

  private int skipToClause(int end) {
    for (int from = at;
        at < end
            && !(at > from
                && (startsClause(at)
                    || (at == from + 1 && tokens.is(from, "*") && tokens.isAny(at, CLAUSES)))); ) {
      at = tokens.after(at);
    }
    return at;
  }

  private void path() {
    int name = tokens.isName(at) && tokens.is(at + 1, "=") ? at : -1;
    at += name < 0 ? 0 : 2;
    if (tokens.is(at, "ALL") && !tokens.is(at + 1, "SHORTEST")) {
      at += tokens.isAny(at + 1, List.of("PATH", "PATHS")) ? 2 : 1;
    } else if (tokens.isAny(at, SELECTORS)) {
      throw leftToMatch(
          tokens.is(at, "ALL") ? "ALL SHORTEST" : tokens.text(at), "dge finds every path.");
    }
    if (tokens.is(at, "WALK")) {
      throw leftToMatch("WALK", "dge never repeats a node or a relationship.");
    }
    boolean acyclic = tokens.is(at, "ACYCLIC");
    if (acyclic || tokens.is(at, "TRAIL")) {
      at += tokens.isAny(at + 1, List.of("PATH", "PATHS")) ? 2 : 1;
    }
    Expr.Path path = paths.read(at);
    at = paths.end();
    if (name >= 0) {
      paths.name(name, path);
    }
    if (acyclic) {
      builder.require(Expr.of(Operator.ACYCLIC, path));
    }
  }

  private boolean isKeyword(String word) {
    return tokens.is(at, word) && !tokens.is(at + 1, "=");
  }

  private boolean startsClause(int token) {
    boolean comparison =
        (tokens.is(token - 1, "STARTS") || tokens.is(token - 1, "ENDS"))
            && !tokens.is(token - 2, ".");
    return tokens.isAny(token, CLAUSES)
        && tokens.followsOperand(token)
        && !comparison
        && !isAlias(token);
  }

  private boolean isAlias(int token) {
    return tokens.is(token - 1, "AS")
        && tokens.isFreeName(token - 1)
        && !tokens.is(token - 2, "AS")
        && tokens.followsOperand(token - 1);
  }

  private DgeException leftToMatch(String what, String reason) {
    return tokens.error(
        at, "A pattern cannot have " + what + ": " + reason + " Use Cypher's own MATCH for this.");
  }

  private DgeException unexpected(int token, String wanted) {
    at = token;
    if (tokens.is(at, "OPTIONAL")) {
      return leftToMatch("OPTIONAL MATCH", "dge gives only whole matches.");
    }
    if (!tokens.isAny(at, CLAUSES) || tokens.is(at, "MATCH")) {
      return tokens.expected(at, wanted);
    }
    String clause = tokens.text(at).toUpperCase(Locale.ROOT);
    String remedy =
        clause.startsWith("US")
            ? "Remove it."
            : "Remove it, and go on after CALL dge.match(...) YIELD nodes, or give the whole query"
                + " to dge.query.";
    return tokens.error(
        at,
        "A pattern holds only paths, WHERE and WITH, so it cannot have " + clause + ". " + remedy);
  }
}
