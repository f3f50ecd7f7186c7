package org.dge.internal.pattern.text;

import org.dge.internal.pattern.Pattern;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.IntegralValue;

/**
 * How often a part stands.
 *
 * @param end the first token after the quantifier
 */
record Quantifier(int min, int max, int end) {
  /** Reads {@code +}, {@code *} or a range in braces, if one is there. */
  static @Nullable Quantifier after(Tokens tokens, int at) {
    if (tokens.isOneOf(at, "+*")) {
      return new Quantifier(tokens.is(at, "+") ? 1 : 0, Pattern.UNBOUNDED, at + 1);
    }
    if (!tokens.is(at, "{")) {
      return null;
    }
    Quantifier range = range(tokens, at + 1, ",", 0);
    if (range.end == at + 1 || range.end != tokens.closer(at)) {
      throw tokens.expected(range.end, "a quantifier such as {3} or {2,5}");
    }
    if (range.max == 0 || range.max < range.min) {
      throw tokens.error(
          at, "A quantifier's upper bound must be 1 or more, and not below its lower bound.");
    }
    return new Quantifier(range.min, range.max, range.end + 1);
  }

  /** Reads {@code *2..4} and the like inside a relationship's brackets, if it is there. */
  static @Nullable Quantifier inside(Tokens tokens, int at) {
    return tokens.is(at, "*") ? range(tokens, at + 1, "..", 1) : null;
  }

  private static Quantifier range(Tokens tokens, int at, String separator, int usualMin) {
    boolean hasMin = tokens.kind(at) == Tokens.Kind.NUMBER;
    int min = hasMin ? bound(tokens, at) : usualMin;
    int next = hasMin ? at + 1 : at;
    if (!tokens.is(next, separator)) {
      return new Quantifier(min, hasMin ? min : Pattern.UNBOUNDED, next);
    }
    boolean hasMax = tokens.kind(next + 1) == Tokens.Kind.NUMBER;
    return new Quantifier(
        min, hasMax ? bound(tokens, next + 1) : Pattern.UNBOUNDED, next + (hasMax ? 2 : 1));
  }

  private static int bound(Tokens tokens, int token) {
    if (!(Literals.number(tokens.text(token).replace("_", "")) instanceof IntegralValue number)) {
      throw tokens.expected(token, "a whole number of repetitions");
    }
    return (int) Math.min(Pattern.UNBOUNDED, number.longValue());
  }
}
