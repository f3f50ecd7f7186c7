package org.dge.internal.pattern.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * A keyword at the top of a query, with the tokens up to the next.
 *
 * @param isClear false if it holds a word that could be a keyword as well as a name
 */
record Clause(String keyword, int start, int from, int to, boolean isClear) {
  private static final List<String> KEYWORDS =
      Stream.concat(MatchOnly.CLAUSES.stream(), Stream.of("MATCH", "WHERE", "WHEN", "YIELD"))
          .toList();

  static List<Clause> all(Tokens tokens) {
    int end = tokens.is(tokens.size() - 1, ";") ? tokens.size() - 1 : tokens.size();
    List<Clause> clauses = new ArrayList<>();
    for (int start = 0; start < end; ) {
      int from = start + (tokens.is(start, "ORDER") || tokens.is(start, "OPTIONAL") ? 2 : 1);
      boolean isClear = true;
      int to = from;
      for (;
          to < end && !(isKeyword(tokens, to) && to > from && endsClause(tokens, to - 1, from));
          to = tokens.after(to)) {
        isClear &= !isKeyword(tokens, to);
      }
      clauses.add(
          new Clause(
              (tokens.text(start) + (from > start + 1 ? " " + tokens.text(start + 1) : ""))
                  .toUpperCase(Locale.ROOT),
              start,
              from,
              to,
              isClear));
      start = to;
    }
    return clauses;
  }

  boolean is(String... keywords) {
    return isClear && List.of(keywords).contains(keyword);
  }

  private static boolean isKeyword(Tokens tokens, int token) {
    boolean compares =
        tokens.is(token, "WITH")
            && tokens.isAny(token - 1, List.of("STARTS", "ENDS"))
            && tokens.isFreeName(token - 1)
            && tokens.followsOperand(token - 1)
            && !tokens.is(token - 2, "AS");
    return tokens.isAny(token, KEYWORDS) && tokens.isFreeName(token) && !compares;
  }

  private static boolean endsClause(Tokens tokens, int last, int from) {
    return tokens.is(last, "*")
        ? last == from || (last == from + 1 && tokens.is(from, "DISTINCT"))
        : tokens.followsOperand(last + 1)
            && !(tokens.isFreeName(last) && tokens.isAny(last, List.of("AS", "DISTINCT")));
  }
}
