package org.dge.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.dge.support.Oracle;

/** Draws multigraphs with mixed and missing properties, and patterns over them, as Cypher text. */
final class RandomCypher {
  static final List<String> VALUES =
      List.of(
          "0",
          "1",
          "2",
          "3",
          "-1",
          "1.0",
          "2.5",
          "-0.0",
          "0.0 / 0.0",
          "9007199254740993",
          "9007199254740992.0",
          "'a'",
          "'ab'",
          "''",
          "'1'",
          "true",
          "false",
          "[1, 2]",
          "[1.0, 2.0]",
          "['a']",
          "date('2026-01-01')",
          "date('2026-02-01')",
          "datetime('2026-01-01T01:00+01:00')",
          "datetime('2026-01-01T00:00Z')",
          "duration({days: 31})",
          "point({x: 1, y: 2})",
          "null");

  private static final List<String> LABELS =
      List.of("", "", "", "", ":A", ":B", ":A&B", ":A|B", ":!A", ":%", ":!(A&B)", ":A|Missing");
  private static final List<String> TYPES =
      List.of("", "", "", ":R", ":S", ":R|S", ":!R", ":%", ":R|Missing");
  private static final List<String> COMPARISONS = List.of("=", "<>", "<", "<=", ">", ">=");

  private final Random random;
  private final List<String> variables = new ArrayList<>();
  private int nodeCount;

  /** A pattern, and the names of its variables. */
  record Drawn(String paths, String where, List<String> nodes, List<String> relationships) {
    String text() {
      return paths + (where.isEmpty() ? "" : " WHERE " + where);
    }

    String toMatch() {
      return Oracle.match(paths, where, nodes);
    }
  }

  RandomCypher(Random random) {
    this.random = random;
  }

  /** Property {@code k} holds anything; {@code n} is a small number or missing. */
  String graph() {
    int nodes = 4 + random.nextInt(4);
    StringJoiner parts = new StringJoiner(", ", "CREATE ", "");
    for (int node = 0; node < nodes; node++) {
      parts.add("(x" + node + pick(List.of("", ":A", ":A", ":B", ":A:B")) + properties() + ")");
    }
    for (int count = 2 * nodes + random.nextInt(3 * nodes); count > 0; count--) {
      parts.add(
          "(x"
              + random.nextInt(nodes)
              + ")-[:"
              + pick(List.of("R", "S"))
              + properties()
              + "]->(x"
              + random.nextInt(nodes)
              + ")");
    }
    return parts.toString();
  }

  Drawn pattern() {
    variables.clear();
    nodeCount = 1 + random.nextInt(4);
    StringJoiner paths = new StringJoiner(", ");
    for (int node = 0; node < nodeCount; node++) {
      variables.add("n" + node);
      paths.add("(n" + node + pick(LABELS) + inline("n" + node) + ")");
    }
    for (int count = nodeCount - 2 + random.nextInt(3), edge = 0; edge < count; edge++) {
      variables.add("r" + edge);
      String body = "-[r" + edge + pick(TYPES) + inline("r" + edge) + "]-";
      String end = edge + 1 < nodeCount ? "n" + (edge + 1) : node();
      paths.add(
          "(n"
              + random.nextInt(Math.min(edge + 1, nodeCount))
              + ")"
              + pick(List.of(body, body + ">", "<" + body))
              + "("
              + end
              + ")");
    }
    StringJoiner where = new StringJoiner(" AND ");
    for (int count = random.nextInt(3); count > 0; count--) {
      where.add(condition(2));
    }
    return new Drawn(
        paths.toString(),
        where.toString(),
        List.copyOf(variables.subList(0, nodeCount)),
        List.copyOf(variables.subList(nodeCount, variables.size())));
  }

  private String properties() {
    return " {k: "
        + pick(VALUES)
        + ", n: "
        + pick(List.of("0", "1", "2", "3", "1.5", "null"))
        + "}";
  }

  private String inline(String variable) {
    return switch (random.nextInt(16)) {
      case 0 -> " {n: " + random.nextInt(3) + "}";
      case 1 -> " WHERE " + variable + ".n " + pick(COMPARISONS) + " 1";
      default -> "";
    };
  }

  private String condition(int depth) {
    List<Supplier<String>> forms =
        new ArrayList<>(
            List.<Supplier<String>>of(
                () -> anything() + " " + pick(COMPARISONS) + " " + anything(),
                () -> number(2) + " " + pick(COMPARISONS) + " " + number(2),
                () -> pick(variables) + ".n " + pick(COMPARISONS) + " " + pick(variables) + ".n",
                () -> number(0) + " <= " + number(0) + " " + pick(COMPARISONS) + " " + number(0),
                () -> pick(variables) + ".k IS " + pick(List.of("NULL", "NOT NULL", ":: INTEGER")),
                () ->
                    anything()
                        + " IN "
                        + pick(
                            List.of(
                                "[1, 'a', null]",
                                "[]",
                                "[0, 1, 2, 3, 4, 5, 'a', 'b', 9007199254740993]",
                                "[" + anything() + ", 2]")),
                () ->
                    pick(variables)
                        + ".k "
                        + pick(List.of("STARTS WITH", "ENDS WITH", "CONTAINS"))
                        + " "
                        + pick(List.of("'a'", "''", pick(variables) + ".k")),
                () -> node() + pick(LABELS.subList(4, LABELS.size())),
                () ->
                    "("
                        + node()
                        + ")"
                        + pick(List.of("-->", "<--", "--", "-[:R]->", "-[:!R]-"))
                        + "("
                        + node()
                        + ")",
                () -> "EXISTS { (" + node() + ")-[:S]->(" + pick(List.of("", ":A", node())) + ") }",
                () -> "COUNT { (" + node() + ")--() } > " + number(0) + " + 3",
                () -> "any(v IN [" + number(0) + ", " + number(0) + "] WHERE v > 1)",
                () -> "elementId(" + node() + ") < elementId(" + node() + ")"));
    if (depth > 0) {
      forms.add(() -> "NOT " + condition(depth - 1));
      forms.add(() -> "NOT (" + condition(depth - 1) + ")");
      for (String connective : List.of(" OR ", " OR ", " XOR ", " AND ")) {
        forms.add(() -> "(" + condition(depth - 1) + connective + condition(depth - 1) + ")");
      }
    }
    return pick(forms).get();
  }

  private String anything() {
    return random.nextInt(3) == 0 ? pick(VALUES) : pick(variables) + ".k";
  }

  private String number(int depth) {
    return switch (random.nextInt(depth > 0 ? 10 : 3)) {
      case 0 -> pick(List.of("1", "2", "0.5", "-1"));
      case 3, 4 -> number(depth - 1) + pick(List.of(" + ", " - ", " * ")) + number(depth - 1);
      case 5 -> "(" + number(depth - 1) + ")" + pick(List.of(" / 2", " % 2", " ^ 2", " / 0.0"));
      case 6 -> pick(List.of("abs(", "-(")) + number(depth - 1) + ")";
      case 7 -> "coalesce(" + number(0) + ", " + number(0) + ")";
      case 8 -> "CASE WHEN " + number(0) + " > 1 AND " + node() + ":A THEN 1 ELSE 2 END";
      default -> pick(variables) + ".n";
    };
  }

  private String node() {
    return "n" + random.nextInt(nodeCount);
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
