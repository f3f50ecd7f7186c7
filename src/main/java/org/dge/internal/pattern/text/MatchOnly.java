package org.dge.internal.pattern.text;

import java.util.List;
import java.util.Locale;
import org.dge.internal.control.DgeException;

/**
 * The {@code matchOnly} option: refuses text that could do more than match.
 *
 * <p>It reads tokens, as Cypher will get them. A word that names a clause is refused wherever it
 * could be one, and so is any unknown word where a subquery could go on with a new clause.
 */
final class MatchOnly {
  private static final List<String> CLAUSES =
      List.of(
          "CALL",
          "LOAD",
          "UNWIND",
          "RETURN",
          "WITH",
          "OPTIONAL",
          "UNION",
          "USE",
          "USING",
          "CREATE",
          "INSERT",
          "MERGE",
          "SET",
          "REMOVE",
          "DELETE",
          "DETACH",
          "NODETACH",
          "FOREACH",
          "FINISH",
          "ORDER",
          "SKIP",
          "OFFSET",
          "LIMIT",
          "LET",
          "FILTER",
          "NEXT",
          "FOR",
          "SEARCH",
          "SHOW",
          "TERMINATE");

  private static final List<String> AFTER_BRACKET =
      List.of(
          "MATCH", "WHERE", "AND", "OR", "XOR", "IN", "IS", "STARTS", "ENDS", "CONTAINS", "NOT");

  private static final List<String> AT_START =
      List.of(
          "MATCH",
          "TRAIL",
          "WALK",
          "ACYCLIC",
          "ANY",
          "ALL",
          "SHORTEST",
          "shortestPath",
          "allShortestPaths");

  /** Neo4j's own functions with a dot in their name. Every user-defined function has one. */
  private static final java.util.regex.Pattern BUILT_IN =
      java.util.regex.Pattern.compile(
          "(date|time|datetime|localtime|localdatetime)\\.(truncate|transaction|statement|realtime)"
              + "|datetime\\.(fromepoch|fromepochmillis)|duration\\.(between|inmonths|indays|inseconds)"
              + "|point\\.(distance|withinbbox)|vector\\.similarity\\.(cosine|euclidean)");

  private final Tokens tokens;

  private MatchOnly(Tokens tokens) {
    this.tokens = tokens;
  }

  static void check(Tokens tokens) {
    MatchOnly check = new MatchOnly(tokens);
    int subqueryEnd = -1;
    for (int token = 0; token < tokens.size(); token++) {
      if (tokens.is(token, "{")
          && tokens.isAny(token - 1, Lexer.SUBQUERIES)
          && !check.isLabelledNode(token - 1)) {
        check.checkClauseStarts(token);
        subqueryEnd = Math.max(subqueryEnd, tokens.closer(token));
      } else if (token < subqueryEnd && check.namesAClause(token)) {
        throw check.refusal(token, "the clause " + tokens.text(token).toUpperCase(Locale.ROOT));
      } else if (tokens.isName(token) && tokens.is(token + 1, "(")) {
        check.checkFunction(token);
      }
    }
  }

  /** As in {@code (n:Count {k: 1})}, where the braces hold a map. */
  private boolean isLabelledNode(int word) {
    return tokens.is(word + 2, "}") || (tokens.isName(word + 2) && tokens.is(word + 3, ":"));
  }

  private void checkClauseStarts(int opener) {
    for (int token = opener + 1; token < tokens.closer(opener); token = tokens.after(token)) {
      boolean first = token == opener + 1;
      boolean known =
          first
              ? tokens.isAny(token, AT_START) || tokens.is(token + 1, "=")
              : !tokens.isOneOf(token - 1, ")]}") || tokens.isAny(token, AFTER_BRACKET);
      if (first
          ? !known && !tokens.is(token, "(")
          : !known && tokens.kind(token) == Tokens.Kind.WORD) {
        throw refusal(token, "the clause " + tokens.text(token).toUpperCase(Locale.ROOT));
      }
    }
  }

  private boolean namesAClause(int token) {
    boolean comparison =
        tokens.is(token, "WITH")
            && (tokens.is(token - 1, "STARTS") || tokens.is(token - 1, "ENDS"))
            && tokens.followsOperand(token - 1);
    boolean name = tokens.isOneOf(token - 1, ".:$") || tokens.is(token + 1, ":");
    return tokens.isAny(token, CLAUSES) && !comparison && !name;
  }

  private void checkFunction(int last) {
    int first = last;
    StringBuilder name = new StringBuilder(tokens.name(last));
    for (; tokens.is(first - 1, ".") && tokens.isName(first - 2); first -= 2) {
      name.insert(0, tokens.name(first - 2) + ".");
    }
    if (name.indexOf(".") >= 0
        && !BUILT_IN.matcher(name.toString().toLowerCase(Locale.ROOT)).matches()) {
      throw refusal(first, "the function `" + name + "`");
    }
  }

  private DgeException refusal(int token, String what) {
    return tokens.error(
        token,
        "`matchOnly` refuses "
            + what
            + ". A condition may use only MATCH, WHERE and Neo4j's own functions. Put a name that"
            + " is a keyword in backticks.");
  }
}
