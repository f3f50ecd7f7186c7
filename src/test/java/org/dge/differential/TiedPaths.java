package org.dge.differential;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.stream.Stream;

/**
 * Draws paths whose members are compared with fixed relationships, with other lists and with their
 * own ends, on small multigraphs whose padding leads the planner to start anywhere.
 */
final class TiedPaths {
  /** A parameter, since Cypher takes longer to plan a literal graph than dge to search it. */
  static final String CREATE =
      """
      UNWIND $nodes AS node CREATE (n:$(node.labels) {t: node.t}) WITH collect(n) AS nodes
      UNWIND $links AS link WITH link, nodes[link.from] AS a, nodes[link.to] AS b
      CREATE (a)-[:$(link.type) {t: link.t}]->(b)
      """;

  private static final List<List<?>> VALUES =
      List.of(
          List.of(0, 1, 2, 3, 4, 5),
          List.of(1, 5, 9),
          List.of(0.5, 1.0, 2.0, 3.0, Double.NaN),
          Arrays.asList(0, 1, 1.5, 2, 3, null, Double.NaN, "a"));
  private static final List<String> ORDERS =
      List.of(
          "@ <= #",
          "@ <= #",
          "@ <= #",
          "@ < #",
          "@ = #",
          "NOT @ > #",
          "NOT @ >= #",
          "@ <= # + 2",
          "# - @ <= 3",
          "0.5 * @ <= #");
  private static final List<String> QUANTIFIERS =
      List.of("{1,2}", "{1,2}", "{1,3}", "{2,3}", "{0,2}", "{2}", "+", "+", "{1,6}");

  private final Random random;
  private final List<String> fixed = new ArrayList<>();
  private final List<String> lists = new ArrayList<>();
  private boolean hasTexts;

  /** Paths, and conditions that must all hold. */
  record Drawn(String paths, List<String> conditions) {
    String text() {
      return paths + " WHERE " + String.join(" AND ", conditions);
    }

    /** The same in a form from which no bound follows. */
    String opaque() {
      return paths + " WHERE coalesce(" + String.join(" AND ", conditions) + ", false)";
    }
  }

  TiedPaths(Random random) {
    this.random = random;
  }

  /** The parameters of {@link #CREATE}. */
  Map<String, Object> graph() {
    List<?> values = pick(VALUES);
    hasTexts = values.contains("a");
    int size = 4 + random.nextInt(6);
    List<Map<String, Object>> links = new ArrayList<>();
    for (int left = size + random.nextInt(size + 2); left > 0; left--) {
      int from = random.nextInt(size);
      int to = random.nextInt(3) > 0 ? (from + 1) % size : random.nextInt(size);
      for (int copies = 1 + random.nextInt(5) / 3 + random.nextInt(8) / 7; copies > 0; copies--) {
        links.add(link(from, random.nextInt(6) == 0 ? "U" : "T", to, pick(values)));
      }
    }
    Collections.shuffle(links, random);
    int rare = random.nextInt(size);
    List<Map<String, Object>> nodes = new ArrayList<>();
    for (int node = 0; node < size; node++) {
      add(nodes, node == rare ? List.of("S") : List.of(), pick(values));
    }
    IntSupplier blank = () -> add(nodes, List.of(), null);
    for (int kinds = random.nextInt(3); kinds > 0; kinds--) {
      int kind = random.nextInt(4);
      for (int copies = kind < 2 ? 30 : 6; copies > 0; copies--) {
        switch (kind) {
          case 0 -> links.add(link(blank.getAsInt(), "T", blank.getAsInt(), pick(values)));
          case 1 -> add(nodes, List.of(), pick(values));
          case 2 -> links.add(link(rare, "U", blank.getAsInt(), pick(values)));
          default -> links.add(link(blank.getAsInt(), "T", rare, pick(values)));
        }
      }
    }
    return Map.of("nodes", nodes, "links", links);
  }

  /** Returns the place of the new node. */
  private static int add(List<Map<String, Object>> nodes, List<String> labels, Object value) {
    nodes.add(valued(Map.of("labels", labels), value));
    return nodes.size() - 1;
  }

  private static Map<String, Object> link(int from, String type, int to, Object value) {
    return valued(Map.of("from", from, "type", type, "to", to), value);
  }

  private static Map<String, Object> valued(Map<String, Object> element, Object value) {
    Map<String, Object> all = new HashMap<>(element);
    all.put("t", value);
    return all;
  }

  Drawn pattern() {
    fixed.clear();
    lists.clear();
    int links = 1 + random.nextInt(4);
    int rare = random.nextInt(links + 2);
    int repeated = random.nextInt(links);
    StringBuilder paths = new StringBuilder(rare == 0 ? "(n0:S)" : "(n0)");
    fixed.add("n0");
    for (int link = 0, last = 0; link < links; link++) {
      boolean isList = link == repeated || (lists.size() < 2 && random.nextInt(4) == 0);
      (isList ? lists : fixed).add("r" + link);
      String body = "[r" + link + pick(List.of("", ":T", ":T")) + "]";
      paths
          .append(pick(List.of("-@->", "-@->", "-@->", "-@->", "<-@-", "-@-")).replace("@", body))
          .append(isList ? pick(QUANTIFIERS) : "");
      int next = random.nextInt(5) == 0 ? random.nextInt(last + 1) : ++last;
      paths.append("(n").append(next).append(rare == link + 1 ? ":S)" : ")");
    }
    return new Drawn(
        paths.toString(), Stream.generate(this::condition).limit(1 + random.nextInt(3)).toList());
  }

  private String condition() {
    String list = pick(lists);
    String order = order(list + "[i - 1].t", list + "[i].t");
    return switch (random.nextInt(10)) {
      case 0, 1, 2 ->
          "all(x IN %s WHERE %s AND %s)"
              .formatted(list, order(single(), "x.t"), order("x.t", single()));
      case 3 ->
          "%s(x IN %s WHERE %s)"
              .formatted(pick(List.of("all", "none")), list, either("x.t", single()));
      case 4 -> "all(i IN range(1, size(%s) - 1) WHERE %s)".formatted(list, order);
      case 5 -> "none(i IN range(1, size(%s) - 1) WHERE %s)".formatted(list, order);
      case 6 ->
          "all(x IN %s WHERE all(y IN %s WHERE %s))"
              .formatted(list, pick(lists), order("x.t", "y.t"));
      case 7 -> "NOT (%s OR %s)".formatted(order(single(), single()), order(single(), single()));
      default -> order(single(), single());
    };
  }

  private String single() {
    return switch (random.nextInt(8)) {
      case 0 -> String.valueOf(random.nextInt(6));
      case 1, 2 -> pick(lists) + "[0].t";
      case 3, 4 -> "last(" + pick(lists) + ").t";
      default ->
          fixed.get(
                  fixed.size() > 1 && random.nextInt(5) > 0
                      ? 1 + random.nextInt(fixed.size() - 1)
                      : 0)
              + ".t";
    };
  }

  private String either(String one, String other) {
    return random.nextBoolean() ? order(one, other) : order(other, one);
  }

  /** Arithmetic on a text would be an error. */
  private String order(String low, String high) {
    String form = pick(ORDERS);
    return "("
        + Forms.fill(
            form.contains("-") || form.contains("*")
                ? form.replaceAll("[@#]", hasTexts ? "toFloatOrNull($0)" : "$0")
                : form,
            low,
            high)
        + ")";
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
