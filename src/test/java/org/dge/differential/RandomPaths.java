package org.dge.differential;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Draws patterns with repeated parts and conditions that seek, and small multigraphs for them. */
final class RandomPaths {
  private static final List<List<String>> KINDS =
      List.of(
          List.of("0", "1", "2", "3", "4", "5"),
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
  private static final List<List<String>> TIMES =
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
  private static final List<String> PAIRS =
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

  private static final List<String> SINGLES =
      List.of(
          "@.n > 0",
          "@.n < 3",
          "@.n = 2",
          "@.n IS NOT NULL",
          "@.t.month < 3",
          "@.k >= date('2026-02-01')",
          "size(keys(@)) = 3");

  /** The first value, the step and the test of an {@code allReduce}, around a pair's condition. */
  private static final List<List<String>> REDUCTIONS =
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

  private static final List<String> TYPES = List.of("", "", "", ":R", ":R|S", ":!S");
  private static final List<String> LABELS = List.of("", "", "", "", ":A", ":!B");
  private static final List<String> QUANTIFIERS =
      List.of("{1,2}", "{1,3}", "{2,4}", "{1,5}", "{0,2}", "{2}", "{3}", "+", "*", "{2,}");

  private final Random random;
  private final List<Part> parts = new ArrayList<>();
  private final List<String> conditions = new ArrayList<>();

  /** Conditions that the oldest server lacks, and what says the same there. */
  private final Map<String, String> rewordings = new HashMap<>();

  private int nodes;

  /** One relationship pattern, whose arrow is {@code ->}, {@code <-} or {@code -}. */
  record Hop(String name, String types, String arrow) {
    String write(String inside) {
      return (arrow.equals("<-") ? "<-[" : "-[")
          + name
          + types
          + inside
          + (arrow.equals("->") ? "]->" : "]-");
    }
  }

  /** A named path between two of the pattern's nodes. */
  record Part(String name, int left, int right, List<Hop> hops, String text) {}

  record Drawn(int nodes, List<Part> parts, String paths, String where, String cypherWhere) {
    String text() {
      return paths + " WHERE " + where;
    }

    String cypher() {
      return paths + " WHERE " + cypherWhere;
    }
  }

  RandomPaths(Random random) {
    this.random = random;
  }

  /** {@code n} is a number, {@code t} a time, and {@code k} a time or a stray. */
  String graph() {
    List<String> numbers = pick(KINDS);
    List<String> times = pick(TIMES);
    Supplier<String> properties =
        () ->
            " {n: %s, t: %s, k: %s}"
                .formatted(
                    pick(numbers),
                    pick(times),
                    random.nextInt(6) == 0 ? pick(List.of("'a'", "'b'", "1")) : pick(times));
    int count = 4 + random.nextInt(3);
    StringJoiner graph = new StringJoiner(", ", "CREATE ", "");
    for (int node = 0; node < count; node++) {
      graph.add("(x" + node + pick(List.of("", ":A", ":A", ":B", ":A:B")) + properties.get() + ")");
    }
    boolean simple = random.nextInt(3) == 0;
    Set<Set<Integer>> pairs = new HashSet<>();
    for (int left = count + 2 + random.nextInt(5); left > 0; left--) {
      int from = random.nextInt(count);
      int to = random.nextInt(count);
      if (pairs.add(Set.copyOf(List.of(from, to))) || !simple) {
        graph.add(
            "(x"
                + from
                + ")-[:"
                + pick(List.of("R", "R", "S"))
                + properties.get()
                + "]->(x"
                + to
                + ")");
      }
    }
    return graph.toString();
  }

  Drawn pattern(boolean withRepeats) {
    parts.clear();
    conditions.clear();
    nodes = 1 + random.nextInt(withRepeats ? 3 : 4);
    List<String> single = new ArrayList<>();
    StringJoiner paths = new StringJoiner(", ");
    for (int node = 0; node < nodes; node++) {
      paths.add("(n" + node + pick(LABELS) + ")");
    }
    int count = Math.max(1, nodes - 1 + random.nextInt(withRepeats ? 2 : 3));
    for (int index = 0, repeats = 0; index < count; index++) {
      int left = random.nextInt(Math.min(index + 1, nodes));
      int right = index + 1 < nodes ? index + 1 : random.nextInt(nodes);
      if (withRepeats
          && repeats < 2
          && (random.nextBoolean() || (repeats == 0 && index == count - 1))) {
        addRepeat(index, left, right, repeats++ > 0);
      } else {
        Hop hop = hop("r" + index);
        parts.add(new Part("p" + index, left, right, List.of(hop), hop.write("")));
        single.add(hop.name);
      }
    }
    parts.forEach(
        part ->
            paths.add(part.name + " = (n" + part.left + ")" + part.text + "(n" + part.right + ")"));
    for (int left = withRepeats ? random.nextInt(4) / 2 : random.nextInt(4); left > 0; left--) {
      Supplier<String> element =
          () -> single.isEmpty() || random.nextInt(3) == 0 ? node() : pick(single);
      conditions.add(
          random.nextInt(8) == 0
              ? reachability()
              : fill(
                  random.nextInt(4) == 0 ? pick(SINGLES) : pick(PAIRS),
                  element.get(),
                  element.get()));
    }
    return new Drawn(
        nodes,
        List.copyOf(parts),
        paths.toString(),
        where(condition -> condition),
        where(condition -> rewordings.getOrDefault(condition, condition)));
  }

  private String where(UnaryOperator<String> wording) {
    return conditions.isEmpty()
        ? "true"
        : conditions.stream().map(wording).collect(Collectors.joining(" AND "));
  }

  private void addRepeat(int index, int left, int right, boolean bounded) {
    String name = "r" + index;
    String quantifier = pick(bounded ? List.of("{1,2}", "{0,1}", "{0,2}") : QUANTIFIERS);
    List<Hop> hops =
        random.nextInt(5) == 0 ? List.of(hop(name), hop("s" + index)) : List.of(hop(name));
    String text;
    if (hops.size() == 1 && random.nextBoolean()) {
      text =
          hops.get(0)
                  .write(random.nextInt(5) == 0 ? " WHERE " + fill(pick(SINGLES), name, name) : "")
              + quantifier;
    } else {
      List<String> own = List.of("x" + index, "y" + index, name);
      String where =
          random.nextBoolean()
              ? ""
              : " WHERE "
                  + fill(pick(random.nextInt(3) == 0 ? SINGLES : PAIRS), pick(own), pick(own));
      text =
          "((x"
              + index
              + pick(LABELS)
              + ")"
              + hops.stream().map(hop -> hop.write("")).collect(Collectors.joining("()"))
              + "(y"
              + index
              + ")"
              + where
              + ")"
              + quantifier;
    }
    parts.add(new Part("p" + index, left, right, hops, text));
    for (int more = random.nextInt(3); more > 0; more--) {
      conditions.add(onList(name, "p" + index));
    }
  }

  private String onList(String list, String path) {
    String members =
        pick(List.of(list, list, "relationships(" + path + ")", "nodes(" + path + ")"));
    String pair = pick(PAIRS);
    return switch (random.nextInt(14)) {
      case 0, 1 ->
          "all(i IN range(1, size(%s) - 1) WHERE %s)"
              .formatted(members, fill(pair, members + "[i - 1]", members + "[i]"));
      case 2 ->
          "all(i IN range(0, size(%s) - 2) WHERE %s)"
              .formatted(members, fill(pair, members + "[i + 1]", members + "[i]"));
      case 3 ->
          "%s(e IN %s WHERE %s)"
              .formatted(
                  pick(List.of("all", "none", "any", "single")),
                  members,
                  fill(pick(SINGLES), "e", "e"));
      case 4 -> "all(e IN %s WHERE %s)".formatted(members, fill(pair, "e", node()));
      case 5, 6 ->
          fill(
              pair.contains("keys") ? PAIRS.get(0) : pair,
              pick(List.of(members + "[0]", "head(" + members + ")")),
              pick(List.of(members + "[-1]", "last(" + members + ")", members + "[1]")));
      case 7 ->
          "reduce(s = 0, e IN %s | s + %s) <= 6"
              .formatted(members, pick(List.of("e.n", "abs(e.n)", "1")));
      case 8 ->
          pick(List.of("size(" + members + ")", "length(" + path + ")"))
              + pick(List.of(" < 3", " >= 2", " = 2", " % 2 = 1"));
      case 9, 10, 11 -> reduction(members, pair);
      default ->
          "all(i IN range(1, size(%s) - 1) WHERE %s) AND %s"
              .formatted(
                  list,
                  fill(
                      pick(List.of("@.n <= #.n", "@.t <= #.t", "@.k < #.k")),
                      list + "[i - 1]",
                      list + "[i]"),
                  fill(
                      pick(List.of("#.n - @.n <= 2", "#.t <= @.t + duration('P1M')")),
                      list + "[0]",
                      list + "[-1]"));
    };
  }

  private String reduction(String members, String pair) {
    List<String> form = pick(REDUCTIONS);
    String step = form.get(1).replace("?", "(" + fill(pair, "s.last", "e") + ")");
    String test = form.get(2).replace("?", "(" + fill(pair, "s.last", "s.now") + ")");
    String condition =
        "allReduce(s = %s, e IN %s | %s, %s)".formatted(form.get(0), members, step, test);
    rewordings.put(
        condition,
        ("reduce(z = {s: %s, ok: true}, e IN %s | [s IN [s IN [z.s] | %s] | {s: s, ok: z.ok AND"
                + " (%s)}][0]).ok")
            .formatted(form.get(0), members, step, test));
    return condition;
  }

  private String reachability() {
    return pick(List.of("", "NOT "))
        + "EXISTS { ("
        + node()
        + ")-[:R*"
        + pick(List.of("", "..2", "2..3", "0..1"))
        + pick(List.of("]->(", "]-("))
        + node()
        + ") }";
  }

  private static String fill(String form, String first, String second) {
    return form.replace("@", first).replace("#", second);
  }

  private Hop hop(String name) {
    return new Hop(name, pick(TYPES), pick(List.of("->", "->", "<-", "-")));
  }

  private String node() {
    return "n" + random.nextInt(nodes);
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
