package org.dge.internal.query.tree;

import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One aggregate function of a group's rows. {@code count(*)} counts a constant.
 *
 * @param share for a percentile, the constant that says which, and otherwise null's literal
 */
public record Measure(Symbol symbol, Kind kind, boolean distinct, Expr argument, Expr share) {
  /** Cypher's aggregate functions that dge computes. */
  public enum Kind {
    COUNT,
    SUM,
    AVG,
    MIN,
    MAX,
    COLLECT,
    STDEV,
    STDEVP,
    PERCENTILECONT,
    PERCENTILEDISC;

    public boolean isPercentile() {
      return this == PERCENTILECONT || this == PERCENTILEDISC;
    }

    public static @Nullable Kind named(String name) {
      return Arrays.stream(values())
          .filter(kind -> kind.name().equalsIgnoreCase(name))
          .findAny()
          .orElse(null);
    }
  }

  public Measure of(Expr other) {
    return new Measure(symbol, kind, distinct, other, share);
  }

  /** Whether a row that comes twice changes nothing. */
  public boolean ignoresRepeats() {
    return distinct || kind == Kind.MIN || kind == Kind.MAX;
  }

  @Override
  public String toString() {
    return kind.name().toLowerCase(Locale.ROOT)
        + (distinct ? "(DISTINCT " : "(")
        + (argument.equals(Exprs.TRUE) ? "*" : argument)
        + (kind.isPercentile() ? ", " + share : "")
        + ")";
  }
}
