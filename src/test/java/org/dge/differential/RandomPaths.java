package org.dge.differential;

import static org.dge.differential.Forms.KINDS;
import static org.dge.differential.Forms.PAIRS;
import static org.dge.differential.Forms.REDUCTIONS;
import static org.dge.differential.Forms.SINGLES;
import static org.dge.differential.Forms.TIMES;
import static org.dge.differential.Forms.fill;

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
import java.util.stream.Stream;

/** Draws patterns with repeated parts and conditions that seek, and small multigraphs for them. */
final class RandomPaths {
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
  private boolean plain;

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

  /**
   * A named path between two of the pattern's nodes. {@code label} is that of each repetition's
   * first.
   */
  record Part(String name, int left, int right, List<Hop> hops, String label, String text) {}

  record Drawn(
      List<String> labels, List<Part> parts, String paths, String where, String cypherWhere) {
    int nodes() {
      return labels.size();
    }

    boolean hasConditions() {
      return paths.contains("WHERE") || !where.equals("true");
    }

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

  Drawn pattern(boolean withRepeats, boolean withConditions) {
    plain = !withConditions;
    parts.clear();
    conditions.clear();
    nodes = 1 + random.nextInt(withRepeats ? 3 : 4);
    List<String> single = new ArrayList<>();
    StringJoiner paths = new StringJoiner(", ");
    List<String> labels = Stream.generate(this::label).limit(nodes).toList();
    for (int node = 0; node < nodes; node++) {
      paths.add("(n" + node + labels.get(node) + ")");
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
        parts.add(new Part("p" + index, left, right, List.of(hop), "", hop.write("")));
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
        labels,
        List.copyOf(parts),
        paths.toString(),
        where(condition -> condition),
        where(condition -> rewordings.getOrDefault(condition, condition)));
  }

  private String where(UnaryOperator<String> wording) {
    return plain || conditions.isEmpty()
        ? "true"
        : conditions.stream().map(wording).collect(Collectors.joining(" AND "));
  }

  private void addRepeat(int index, int left, int right, boolean bounded) {
    String name = "r" + index;
    String quantifier = pick(bounded ? List.of("{1,2}", "{0,1}", "{0,2}") : QUANTIFIERS);
    List<Hop> hops =
        random.nextInt(5) == 0 ? List.of(hop(name), hop("s" + index)) : List.of(hop(name));
    String label = "";
    String text;
    if (hops.size() == 1 && random.nextBoolean()) {
      text =
          hops.get(0)
                  .write(
                      !plain && random.nextInt(5) == 0
                          ? " WHERE " + fill(pick(SINGLES), name, name)
                          : "")
              + quantifier;
    } else {
      List<String> own = List.of("x" + index, "y" + index, name);
      label = label();
      String where =
          plain || random.nextBoolean()
              ? ""
              : " WHERE "
                  + fill(pick(random.nextInt(3) == 0 ? SINGLES : PAIRS), pick(own), pick(own));
      text =
          "((x"
              + index
              + label
              + ")"
              + hops.stream().map(hop -> hop.write("")).collect(Collectors.joining("()"))
              + "(y"
              + index
              + ")"
              + where
              + ")"
              + quantifier;
    }
    parts.add(new Part("p" + index, left, right, hops, label, text));
    for (int more = random.nextInt(3); more > 0; more--) {
      conditions.add(onList(name, "p" + index));
    }
  }

  private String onList(String list, String path) {
    String members =
        pick(List.of(list, list, "relationships(" + path + ")", "nodes(" + path + ")"));
    String pair = pick(PAIRS);
    return switch (random.nextInt(16)) {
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
      case 12 ->
          "%s(e IN %s WHERE %s)"
              .formatted(
                  pick(List.of("all", "none")),
                  pick(List.of("tail(@)", "@[1..]", "@[..-1]", "@[1..-1]", "@[2..]"))
                      .replace("@", members),
                  fill(pair, pick(List.of("e", "e", "n0")), node()));
      case 13 ->
          "all(i IN range(%d, size(%s) - %d) WHERE %s)"
              .formatted(
                  random.nextInt(3),
                  members,
                  1 + random.nextInt(2),
                  fill(pair, members + pick(List.of("[i]", "[i - 1]")), node()));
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

  private Hop hop(String name) {
    return new Hop(
        name,
        plain && random.nextBoolean() ? "" : pick(TYPES),
        pick(List.of("->", "->", "<-", "-")));
  }

  /** A pattern with no conditions is there for its symmetries, which labels hide. */
  private String label() {
    return plain && random.nextBoolean() ? "" : pick(LABELS);
  }

  private String node() {
    return "n" + random.nextInt(nodes);
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
