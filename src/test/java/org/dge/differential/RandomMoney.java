package org.dge.differential;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws graphs with hubs and parallel relationships, and the patterns of time and money that most
 * shortcuts are for.
 */
final class RandomMoney {
  private static final List<String> STEPS =
      List.of(
          "@.t < #.t",
          "@.t <= #.t",
          "@.t < #.t <= @.t + 3",
          "@.t <= #.t <= @.t + 1",
          "@.t > #.t",
          "@.t = #.t",
          "0.7 * @.m <= #.m < @.m",
          "abs(#.m - @.m) < 0.2 * @.m",
          "@.t < #.t AND @.m >= #.m",
          "NOT @.m > #.m",
          "@.t % 7 < #.t % 7");
  private static final List<String> SINGLES =
      List.of(
          "@.m > 4.5",
          "@.m <= 6",
          "@.t >= 3",
          "@.t % 2 = 0",
          "@.m < 7.0",
          "toString(@.t) =~ '.*[0-6]'");
  private static final List<String> TOTALS =
      List.of(
          "reduce(s = 0, x IN @ | s + x.t) < 25",
          "reduce(s = 0.0, x IN @ | s + x.m) <= 14",
          "allReduce(s = 0, x IN @ | s + x.t - 8, s < 9)",
          "reduce(s = 1.0, x IN @ | s * x.w) > 0.2",
          "any(x IN @ WHERE x.t = 2)",
          "size(@) % 2 = 1");

  private final Random random;
  private final List<String> conditions = new ArrayList<>();
  private int size;

  RandomMoney(Random random) {
    this.random = random;
  }

  /** The parameter of {@link #CREATE}, with about so many relationships. */
  Map<String, Object> graph(int relationships) {
    size = Math.max(5, relationships * (2 + random.nextInt(5)) / 9);
    boolean untidy = random.nextInt(3) == 0;
    boolean parallel = random.nextInt(4) > 0;
    Set<Set<Integer>> pairs = new HashSet<>();
    List<Map<String, Object>> links = new ArrayList<>();
    while (links.size() < relationships && pairs.size() < size * size / 3) {
      int from = node();
      int to = random.nextInt(4) == 0 ? node() : Math.floorMod(from + random.nextInt(7) - 2, size);
      boolean isNew = pairs.add(Set.copyOf(List.of(from, to)));
      for (int copies =
              parallel ? 1 + random.nextInt(6) / 4 + random.nextInt(40) / 39 * 6 : isNew ? 1 : 0;
          copies > 0;
          copies--) {
        links.add(
            Map.of(
                "from",
                from,
                "to",
                to,
                "type",
                random.nextInt(5) == 0 ? "U" : "T",
                "values",
                values(untidy)));
      }
    }
    Collections.shuffle(links, random);
    return Map.of(
        "links", links, "nodes", Stream.generate(() -> values(untidy)).limit(size).toList());
  }

  static final String CREATE =
      """
      UNWIND range(0, size($nodes) - 1) AS i
      CREATE (n:N) SET n = $nodes[i], n.id = i
      FOREACH (rare IN CASE WHEN i % 11 = 0 THEN [1] ELSE [] END | SET n:S)
      WITH collect(n) AS all
      UNWIND $links AS link
      WITH all[link.from] AS a, all[link.to] AS b, link
      CREATE (a)-[r:$(link.type)]->(b) SET r = link.values
      """;

  static final String ADD =
      """
      UNWIND $links AS link
      MATCH (a:N {id: link.from}), (b:N {id: link.to})
      CREATE (a)-[r:T]->(b) SET r = link.values
      """;

  /** The parameter of {@link #ADD}. */
  Map<String, Object> arrivals() {
    return Map.of(
        "links",
        IntStream.generate(this::node)
            .limit(1 + random.nextInt(5))
            .mapToObj(
                from ->
                    Map.of(
                        "from",
                        from,
                        "to",
                        Math.floorMod(from + random.nextInt(7) - 2, size),
                        "values",
                        values(false)))
            .toList());
  }

  /**
   * Its node variables are {@code n0} and so on, its relationships or their lists {@code r0} and so
   * on.
   */
  String pattern() {
    conditions.clear();
    int links = 1 + random.nextInt(4);
    int repeated = random.nextInt(2 * links);
    boolean onNodes = random.nextInt(4) == 0;
    String step = pick(STEPS);
    StringBuilder text = new StringBuilder("p = (n0" + anchor() + ")");
    List<String> ends = new ArrayList<>(onNodes ? List.of("n0") : List.of());
    String last = null;
    for (int link = 0; link < links; link++) {
      String name = "r" + link;
      int node =
          link == links - 1 && random.nextInt(3) > 0 ? random.nextInt(link + 1) / 2 : link + 1;
      String hop =
          pick(List.of("-[@:T]->", "-[@:T]->", "-[@]->", "-[@]->", "<-[@:T]-", "-[@:T]-"))
              .replace("@", name);
      text.append(link == repeated ? repeat(hop, name, onNodes ? "" : step, links) : hop)
          .append("(n")
          .append(node)
          .append(random.nextInt(4) == 0 ? anchor() : "")
          .append(")");
      String first = onNodes ? "n" + node : link == repeated ? name + "[0]" : name;
      if (last != null && random.nextInt(4) > 0 && !(onNodes && node <= link)) {
        conditions.add(
            Forms.fill(
                random.nextInt(4) == 0 ? pick(STEPS) : step,
                onNodes && link > 1 && random.nextBoolean() ? "n" + (link - 1) : last,
                first));
      }
      last = !onNodes && link == repeated ? name + "[-1]" : first;
      ends.addAll(List.of(first, last));
    }
    if (random.nextBoolean()) {
      conditions.add(last + ".t <= " + ends.get(0) + ".t + " + random.nextInt(8));
    }
    if (random.nextInt(3) == 0) {
      conditions.add(pick(SINGLES).replace("@", pick(ends)));
    }
    return text + (conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions));
  }

  private String repeat(String hop, String list, String step, int links) {
    int form = random.nextInt(8);
    if (form < 4 && !step.isEmpty()) {
      conditions.add(
          "all(i IN range(1, size(%s) - 1) WHERE %s)"
              .formatted(list, Forms.fill(step, list + "[i - 1]", list + "[i]")));
    } else if (form == 4) {
      conditions.add(pick(TOTALS).replace("@", list));
    } else if (form == 5) {
      conditions.add("all(x IN %s WHERE %s)".formatted(list, pick(SINGLES).replace("@", "x")));
    }
    String times =
        pick(
            links > 2 || size > 200
                ? List.of("{1,2}", "{0,2}", "{1,3}", "{2,4}")
                : List.of("{1,4}", "{2,5}", "{3,6}", "{0,5}", "{2,9}", "+"));
    return form == 7 || step.isEmpty()
        ? "((x)"
            + hop
            + (random.nextBoolean() ? "()-[]->" : "")
            + "(y)"
            + (random.nextInt(4) == 0 ? "" : " WHERE " + Forms.fill(pick(STEPS), "x", "y"))
            + ")"
            + times
        : hop + times;
  }

  private String anchor() {
    return pick(List.of("", "", "", ":N", ":S", " {id: " + node() + "}"));
  }

  /** Low numbers are hubs. */
  private int node() {
    return random.nextInt(8) == 0 ? random.nextInt(1 + size / 30) : random.nextInt(size);
  }

  private Map<String, Object> values(boolean untidy) {
    Map<String, Object> values =
        new HashMap<>(
            Map.of(
                "t",
                (long) random.nextInt(16),
                "m",
                random.nextInt(20) / 2.0,
                "w",
                random.nextInt(11) / 10.0));
    switch (untidy ? random.nextInt(30) : -1) {
      case 0 -> values.remove("t");
      case 1 -> values.put("t", 2.5);
      case 2 -> values.put("m", Double.NaN);
      case 3 -> values.put("m", -3L);
      case 4 -> values.put("w", 2.0);
      default -> {}
    }
    return values;
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
