package org.dge.differential;

import java.util.List;

/** Awkward values, and conditions on them that the engine has shortcuts for. */
final class Forms {
  static final List<List<String>> KINDS =
      List.of(
          List.of("0", "1", "2", "3", "4", "5"),
          List.of("0.0", "0.5", "1.0", "1.5", "2.0", "3.0"),
          List.of("-2", "-0.0", "0.0", "1", "1.5", "2", "2.0", "4.25"),
          List.of(
              "-1.0", "1.0", "2.0", "2.0", "3.5", "0.0 / 0.0", "1.0 / 0.0", "-1.0 / 0.0", "null"),
          List.of(
              "9007199254740993",
              "9007199254740992",
              "9007199254740992.0",
              "9007199254740994.0",
              "1",
              "null"));
  static final List<List<String>> TIMES =
      List.of(
          List.of(
              "date('2026-01-29')",
              "date('2026-01-31')",
              "date('2026-02-02')",
              "date('2026-02-28')",
              "date('2026-03-01')",
              "date('2026-03-31')",
              "null"),
          List.of(
              "datetime('2026-03-28T12:00[Europe/Berlin]')",
              "datetime('2026-03-29T12:00[Europe/Berlin]')",
              "datetime('2026-03-29T10:00Z')",
              "datetime('2026-03-29T11:00+01:00')",
              "datetime('2026-03-30T10:30Z')",
              "datetime('2026-04-29T10:00Z')"),
          List.of(
              "localdatetime('2026-01-31T10:00')",
              "localdatetime('2026-02-01T10:00')",
              "localdatetime('2026-02-28T10:00')",
              "localdatetime('2026-02-01T10:00:00.000000001')",
              "date('2026-02-01')"));

  /** Each compares two elements, {@code @} and {@code #}. */
  static final List<String> PAIRS =
      List.of(
          "@.n < #.n",
          "@.n <= #.n",
          "@.n >= #.n",
          "@.n = #.n",
          "@.n <> #.n",
          "#.n - @.n <= 2",
          "0.5 * @.n <= #.n",
          "-2 * @.n < #.n",
          "abs(@.n - #.n) < 2",
          "@.n <= #.n <= @.n + 2",
          "#.n / 2 < @.n",
          "@.t < #.t",
          "@.t <= #.t",
          "#.t <= @.t + duration('P1D')",
          "#.t <= @.t + duration('P1M')",
          "@.t - duration('PT23H') >= #.t",
          "duration.inDays(@.t, #.t).days <= 2",
          "@.k < #.k",
          "@.k <= #.k",
          "(@.n < #.n OR @.t = #.t)",
          "coalesce(@.n, 0) < #.n + 1",
          "NOT @.n >= #.n",
          "NOT (@.t >= #.t OR #.n < @.n)",
          "NOT (@.k <> #.k OR n0.n > 1)",
          "(@.n <= #.n AND n0.n < 2)",
          "(@.t <= #.t AND @.n > 0)",
          "(@.t <= #.t AND #.n > 0)",
          "(@.n IS NULL OR @.n < #.n)",
          "((@.n IS NULL AND #.n = 1) OR n0.n < 2)",
          "0.5 <= #.n / toFloat(@.n) < 2",
          "NOT 100 * (1 - #.n / toFloat(@.n)) > 40",
          "100.0 * abs(@.n - #.n) / toFloat(@.n) <= 50",
          "abs(#.n / toFloat(@.n) - 1) < 0.6",
          "@.n * 3 / 4 < #.n",
          "#.n / -2 + 2 <= @.n",
          "#.n - @.n < 1",
          "#.n - @.n IN [0, 2]",
          "(@.n + #.n) % 2 = 1",
          "duration.between(@.t, #.t).months = 0",
          "duration.inMonths(@.t, #.t).months >= 1",
          "duration.inDays(@.t, #.t).weeks < 1",
          "round(@.n) <= floor(#.n) + 1",
          "toFloat(@.n) * @.n < toFloat(#.n) * #.n",
          "abs(@.n) <= abs(#.n)",
          "@.t.month = #.t.month",
          "date(@.t) < date(#.t) <= date(@.t) + duration('P3D')",
          "toFloatOrNull(@.k) <= coalesce(#.n, 1)",
          "all(x IN [@, #] WHERE x.n <= n0.n)",
          "none(x IN [@.n, #.n] WHERE x > 2 OR x < 0)",
          "{one: @.n, two: #.n}.one < {n: #.n}['n']",
          "keys(@) = keys(#)",
          "[@.n, #.n] = [x IN [@, #] | x.n]");

  static final List<String> SINGLES =
      List.of(
          "@.n > 0",
          "@.n < 3",
          "@.n = 2",
          "@.n IS NOT NULL",
          "@.t.month < 3",
          "@.k >= date('2026-02-01')",
          "size(keys(@)) = 3");

  /** The first value, the step and the test of an {@code allReduce}, around a pair's condition. */
  static final List<List<String>> REDUCTIONS =
      List.of(
          List.of("{}", "{last: s.now, now: e}", "s.last IS NULL OR ?"),
          List.of("{last: null}", "{last: e, ok: s.last IS NULL OR ?}", "s.ok"),
          List.of("{ok: true}", "{last: e, ok: s.ok AND (s.last IS NULL OR ?)}", "s.ok"),
          List.of(
              "{}", "{last: s.now, now: e.n}", "(s.last IS NULL OR s.last < s.now) AND s.now > 0"),
          List.of("{}", "{last: s.now, now: e}", "s.last IS NULL OR n0.n < 2"),
          List.of("{}", "{old: s.last, last: s.now, now: e.n}", "s.old IS NULL OR s.old <= s.now"),
          List.of(
              "{sum: 0, steps: 0}",
              "{sum: s.sum + e.n, steps: s.steps + 1}",
              "s.sum < 2 * s.steps"),
          List.of("{}", "{first: coalesce(s.first, e), now: e}", "s.first.n <= s.now.n"),
          List.of("[0, true]", "[e.n, s[0] <= e.n]", "s[1]"),
          List.of("n0.n", "CASE WHEN s <= e.n THEN e.n END", "s IS NOT NULL"),
          List.of("0", "s + e.n", "s <= 6"));

  private Forms() {}

  static String fill(String form, String first, String second) {
    return form.replace("@", first).replace("#", second);
  }
}
