package org.dge.differential;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws whole read queries, and the small multigraphs with awkward values that they run on. */
final class RandomQueries {
  private static final List<List<String>> VALUES =
      List.of(
          List.of("0", "1", "2", "3", "4", "5", "6"),
          List.of("1", "2", "3", "5", "8", "null"),
          List.of("0.5", "1.0", "1.5", "2.25", "4.0", "7.5"),
          List.of("1", "1.0", "2", "2.0", "-0.5", "null"),
          List.of("0.0", "-0.0", "0", "1.5", "-1.5"),
          List.of("9223372036854775807", "9223372036854775806", "1", "-3"));
  private static final List<String> KEYS =
      List.of("1", "1.0", "2", "'a'", "'b'", "null", "true", "[1, 2]", "date('2026-01-01')");
  private static final List<String> NAMES =
      List.of("a", "b", "c", "d", "`an order`", "`RETURN`", "e");

  private final Random random;
  private final List<String> nodes = new ArrayList<>();
  private final List<String> links = new ArrayList<>();
  private final List<String> lists = new ArrayList<>();
  private final List<String> numbers = new ArrayList<>();
  private final List<String> optional = new ArrayList<>();
  private boolean isLarge;
  private int names;

  /**
   * Its columns are {@code v0} and so on. With {@code isOrdered} it fixes the order of its rows, up
   * to equal ones. With {@code hasOneSpelling}, no integer in it ever meets an equal float.
   */
  record Drawn(String text, boolean isOrdered, boolean hasOneSpelling) {
    Drawn(String text, boolean isOrdered) {
      this(text, isOrdered, false);
    }
  }

  RandomQueries(Random random) {
    this.random = random;
  }

  String graph() {
    List<String> values = pick(VALUES);
    isLarge = values.get(0).length() > 9;
    int count = 3 + random.nextInt(5);
    boolean isTidy = random.nextBoolean();
    List<String> parts = new ArrayList<>();
    for (int node = 0; node < count; node++) {
      parts.add(
          "(x%d%s {id: %d, n: %s, t: %d, k: %s})"
              .formatted(
                  node,
                  pick(List.of("", ":A", ":A", ":B")),
                  isTidy ? node : node / 2,
                  pick(values),
                  random.nextInt(6),
                  pick(KEYS)));
    }
    boolean isSimple = random.nextInt(3) == 0;
    Set<Set<Integer>> pairs = new HashSet<>();
    for (int left = count + random.nextInt(6) + (isSimple ? 2 * count : 0); left > 0; left--) {
      int from = random.nextInt(count);
      int to = random.nextInt(count);
      if (isSimple && (from == to || !pairs.add(Set.of(from, to)))) {
        continue;
      }
      parts.add(
          "(x%d)-[:%s {n: %s, t: %s, k: %s}]->(x%d)"
              .formatted(
                  from,
                  pick(List.of("R", "R", "R", "S", "S", "T")),
                  pick(values),
                  isTidy || random.nextInt(8) > 0 ? random.nextInt(8) : "null",
                  pick(KEYS),
                  to));
    }
    return "CREATE " + String.join(", ", parts);
  }

  Drawn query() {
    Stream.of(nodes, links, lists, numbers, optional).forEach(List::clear);
    names = 0;
    if (random.nextInt(8) == 0) {
      return motif();
    }
    StringBuilder text = new StringBuilder(random.nextInt(6) == 0 ? reach() : match());
    for (int more = lists.isEmpty() ? random.nextInt(6) / 2 : random.nextInt(6) / 5;
        more > 0;
        more--) {
      text.append(pick(List.of(" ", "\n", " /* RETURN 1 */ ", " // MATCH (\n")))
          .append(random.nextInt(3) == 0 ? with() : match());
    }
    for (int more = random.nextInt(8) / 3 * random.nextInt(2); more > 0; more--) {
      String name = "o" + names++;
      text.append(
          " OPTIONAL MATCH ("
              + pick(nodes)
              + label()
              + ")"
              + hop(random.nextBoolean() ? name : "")
              + "("
              + name
              + "n"
              + label()
              + ")"
              + (random.nextInt(4) == 0 ? "-[:T]->()" : "")
              + (random.nextInt(3) == 0 ? " WHERE " + name + "n.t > 1" : ""));
      optional.add(name + "n");
    }
    return finish(text.toString());
  }

  /** Three nodes that may have to differ, of which the rest of the query reads one. */
  private Drawn motif() {
    String text =
        "MATCH ("
            + newNode()
            + label()
            + ")"
            + hop("")
            + "(y)"
            + hop("")
            + "(z"
            + label()
            + ")"
            + pick(
                List.of(
                    hop("") + "(a)",
                    " MATCH (z)" + hop("") + "(a)",
                    " WHERE a <> z",
                    " WHERE z <> a AND NOT (a)-[:R]-(z)",
                    ", (a)-[:T]->() WHERE a <> z",
                    " WHERE a <> y"));
    return finish(text);
  }

  private String reach() {
    String text =
        "MATCH ("
            + newNode()
            + label()
            + ")"
            + hop("p")
            + pick(List.of("+", "*", "{1,2}", "{1,3}"))
            + "("
            + newNode()
            + label()
            + ") WHERE ";
    lists.add("p");
    return text
        + pick(
            List.of(
                "true",
                "a <> b",
                "a.id = 1",
                "all(x IN p WHERE x.t > 1)",
                "all(x IN p WHERE x.t >= a.t)",
                "all(i IN range(1, size(p) - 1) WHERE p[i - 1].t < p[i].t)",
                "all(i IN range(1, size(p) - 1) WHERE p[i - 1].t >= p[i].t)",
                "all(i IN range(1, size(p) - 1) WHERE p[i - 1].n <= p[i].n)"));
  }

  private String match() {
    List<String> earlier = List.copyOf(links);
    StringJoiner paths = new StringJoiner(", ", "MATCH ", "");
    for (int path = 0, count = 1 + random.nextInt(5) / 4; path < count; path++) {
      StringBuilder text = new StringBuilder(nodes.isEmpty() ? node() : "(" + pick(nodes) + ")");
      for (int hops = 1 + random.nextInt(nodes.size() > 2 ? 2 : 3); hops > 0; hops--) {
        int form = random.nextInt(12);
        String name = form < 4 ? "" : "r" + names++;
        boolean again =
            form == 4
                && !earlier.isEmpty()
                && !(paths + text.toString()).contains("[" + earlier.get(0));
        boolean repeats = form == 11 && lists.isEmpty();
        text.append(hop(again ? earlier.get(0) : name))
            .append(repeats ? pick(List.of("{1,2}", "{0,2}", "{2,3}", "{3}", "{1,5}")) : "")
            .append(node());
        if (!name.isEmpty() && !again) {
          (repeats ? lists : links).add(name);
        }
      }
      paths.add(text);
    }
    return paths + where();
  }

  private String with() {
    String value =
        random.nextInt(4) == 0 && !lists.isEmpty()
            ? "reduce(s = 0, x IN " + pick(lists) + " | s + x.t)"
            : single() + ".t + " + pick(List.of("1", single() + ".t"));
    if (random.nextInt(4) == 0 && nodes.size() > 1) {
      // A node's name passes to a value, and all else but one node is dropped.
      String hidden = nodes.remove(nodes.size() - 1);
      nodes.subList(1, nodes.size()).clear();
      Stream.of(links, lists, numbers).forEach(List::clear);
      numbers.add(hidden);
      return "WITH " + nodes.get(0) + ", " + value + " AS " + hidden + where();
    }
    numbers.add("w" + names++);
    return "WITH *, " + value + " AS " + numbers.get(numbers.size() - 1) + where();
  }

  private String where() {
    List<String> tests = Stream.generate(this::test).limit(random.nextInt(5) / 2).toList();
    return tests.isEmpty() ? "" : " WHERE " + String.join(" AND ", tests);
  }

  private String test() {
    String list = lists.isEmpty() ? null : pick(lists);
    return switch (random.nextInt(list == null ? 9 : 12)) {
      case 0, 1 -> number() + pick(List.of(" < ", " <= ", " <> ")) + number();
      case 2 -> number() + " > " + random.nextInt(4);
      case 3 -> pick(nodes) + pick(List.of(" <> ", " <> ", " = ")) + pick(nodes);
      case 4 ->
          pick(List.of("", "NOT ")) + "EXISTS { (" + pick(nodes) + ")-[:R]-(" + pick(nodes) + ") }";
      case 5 -> Forms.fill("@.t <= #.t <= @.t + 2", single(), single());
      case 6 -> "toString(" + number() + ") =~ '[0-3].*'";
      case 7 -> single() + ".k " + pick(List.of("IS NOT NULL", "<> ' WITH x RETURN '", "= 1"));
      case 8 -> pick(nodes) + ".id = $one";
      case 9 -> "all(i IN range(1, size(@) - 1) WHERE @[i - 1].t < @[i].t)".replace("@", list);
      case 10 -> "all(x IN " + list + " WHERE x.t <= " + number() + " + 2)";
      default -> "size(" + list + ") <> 2";
    };
  }

  private Drawn finish(String head) {
    int form = random.nextInt(10);
    List<String> items =
        new ArrayList<>(
            Stream.generate(this::key)
                .limit(form < 6 ? random.nextInt(3) : 1 + random.nextInt(2))
                .toList());
    if (form < 6) {
      Stream.generate(this::aggregate).limit(1 + random.nextInt(2)).forEach(items::add);
    }
    if (form == 9) {
      items.add(0, sum());
    }
    String distinct = form == 6 || form == 7 || random.nextInt(20) == 0 ? "DISTINCT " : "";
    List<String> columns = IntStream.range(0, items.size()).mapToObj(place -> "v" + place).toList();
    String list =
        distinct
            + IntStream.range(0, items.size())
                .mapToObj(place -> items.get(place) + " AS v" + place)
                .collect(Collectors.joining(", "));
    boolean isOrdered = form == 9 || random.nextInt(3) == 0;
    List<String> order = new ArrayList<>(columns);
    if (form != 9) {
      Collections.shuffle(order, random);
    }
    String cut =
        !isOrdered
            ? ""
            : " ORDER BY "
                + order.stream()
                    .map(
                        column ->
                            (random.nextInt(4) == 0 ? items.get(columns.indexOf(column)) : column)
                                + pick(List.of("", " DESC")))
                    .collect(Collectors.joining(", "))
                + pick(List.of("", "", " SKIP 1"))
                + pick(List.of(" LIMIT 1", " LIMIT 3", " LIMIT $one", ""));
    if (random.nextInt(3) > 0) {
      return new Drawn(head + " RETURN " + list + cut, isOrdered);
    }
    String filter =
        random.nextBoolean()
            ? ""
            : " WHERE "
                + columns.get(columns.size() - 1)
                + pick(List.of(" >= 2", " < 3", " IS NOT NULL"));
    return new Drawn(
        head
            + " WITH "
            + list
            + cut
            + filter
            + pick(
                List.of(
                    " RETURN *",
                    " RETURN count(*), count(v0)",
                    " UNWIND [1, 2] AS i RETURN v0, i")),
        false);
  }

  private String sum() {
    return !lists.isEmpty() && random.nextBoolean()
        ? "reduce(s = 0, x IN " + pick(lists) + " | s + x.t)"
        : (links.isEmpty() || random.nextInt(3) == 0 ? nodes : links)
            .stream()
                .limit(3)
                .map(name -> pick(List.of("", "", "2 * ")) + name + ".t")
                .collect(Collectors.joining(" + "));
  }

  private String key() {
    return switch (random.nextInt(10)) {
      case 0, 1 -> pick(nodes);
      case 2, 3 -> pick(nodes) + ".id";
      case 4 -> single();
      case 5 -> single() + pick(List.of(".k", ".n"));
      case 6 -> lists.isEmpty() ? "labels(" + pick(nodes) + ")" : "size(" + pick(lists) + ")";
      case 7 ->
          pick(
              List.of(
                  "size(keys(" + single() + "))",
                  number() + " % 2",
                  optional.isEmpty() ? "'x'" : pick(optional) + ".id"));
      default -> number();
    };
  }

  private String aggregate() {
    String value = random.nextBoolean() ? number() : single() + ".n";
    return switch (random.nextInt(14)) {
      case 0, 1, 2 -> "count(*)";
      case 3 -> "count(" + pick(optional.isEmpty() ? nodes : optional) + ")";
      case 4 -> "COUNT(" + single() + ".k) * 2";
      case 5, 6 -> "count(DISTINCT " + pick(nodes) + ")";
      case 7 -> "count(DISTINCT " + key() + ")";
      case 8, 9 ->
          isLarge && value.endsWith(".n") ? "sum(abs(" + value + ")) > 10" : "sum(" + value + ")";
      case 10 -> "round(avg(" + (isLarge ? number() : value) + ") + 0.000001, 4)";
      case 11, 12 ->
          pick(List.of("min(", "max("))
              + pick(
                  List.of(
                      value,
                      single() + ".k",
                      lists.isEmpty() ? value : "size(" + pick(lists) + ")"))
              + ")";
      default ->
          pick(List.of("size(collect(DISTINCT @))", "size(collect(@))", "sum(DISTINCT @)"))
              .replace("@", number());
    };
  }

  private String node() {
    int form = random.nextInt(8);
    return "("
        + (form < 2 && !nodes.isEmpty()
            ? pick(nodes)
            : form < 4 && !nodes.isEmpty() ? "" : newNode())
        + label()
        + ")";
  }

  private String newNode() {
    String name =
        NAMES.stream()
            .filter(one -> !nodes.contains(one) && !numbers.contains(one))
            .findFirst()
            .orElse("n" + names++);
    nodes.add(name);
    return name;
  }

  private String hop(String name) {
    return pick(List.of("-@->", "-@->", "<-@-", "-@-"))
        .replace("@", "[" + name + pick(List.of("", ":R", ":R", ":S", ":T", ":R|S")) + "]");
  }

  private String label() {
    return pick(List.of("", "", "", "", "", ":A", ":!B"));
  }

  private String single() {
    return pick(links.isEmpty() || random.nextInt(3) == 0 ? nodes : links);
  }

  private String number() {
    return !numbers.isEmpty() && random.nextBoolean() ? pick(numbers) : single() + ".t";
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
