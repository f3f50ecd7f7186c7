package org.dge.internal.pattern.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One of the things that {@code WITH} or {@code RETURN} lists: an expression's tokens, and its
 * name.
 *
 * @param name null if it has none, which only {@code RETURN} allows
 */
record Item(int from, int to, @Nullable String name) {
  private static final List<String> AGGREGATES =
      List.of(
          "count",
          "sum",
          "avg",
          "min",
          "max",
          "collect",
          "stDev",
          "stDevP",
          "percentileCont",
          "percentileDisc",
          "collect_list",
          "stdev_samp",
          "stdev_pop",
          "percentile_cont",
          "percentile_disc");

  static List<Item> all(Tokens tokens, int from, int to) {
    List<Item> items = new ArrayList<>();
    for (int start = from, end; start <= to; start = end + 1) {
      end = tokens.find(start, to, ",");
      boolean isNamed =
          end - start > 2
              && tokens.is(end - 2, "AS")
              && tokens.isFreeName(end - 2)
              && tokens.isName(end - 1);
      items.add(
          new Item(
              start,
              isNamed ? end - 2 : end,
              isNamed || (end - start == 1 && tokens.isName(start)) ? tokens.name(end - 1) : null));
    }
    return items;
  }

  boolean isStar(Tokens tokens) {
    return to - from == 1 && tokens.is(from, "*");
  }

  /** The first token of each call of one of Cypher's own aggregates. */
  int[] aggregates(Tokens tokens) {
    return IntStream.range(from, to)
        .filter(
            token ->
                tokens.isName(token)
                    && !tokens.is(token - 1, ".")
                    && tokens.is(token + 1, "(")
                    && AGGREGATES.stream().anyMatch(tokens.name(token)::equalsIgnoreCase))
        .toArray();
  }

  /**
   * Whether it has something that could aggregate, or differ each time, in a way that only Cypher
   * knows.
   */
  boolean isObscure(Tokens tokens) {
    return IntStream.range(from, to)
        .anyMatch(
            token ->
                (tokens.isName(token)
                        && tokens.is(token + 1, "(")
                        && (!MatchOnly.isBuiltIn(tokens, token)
                            || Volatility.isCalledAt(tokens, token)))
                    || (tokens.isAny(token, Lexer.SUBQUERIES) && tokens.is(token + 1, "{")));
  }
}
