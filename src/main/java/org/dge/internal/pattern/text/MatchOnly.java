package org.dge.internal.pattern.text;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.control.DgeException;

/**
 * The {@code matchOnly} option: refuses text that could do more than match.
 *
 * <p>It reads tokens, as Cypher will get them, and accepts only what it understands. So it refuses
 * a word that names a clause wherever it could be one, an unknown word where a clause could begin,
 * braces that are neither a map nor a known subquery, and text that Cypher might cut into other
 * tokens.
 */
public final class MatchOnly {
  private static final List<String> READING_CLAUSES =
      List.of(
          "UNWIND",
          "RETURN",
          "WITH",
          "OPTIONAL",
          "UNION",
          "USING",
          "FINISH",
          "ORDER",
          "SKIP",
          "OFFSET",
          "LIMIT",
          "LET",
          "FILTER",
          "NEXT",
          "FOR");

  private static final List<String> REFUSED_CLAUSES =
      List.of(
          "CALL",
          "LOAD",
          "USE",
          "CREATE",
          "INSERT",
          "MERGE",
          "SET",
          "REMOVE",
          "DELETE",
          "DETACH",
          "NODETACH",
          "FOREACH",
          "SEARCH",
          "SHOW",
          "TERMINATE");
  static final List<String> CLAUSES =
      Stream.concat(READING_CLAUSES.stream(), REFUSED_CLAUSES.stream()).toList();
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
              + "|point\\.(distance|withinbbox)|vector\\.similarity\\.(cosine|euclidean)"
              + "|coll\\.(distinct|flatten|indexof|insert|max|min|remove|sort)"
              + "|string\\.(indexof|join|regexreplace)|uuid\\.(least|most)significantbits");

  private final Tokens tokens;

  private MatchOnly(Tokens tokens) {
    this.tokens = tokens;
  }

  static void check(Tokens tokens) {
    MatchOnly check = new MatchOnly(tokens);
    int subqueryEnd = -1;
    for (int token = 0; token < tokens.size(); token++) {
      check.checkSpelling(token);
      if (tokens.is(token, "{") && !check.holdsValues(token)) {
        check.checkSubquery(token);
        subqueryEnd = Math.max(subqueryEnd, tokens.closer(token));
      } else if (token < subqueryEnd && check.namesAClause(token)) {
        throw check.clauseRefusal(token);
      } else if (tokens.isName(token) && tokens.is(token + 1, "(")) {
        check.checkFunction(token);
      }
    }
  }

  /** For a whole query, in which the clauses that only read may stand anywhere. */
  public static void checkQuery(String text) {
    Tokens tokens = Lexer.read(text);
    MatchOnly check = new MatchOnly(tokens);
    for (int token = 0; token < tokens.size(); token++) {
      check.checkSpelling(token);
      if (check.namesAClause(token)
          && !tokens.isAny(token, READING_CLAUSES)
          && !(tokens.is(token, "CALL") && tokens.isOneOf(token + 1, "({"))) {
        throw check.clauseRefusal(token);
      } else if (tokens.isName(token) && tokens.is(token + 1, "(")) {
        check.checkFunction(token);
      }
    }
  }

  /**
   * Versions of Cypher differ in what a name may hold, and in the prefixes that strings may have.
   */
  private void checkSpelling(int token) {
    Tokens.Kind kind = tokens.kind(token);
    boolean plain =
        (kind != Tokens.Kind.WORD && kind != Tokens.Kind.NUMBER)
            || (tokens
                    .text(token)
                    .codePoints()
                    .allMatch(
                        letter -> Character.isLetterOrDigit(letter) || "_.+-".indexOf(letter) >= 0)
                && (tokens.kind(token + 1) != Tokens.Kind.STRING
                    || !tokens.touchesPrevious(token + 1)
                    || tokens.isAny(token, Lexer.WORDS_BEFORE_OPERAND)));
    if (!plain) {
      throw refusal(token, "`" + tokens.text(token) + "`, which it does not understand");
    }
  }

  /** Whether the braces are a map, a projection, a quantifier, or the hole of a string. */
  private boolean holdsValues(int opener) {
    boolean keyed =
        tokens.is(opener + 1, "}") || (tokens.isName(opener + 1) && tokens.is(opener + 2, ":"));
    return keyed
        || (tokens.kind(opener - 1) == Tokens.Kind.TEMPLATE
            && tokens.touchesPrevious(opener)
            && !endsTemplate(opener - 1))
        || tokens.isOneOf(opener + 1, ".,")
        || tokens.kind(opener + 1) == Tokens.Kind.NUMBER
        || (tokens.isName(opener + 1)
            && tokens.is(opener + 2, ",")
            && !tokens.isAny(opener - 1, Lexer.SUBQUERIES));
  }

  private boolean endsTemplate(int token) {
    return tokens.kind(tokens.after(token + 1)) != Tokens.Kind.TEMPLATE;
  }

  private void checkSubquery(int opener) {
    if (!tokens.isAny(opener - 1, Lexer.SUBQUERIES)) {
      throw refusal(opener, "these braces, which it does not understand");
    }
    for (int token = opener + 1; token < tokens.closer(opener); token = tokens.after(token)) {
      boolean known =
          token == opener + 1
              ? tokens.isAny(token, AT_START) || tokens.is(token + 1, "=") || tokens.is(token, "(")
              : tokens.kind(token) != Tokens.Kind.WORD
                  || !tokens.isOneOf(token - 1, ")]}")
                  || tokens.isAny(token, AFTER_BRACKET);
      if (!known) {
        throw clauseRefusal(token);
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
    if (!isBuiltIn(tokens, last)) {
      throw refusal(firstOfName(tokens, last), "the function `" + functionName(tokens, last) + "`");
    }
  }

  /** Whether the function whose name ends at the token is one of Neo4j's own. */
  static boolean isBuiltIn(Tokens tokens, int last) {
    String name = functionName(tokens, last);
    return name.indexOf('.') < 0 || BUILT_IN.matcher(name.toLowerCase(Locale.ROOT)).matches();
  }

  static String functionName(Tokens tokens, int last) {
    return IntStream.iterate(firstOfName(tokens, last), token -> token <= last, token -> token + 2)
        .mapToObj(tokens::name)
        .collect(Collectors.joining("."));
  }

  private static int firstOfName(Tokens tokens, int last) {
    int first = last;
    while (tokens.is(first - 1, ".") && tokens.isName(first - 2)) {
      first -= 2;
    }
    return first;
  }

  private DgeException clauseRefusal(int token) {
    return refusal(token, "the clause " + tokens.text(token).toUpperCase(Locale.ROOT));
  }

  private DgeException refusal(int token, String what) {
    return tokens.error(
        token,
        "`matchOnly` refuses "
            + what
            + ". A condition may use only MATCH and WHERE, a query the clauses that read, and both"
            + " Neo4j's own functions. Put a name that is a keyword in backticks.");
  }
}
