package org.dge.differential;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Draws read queries of several stages. Each has one answer: it cuts only by a total order, and
 * never shows the order of a list that Cypher leaves open.
 */
final class RandomStages {
  private static final List<String> NAMES =
      List.of(
          "a",
          "b",
          "c",
          "d",
          "e",
          "g",
          "h",
          "m",
          "p",
          "q",
          "x",
          "all",
          "`an order`",
          "`RETURN`",
          "match",
          "limit");

  /** What a name stands for. */
  private enum Kind {
    NODE,
    LINK,
    LINKS,
    PATH,
    INTEGER,
    FLOAT,
    /** Any value that is only compared. */
    VALUE,
    /** Lists in no set order. */
    NODES,
    INTEGERS
  }

  private final Random random;
  private final boolean isLarge;
  private final boolean isCypher25;
  private Map<String, Kind> scope = new LinkedHashMap<>();
  private Set<String> constants = Set.of();
  private int hopsLeft;
  private int depth;
  private int fresh;
  private boolean quantifies;

  /** Whether the projection that was finished last has an order. */
  private boolean hasSorted;

  /** With {@code isLarge}, the graph has thousands of relationships, and the patterns are short. */
  RandomStages(Random random, boolean isLarge, boolean isCypher25) {
    this.random = random;
    this.isLarge = isLarge;
    this.isCypher25 = isCypher25;
  }

  /** No integer among the values of {@code k} equals a float, so each group has one spelling. */
  String graph() {
    int nodes = isLarge ? 600 : 3 + random.nextInt(6);
    String gap = one("null", "null", "3", "3", "3");
    String odd =
        one(
            "[1, 2.5, 'a', null, true, [1, 2], date('2026-01-01')]",
            "[0.5, -1.5, 2.5]",
            "['a', 'ab', 'B', null]",
            "[1, 9223372036854775807, 2.5]");
    String values =
        "t: CASE WHEN @ % 11 = 7 THEN "
            + gap
            + " ELSE @ % "
            + (isLarge ? 61 : 7)
            + " END, f: 0.25 + @ % 13 / 2.0, on: date('2026-01-01') + duration({days: @ % 9}), k: "
            + odd
            + "[@ % "
            + (odd.split(",", -1).length - (odd.contains("[1, 2]") ? 1 : 0))
            + "]";
    boolean isSimple = random.nextInt(3) == 0;
    Set<Set<Integer>> pairs = new HashSet<>();
    List<String> links = new ArrayList<>();
    for (int left = isLarge ? 2500 : nodes + 2 + random.nextInt(7) + (isSimple ? nodes : 0);
        left > 0;
        left--) {
      int from = isLarge && left % 16 == 0 ? random.nextInt(2) : random.nextInt(nodes);
      int to = isLarge && left % 16 == 1 ? random.nextInt(2) : random.nextInt(nodes);
      if (!isSimple || (from != to && pairs.add(Set.of(from, to)))) {
        links.add("[%d, %d, %d, %d]".formatted(from, to, random.nextInt(6), random.nextInt(1000)));
      }
    }
    return "UNWIND "
        + random.ints(nodes, 0, 1000).boxed().toList()
        + " AS v CREATE (n {"
        + values.replace("@", "v")
        + "}) FOREACH (i IN [1][0..1 - sign(v / 3 % 3)] | SET n:B:C) FOREACH (i IN [1][0..sign(v %"
        + " 3)] | SET n:A) WITH collect(n) AS ns FOREACH (i IN range(0, size(ns) - 1) | FOREACH (n"
        + " IN [ns[i]] | SET n.id = i / "
        + one("1", "1", "2")
        + "))"
        + " WITH ns UNWIND "
        + links
        + " AS l WITH ns[l[0]] AS a, ns[l[1]] AS b, l[2] AS type, l[3] AS v"
        + " CREATE (a)-[:$(['R', 'R', 'R', 'S', 'S', 'T'][type]) {"
        + values.replace("@", "v")
        + "}]->(b)";
  }

  RandomQueries.Drawn query() {
    scope = new LinkedHashMap<>();
    constants = Set.of();
    hopsLeft = isLarge ? 3 : 5;
    depth = 0;
    quantifies = random.nextInt(3) == 0;
    if (random.nextInt(15) == 0) {
      String first = stages(1) + " RETURN " + integer() + " AS v0";
      scope.clear();
      return new RandomQueries.Drawn(
          first + one(" UNION ", " UNION ALL ") + stages(1) + " RETURN " + integer() + " AS v0",
          false,
          true);
    }
    if (!isLarge && random.nextInt(5) == 0) {
      return filteredNames();
    }
    String text = one("", "", "", "UNWIND [0, 1, 1, null] AS " + declare(Kind.INTEGER) + " ");
    scope.keySet().removeIf(name -> text.isEmpty());
    String stages = text + stages(1 + random.nextInt(3));
    String last = projection("RETURN");
    return new RandomQueries.Drawn(stages + " " + last, hasSorted, true);
  }

  /** One hop and one filter, so short that the filter's reading of names decides the answer. */
  private RandomQueries.Drawn filteredNames() {
    String start = declare(Kind.NODE);
    String end = declare(Kind.NODE);
    String kept = one(start, end);
    String dropped = kept.equals(start) ? end : start;
    String value = declare(Kind.INTEGER);
    String own = unused(scope.keySet());
    String grouped = one("", "", "%kept, ") + one("max", "min", "sum", "count") + "(%dropped.t)";
    String constant = one("$off", "NOT $off", "1 < $one", "1 <= $one", "null");
    String filter =
        switch (random.nextInt(4)) {
          case 0 ->
              "WITH "
                  + grouped
                  + " AS %value WHERE %value"
                  + one(" IS NULL", " < 3", " = 0")
                  + " RETURN "
                  + one("%value", "1")
                  + " AS v0";
          case 1 ->
              "WITH %kept WHERE "
                  + one("", "NOT ")
                  + one("EXISTS { (%kept)@(%dropped) }", "COUNT { (%dropped)@() } > 1")
                      .replace("@", hop("", ""))
                  + " RETURN "
                  + one("%kept.t", "count(*)")
                  + " AS v0";
          case 2 ->
              "WITH %kept, %dropped.t AS %value "
                  + one("", "MATCH (%kept) ")
                  + "WHERE EXISTS { MATCH (@) WHERE @.t > %value }"
                      .replace("@", one("%dropped", own))
                  + " RETURN "
                  + one("%value", "count(*)")
                  + " AS v0";
          default ->
              "WHERE "
                  + one("NOT (%dropped.t > 2 OR @)", "(%dropped.t > 2 AND @)")
                      .replace("@", constant)
                  + " RETURN %kept.t AS v0, count(*) AS v1";
        };
    String from = "MATCH (" + start + label() + ")";
    String step = hop("", "") + "(" + end + ") ";
    // Every third takes its hop in a subquery.
    String pattern =
        fresh++ % 3 > 0
            ? from + step
            : "%1$s CALL (%2$s) { MATCH (%2$s)%3$sRETURN %4$s } WITH * "
                .formatted(from, start, step, end);
    return new RandomQueries.Drawn(
        pattern
            + filter.replace("%kept", kept).replace("%dropped", dropped).replace("%value", value),
        false,
        true);
  }

  private String stages(int count) {
    StringBuilder text = new StringBuilder(match());
    for (int left = count - 1; left > 0; left--) {
      text.append(one(" ", "\n", " /* RETURN 1 */ ")).append(stage());
    }
    return text.toString();
  }

  private String stage() {
    return switch (random.nextInt(hopsLeft > 0 ? 16 : 8)) {
      case 0, 1, 2, 3 -> projection("WITH");
      case 4 -> unwind();
      case 5 -> isCypher25 ? one("FILTER " + test(), "LET " + named()) : "WITH *" + where(1);
      // Only Cypher knows keys(), so it gets a clause in the middle.
      case 6 -> "WITH *, size(keys({a: 1})) + " + integer() + " AS " + declare(Kind.INTEGER);
      case 7 -> orderedList();
      case 8, 9, 11 -> optionalMatch();
      case 10 -> depth < 2 ? call() : match();
      case 12, 13, 14 -> window();
      case 15 -> equalValues();
      default -> match();
    };
  }

  /** A value of the relationships that lie in a range around a known element's own. */
  private String window() {
    String node = find(Kind.NODE);
    if (node == null) {
      return match();
    }
    String known = element();
    hopsLeft--;
    String range =
        one(
                "#.t - 4 <= w.t < #.t",
                "w.t <= #.t",
                "abs(w.t - #.t) < 3",
                "abs(#.f - w.f) <= 1.5",
                "0 <= duration.inDays(w.on, #.on).days <= 3",
                "w.t > 1",
                "v.t >= #.t")
            .replace("#", known);
    String value =
        one(
            "max(w.t) AS @",
            "sum(w.t) AS @",
            "count(DISTINCT v) AS @",
            "toInteger(100 * stDev(w.f) + 0.0013) AS @",
            "count(DISTINCT w." + one("t", "f", "k", "on") + ") AS @",
            "size(collect(" + one("w.t", "DISTINCT w.t", "DISTINCT v") + ")) AS @",
            "percentileDisc(w.t, " + one("0", "0.5", "0.9") + ") AS @",
            "toInteger(8 * percentileCont(w." + one("t", "f") + ", 0.75)) AS @",
            one("sum", "count", "min", "max")
                + "("
                + one("#.t - w.t", "w.t - #.t", "#.t + v.t")
                + ") AS @",
            one("sum", "count", "max")
                + "(CASE WHEN "
                + ofWindowAndRow(node)
                + one("", " AND w.t > 2", " OR #.t = 3")
                + " THEN "
                + one("1", "w.t", "w.t - #.t")
                + one("", " ELSE 0", " ELSE v.t")
                + " END) AS @",
            "toInteger(4 * sum(CASE WHEN "
                + ofWindowAndRow(node)
                + " THEN w.f ELSE "
                + one("0", "w.t")
                + " END)) AS @",
            "toInteger(100 * avg(" + one("w.t - #.t", "#.t + v.t") + ") + 0.0013) AS @",
            "w.t AS @ ORDER BY @ DESC LIMIT 2",
            "v.t AS @ ORDER BY @ LIMIT 1",
            "v.id AS @ ORDER BY w.t DESC, @ LIMIT 1",
            "w.t AS @ ORDER BY w.on, @ SKIP 1 LIMIT 2");
    String name = "r" + fresh++;
    scope.put(name, Kind.INTEGER);
    return "%sCALL (%s) { %sMATCH (%s)%s(v) WHERE %s%s RETURN %s }"
        .formatted(
            one("", "OPTIONAL "),
            known.equals(node) ? node : node + ", " + known,
            one("", "", "", "OPTIONAL "),
            node,
            hop("w", ""),
            range,
            one("", " AND w.f > 2", " AND " + ofWindowAndRow(node), " AND " + ofWindowAndRow(node))
                .replace("#", known),
            value.replace("@", name).replace("#", known));
  }

  private String ofWindowAndRow(String node) {
    return random.nextInt(6) == 0
        ? "v" + one(" = ", " <> ") + node
        : one("w.t @ #.t", "#.f @ w.f", "v.t @ #.f", "w.f @ #.t", "#.f - 0.25 @ w.t", "v.on @ #.on")
            .replace("@", one("<", "<=", "=", "<>"));
  }

  /** A pattern that only equal values tie to the rows. */
  private String equalValues() {
    String known = element();
    if (known == null || (isLarge && depth > 0)) {
      return match();
    }
    hopsLeft = isLarge ? 0 : hopsLeft - 1;
    String node = declare(Kind.NODE);
    String link = declare(Kind.LINK);
    String tie =
        one(
            "@.t = #.t",
            "@.k = #.k",
            "@.f = #.t + 0.25",
            "@.t = #.f - 0.25",
            "@.on = #.on AND @.t = #.t",
            "@.k = #.t");
    return "%sMATCH (%s)%s() WHERE %s"
        .formatted(
            one("", "OPTIONAL "),
            node,
            hop(link, ""),
            (isLarge ? "@.t = #.t AND @.f = #.f AND " + tie : tie)
                .replace("@", one(node, link))
                .replace("#", known));
  }

  private String named() {
    String value = integer();
    return declare(Kind.INTEGER) + " = " + value;
  }

  private String unwind() {
    String nodes = find(Kind.NODES);
    String list =
        nodes != null
            ? nodes
            : or(
                find(Kind.INTEGERS),
                one("[1, 2]", "range(1, " + integer() + " % 3)", "[]", "null"));
    return "UNWIND " + list + " AS " + declare(nodes != null ? Kind.NODE : Kind.INTEGER);
  }

  /** A list whose order an earlier clause has fixed. */
  private String orderedList() {
    String value = integer();
    scope.keySet().retainAll(constants);
    String name = declare(Kind.INTEGER);
    return "WITH %s AS o ORDER BY o%s WITH collect(%so) AS os WITH reduce(s = 0, i IN os[..4] | 3 * s + i) AS %s"
        .formatted(value, one("", " DESC"), one("", "DISTINCT "), name);
  }

  private String call() {
    Map<String, Kind> outer = new LinkedHashMap<>(scope);
    Set<String> outerConstants = constants;
    List<String> imported =
        outer.keySet().stream()
            .filter(name -> constants.contains(name) || random.nextInt(3) > 0)
            .toList();
    boolean isScoped = imported.isEmpty() || !constants.isEmpty() || random.nextInt(4) > 0;
    String name = "r" + fresh++;
    List<String> branches = new ArrayList<>();
    depth++;
    for (int left = 1 + random.nextInt(5) / 4; left > 0; left--) {
      scope = new LinkedHashMap<>(outer);
      scope.keySet().retainAll(imported);
      constants = isScoped ? Set.copyOf(imported) : Set.of();
      branches.add(
          (isScoped ? "" : "WITH " + String.join(", ", imported) + " ")
              + stages(1 + random.nextInt(2))
              + " RETURN "
              + one(
                      integer() + " AS @",
                      "count(*) AS @",
                      "max(" + integer() + ") AS @",
                      integer() + " AS @ ORDER BY @ LIMIT 2")
                  .replace("@", name));
    }
    depth--;
    scope = outer;
    constants = outerConstants;
    scope.put(name, Kind.INTEGER);
    return one("", "", "OPTIONAL ")
        + "CALL "
        + (isScoped ? "(" + String.join(", ", imported) + ") " : "")
        + "{ "
        + String.join(one(" UNION ", " UNION ALL "), branches)
        + " }";
  }

  /** Comments mark its ends for {@link #withOptionalCalls}. */
  private String optionalMatch() {
    Set<String> known = Set.copyOf(scope.keySet());
    String match = match();
    List<String> given = scope.keySet().stream().filter(name -> !known.contains(name)).toList();
    return "OPTIONAL /*<*/ %s /*> %s */"
        .formatted(match, given.isEmpty() ? "1 AS n" + fresh++ : String.join(", ", given));
  }

  /**
   * The same query, with each {@code OPTIONAL MATCH} as a subquery. Cypher can lose the matches of
   * one whose condition has a subquery, and then contradicts itself.
   */
  static String withOptionalCalls(String query) {
    return query.replace("/*<*/", "CALL (*) {").replaceAll("/\\*> (.*?) \\*/", "RETURN $1 }");
  }

  private String match() {
    StringBuilder text = new StringBuilder("MATCH " + path());
    if (hopsLeft > 0 && random.nextInt(4) == 0) {
      text.append(", ").append(path());
    }
    return text + where(random.nextInt(6) / 2);
  }

  private String path() {
    String known = find(Kind.NODE);
    boolean isNamed = random.nextInt(8) == 0;
    StringBuilder text =
        new StringBuilder(
            known != null && (isLarge || random.nextInt(12) > 0)
                ? "(" + known + ")"
                : "("
                    + declare(Kind.NODE)
                    + label()
                    + (known != null || (isLarge && depth > 0) ? " {id: 1}" : "")
                    + ")");
    for (int hops = Math.min(hopsLeft, 1 + random.nextInt(3)); hops > 0; hops--, hopsLeft--) {
      text.append(
              random.nextInt(5) == 0 && hopsLeft > 1
                  ? repeated()
                  : hop(random.nextBoolean() ? declare(Kind.LINK) : "", ""))
          .append(node());
    }
    return isNamed ? declare(Kind.PATH) + " = " + text : text.toString();
  }

  private String repeated() {
    hopsLeft -= isLarge ? 1 : 2;
    String name = random.nextBoolean() ? declare(Kind.LINKS) : "";
    if (isLarge) {
      return hop(name, one("*1..2", "*0..2", "*2"));
    }
    // One pattern may not mix the two ways to write a length.
    return switch (quantifies ? 1 + random.nextInt(2) : 3 * random.nextInt(3)) {
      case 0 ->
          "-["
              + name
              + one(":S", ":S|T", ":T")
              + one("*", "*0..", "*2..")
              + "]"
              + one("->", "->", "-");
      case 1 ->
          "(("
              + label()
              + ")"
              + hop(name, "")
              + "("
              + label()
              + ")"
              + one("", "-[:R]->()")
              + (name.isEmpty() ? "" : " WHERE " + name + ".t > 1")
              + ")"
              + one("{1,2}", "{0,2}", "{2}");
      case 2 -> hop(name, "") + one("{1,3}", "{,2}");
      default -> hop(name, one("*1..2", "*0..2", "*2..3", "*2", "*3", "*..4", "*0"));
    };
  }

  private String hop(String name, String length) {
    String inner =
        "["
            + name
            + one(":R", ":R", ":R", ":S", ":R|S", "")
            + length
            + (random.nextInt(25) == 0 ? " {t: 2}" : "")
            + "]";
    return one("-" + inner + "->", "-" + inner + "->", "<-" + inner + "-", "-" + inner + "-");
  }

  private String node() {
    int form = random.nextInt(8);
    return "("
        + (form == 0 ? or(find(Kind.NODE), "") : form < 3 ? "" : declare(Kind.NODE))
        + label()
        + ")";
  }

  /** C stands beside B, since Neo4j 2026.08 loses rows where it scans for {@code B&!B}. */
  private String label() {
    return random.nextInt(4) > 0 ? "" : one(":A", ":A", ":B", ":A|B", ":!C");
  }

  private String where(int count) {
    return count == 0
        ? ""
        : " WHERE " + Stream.generate(this::test).limit(count).collect(Collectors.joining(" AND "));
  }

  private String test() {
    String links = find(Kind.LINKS);
    String node = find(Kind.NODE);
    if (links != null && random.nextBoolean()) {
      return trailTest().replace("@", links);
    }
    String one = element();
    String other = element();
    return switch (random.nextInt(node == null || one == null ? 6 : 18)) {
      case 0, 1 -> integer() + one(" < ", " <= ", " <> ", " = ", " >= ") + integer();
      case 2 -> "(" + test() + one(" OR ", " OR ", " XOR ") + test() + ")";
      case 3 -> "NOT (" + test() + one(")", " OR $off)", " AND true)");
      case 4 ->
          value()
              + one(
                  " IS NULL",
                  " IS NOT NULL",
                  " > 1",
                  " = 'a'",
                  " IN [1, 2, 'a', 4, 5, 6, 7]",
                  " IN [2, null]");
      case 5 -> integer() + " IN " + or(find(Kind.INTEGERS), "$list");
      case 6 -> node + one(" <> ", " <> ", " = ") + find(Kind.NODE);
      case 7 -> "%1$s.t - 2 <= %2$s.t < %1$s.t + 9".formatted(one, other);
      case 8 -> "%1$s.on <= %2$s.on <= %1$s.on + duration({days: 2})".formatted(one, other);
      case 9 -> one("0.5 * ", "-2 * ", "1 + ", "") + one + ".f" + one(" < ", " >= ") + real();
      case 10 ->
          one
              + one(
                  ".t > 2",
                  ".f <= 3",
                  ".on = date('2026-01-03')",
                  ".t = $one",
                  ".k STARTS WITH 'a'",
                  ".on.dayOfWeek > 3");
      case 11 ->
          one("", "NOT ")
              + "("
              + node
              + ")"
              + hop("", "")
              + "("
              + one(find(Kind.NODE), "", ":A")
              + ")";
      case 12, 13 -> depth < 2 ? one("", "NOT ") + subquery("EXISTS") : "true";
      case 14 ->
          one("all", "any", "none", "single") + "(z IN [" + one + ", " + other + "] WHERE z.t > 2)";
      case 15 ->
          one("", "NOT ") + node + " IN " + or(find(Kind.NODES), "[" + find(Kind.NODE) + "]");
      case 16 -> node + ".id" + one(" = ", " < ") + integer();
      default -> "(" + one + ".t <> 0 AND 12 / " + one + ".t > 2)";
    };
  }

  private String trailTest() {
    return one(
        "all(z IN @ WHERE z.t > 1)",
        "none(z IN @ WHERE z.t >= " + integer() + ")",
        "all(i IN range(1, size(@) - 1) WHERE @[i - 1].on < @[i].on)",
        "all(i IN range(0, size(@) - 2) WHERE @[i].t >= @[i + 1].t)",
        "all(i IN range(0, size(@) - 1) WHERE i = 0 OR @[i - 1].on <= @[i].on) AND last(@).on <="
            + " @[0].on + duration({days: 3})",
        "size([i IN range(1, size(@) - 1) WHERE @[i - 1].t >= @[i].t]) = 0",
        "reduce(s = -1, z IN @ | CASE WHEN s < z.t THEN z.t ELSE "
            + one("99", "4")
            + " END) <> "
            + one("99", "99", "4"),
        "reduce(s = head([z IN @ | z.on]), y IN tail([z IN @ | z.on]) | CASE WHEN s < y THEN y ELSE"
            + " date('9999-01-01') END) <> date('9999-01-01')",
        "reduce(s = 0, z IN @ | s + z.f) < 6",
        "size(@) <= 2",
        "@[0].t > 2");
  }

  /** Names that it binds may be ones that an outer clause has dropped. */
  private String subquery(String kind) {
    Map<String, Kind> outer = new LinkedHashMap<>(scope);
    Set<String> outerConstants = constants;
    int hops = hopsLeft;
    constants = Set.copyOf(scope.keySet());
    hopsLeft = isLarge ? 1 : 2;
    depth++;
    String text =
        kind.equals("[")
            ? "[("
                + find(Kind.NODE)
                + ")"
                + hop("", "")
                + node()
                + where(random.nextInt(2))
                + " | "
                + integer()
                + "]"
            : kind
                + " { "
                + stages(1 + random.nextInt(5) / 3)
                + (kind.equals("COLLECT") || random.nextBoolean()
                    ? " RETURN " + one("", "DISTINCT ") + integer() + " AS o"
                    : " RETURN 1")
                + " }";
    depth--;
    scope = outer;
    constants = outerConstants;
    hopsLeft = hops;
    return text;
  }

  private String integer() {
    String element = element();
    String node = find(Kind.NODE);
    return switch (random.nextInt(element == null ? 4 : 16)) {
      case 0 -> one("1", "2", "$one", "0x3");
      case 1, 2 -> or(find(Kind.INTEGER), element == null ? "2" : element + ".t");
      case 3 -> or(sized(), "3");
      case 4 -> "(" + integer() + one(" + ", " - ", " * ") + integer() + ")";
      case 5 -> "CASE WHEN " + element + ".t > 3 THEN " + integer() + one("", " ELSE 0") + " END";
      case 6 ->
          one("coalesce(@, -1)", "abs(@)", "(@ % 2)", "(@ / 2)", "CASE @ WHEN 1 THEN 5 ELSE 2 END")
              .replace("@", integer());
      case 7 ->
          node == null || depth > 1
              ? "1"
              : one(
                  subquery("COUNT"),
                  "size(" + subquery("[") + ")",
                  "reduce(s = 0, i IN " + subquery(one("[", "COLLECT")) + " | s + i)");
      case 8, 9, 10 -> node == null ? element + ".t" : node + ".id";
      default -> element + ".t";
    };
  }

  private String sized() {
    String path = find(Kind.PATH);
    String list = find(one(Kind.LINKS, Kind.NODES, Kind.INTEGERS));
    return path != null && random.nextBoolean()
        ? one(
                "length(@)",
                "size(nodes(@))",
                "size([z IN relationships(@) WHERE z.t > 2])",
                "last(nodes(@)).id")
            .replace("@", path)
        : list == null ? null : "size(" + list + ")";
  }

  private String real() {
    String element = element();
    return element == null || random.nextInt(5) == 0
        ? or(find(Kind.FLOAT), "1.5")
        : one(
            element + ".f",
            element + ".f",
            "(" + element + ".f + " + element() + ".f)",
            "(" + element + ".f * " + element() + ".f)",
            "CASE WHEN %1$s.f < %2$s.f THEN %1$s.f ELSE %2$s.f END".formatted(element, element()));
  }

  private String value() {
    String element = element();
    String link = find(Kind.LINK);
    return element == null
        ? or(find(Kind.VALUE), integer())
        : one(
            element + ".k",
            element + ".on",
            "date.truncate('week', " + element + ".on)",
            or(find(Kind.VALUE), integer()),
            link == null ? "'x'" : "type(" + link + ")");
  }

  private String projection(String keyword) {
    boolean isLast = keyword.equals("RETURN");
    int form = random.nextInt(10);
    boolean groups = form < 7;
    Map<String, Kind> next = new LinkedHashMap<>();
    constants.forEach(name -> next.put(name, scope.get(name)));
    List<String> items = new ArrayList<>();
    List<String> names = new ArrayList<>();
    BiConsumer<String, Kind> add =
        (value, kind) -> {
          String name = unused(next.keySet());
          items.add(value + " AS " + name);
          names.add(name);
          next.put(name, kind);
        };
    for (int left = random.nextInt(3) + (form < 5 ? 0 : 1); left > 0; left--) {
      Kind kind =
          one(
              Kind.NODE,
              Kind.NODE,
              Kind.NODE,
              Kind.LINK,
              Kind.INTEGER,
              Kind.INTEGER,
              Kind.FLOAT,
              Kind.VALUE,
              groups ? Kind.INTEGER : Kind.LINKS,
              isLast || groups ? Kind.PATH : Kind.NODES);
      String old = find(kind);
      if (old != null && !next.containsKey(old) && random.nextInt(4) > 0) {
        items.add(old);
        names.add(old);
        next.put(old, kind);
      } else if (kind == Kind.FLOAT || kind == Kind.VALUE) {
        add.accept(kind == Kind.FLOAT ? real() : value(), kind);
      } else {
        add.accept(
            old == null || kind == Kind.INTEGER ? integer() : old,
            old == null ? Kind.INTEGER : kind);
      }
    }
    for (int left = form < 5 ? 1 + random.nextInt(5) / 2 : 0; left > 0; left--) {
      aggregate(isLast, add);
    }
    String text =
        keyword + (form == 5 || form == 6 ? " DISTINCT " : " ") + String.join(", ", items);
    // What a plain clause drops is still seen by its WHERE.
    Map<String, Kind> visible = new LinkedHashMap<>(groups ? Map.of() : scope);
    visible.putAll(next);
    boolean sorts =
        random.nextInt(3) == 0
            && names.stream()
                .map(next::get)
                .noneMatch(kind -> kind == Kind.NODES || kind == Kind.INTEGERS);
    if (sorts) {
      text +=
          " ORDER BY "
              + names.stream()
                  .map(name -> name + one("", " DESC"))
                  .collect(Collectors.joining(", "))
              + one("", "", " SKIP 1")
              + one(" LIMIT 1", " LIMIT 3", " LIMIT $one", "");
    }
    scope = visible;
    text += isLast ? "" : where(random.nextInt(3) / 2 * (sorts && !groups ? 0 : 1));
    scope = next;
    hasSorted = sorts;
    return text;
  }

  private void aggregate(boolean isLast, BiConsumer<String, Kind> add) {
    String node = or(find(Kind.NODE), integer());
    switch (random.nextInt(isLast ? 12 : 15)) {
      case 0, 1 -> add.accept(one("count(*)", "count(*)", "2 * count(*) + 1"), Kind.INTEGER);
      case 2 -> add.accept("count(" + one(node, or(element(), node), value()) + ")", Kind.INTEGER);
      case 3, 4 -> add.accept("count(DISTINCT " + one(node, node, value()) + ")", Kind.INTEGER);
      case 5, 6 -> add.accept("sum(" + one("", "", "DISTINCT ") + integer() + ")", Kind.INTEGER);
      case 7 ->
          add.accept(
              "sum("
                  + one(
                      real(),
                      "coalesce(" + real() + ", 0)",
                      "CASE WHEN "
                          + integer()
                          + " > 2 THEN "
                          + real()
                          + " ELSE "
                          + integer()
                          + " END")
                  + ")",
              Kind.VALUE);
      case 8 ->
          add.accept(
              one(
                      "round(avg(@) + 0.0000013, 4)",
                      "round(stDev(@) + 0.0000013, 4)",
                      "round(stDevP(@) + 0.0000013, 4)",
                      "percentileCont(@, 0.25)",
                      "percentileDisc(@, 0.5)")
                  .replace("@", one(real(), integer())),
              Kind.VALUE);
      case 9, 10 ->
          add.accept(
              one("min(", "max(") + or(random.nextBoolean() ? sized() : null, integer()) + ")",
              Kind.INTEGER);
      case 11 -> add.accept(one("min(", "max(") + one(real(), value()) + ")", Kind.VALUE);
      case 12 -> add.accept("collect(" + one("", "DISTINCT ") + integer() + ")", Kind.INTEGERS);
      default ->
          add.accept(
              "collect(" + one("", "DISTINCT ") + node + ")",
              scope.get(node) == Kind.NODE ? Kind.NODES : Kind.INTEGERS);
    }
  }

  private String element() {
    return or(random.nextBoolean() ? find(Kind.LINK) : null, or(find(Kind.NODE), find(Kind.LINK)));
  }

  private String find(Kind kind) {
    List<String> names = scope.keySet().stream().filter(name -> scope.get(name) == kind).toList();
    // The latest name is that of the latest stage, which is the one to be tested.
    return names.isEmpty()
        ? null
        : names.get(random.nextInt(3) == 0 ? names.size() - 1 : random.nextInt(names.size()));
  }

  private String declare(Kind kind) {
    String name = unused(scope.keySet());
    scope.put(name, kind);
    return name;
  }

  private String unused(Set<String> taken) {
    String name = NAMES.get(random.nextInt(NAMES.size()));
    return taken.contains(name) ? "n" + fresh++ : name;
  }

  private static String or(String first, String otherwise) {
    return first == null ? otherwise : first;
  }

  @SafeVarargs
  private <T> T one(T... options) {
    return options[random.nextInt(options.length)];
  }
}
