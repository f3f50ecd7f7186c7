package org.dge.benchmark;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dge.support.Oracle;

/** The questions on time and money, as one would ask them of MATCH and of a SQL database. */
final class Rewordings {
  private static final Pattern NODE = Pattern.compile("(?<![\\w])\\((\\w+)[:) ]");
  private static final Pattern LINK =
      Pattern.compile("\\((\\w+)[^()]*\\)-\\[(\\w*):(\\w+)]->(?=\\((\\w+))");
  private static final Pattern CHAIN = Pattern.compile(" (<=|<) ([\\w.]+) (<=|<) ");

  /** No ring of the payments that keeps a cut is longer. */
  private static final int LONGEST_RING = 8;

  private Rewordings() {}

  /** A query that counts the rows of a fixed pattern. */
  static String toMatch(Asked question) {
    String[] parts = question.pattern().split(" WHERE ", 2);
    List<String> nodes = nodes(parts[0]);
    return Oracle.match(parts[0], parts[1] + oneOfThree(question, "elementId(%s)"), nodes)
        + (question.config().containsKey("allRelationships")
            ? ""
            : " WITH DISTINCT " + String.join(", ", nodes))
        + " RETURN count(*)";
  }

  /** The same as joins of the table {@code links}, whichever way the graph models a payment. */
  static String toSql(Asked question) {
    String[] parts =
        question
            .pattern()
            .replaceAll(
                "-\\[:PERFORMS]->\\((\\w+):Transaction\\)-\\[:BENEFITS_TO]->", "-[$1:PAID]->")
            .split(" WHERE ", 2);
    Map<String, String> columns = new LinkedHashMap<>();
    StringJoiner tables = new StringJoiner(", ");
    StringJoiner where = new StringJoiner(" AND ");
    LINK.matcher(parts[0])
        .results()
        .forEach(
            link -> {
              tables.add("links " + link.group(2));
              for (int end : new int[] {1, 4}) {
                String column = link.group(2) + (end == 1 ? ".source" : ".target");
                String known = columns.putIfAbsent(link.group(end), column);
                if (known != null) {
                  where.add(known + " = " + column);
                }
              }
            });
    columns
        .values()
        .forEach(
            a ->
                columns.values().stream()
                    .filter(b -> a.compareTo(b) < 0)
                    .forEach(b -> where.add(a + " <> " + b)));
    Pattern.compile("\\{id: (\\d+)}")
        .matcher(parts[0])
        .results()
        .forEach(id -> where.add(columns.get("a") + " = " + id.group(1)));
    String conditions =
        parts[1]
            .replaceAll("duration\\((?:\\{days: |'P)(\\d+)(?:}|D')\\)", "$1")
            .replaceAll("duration.inDays\\(([\\w.]+), ([\\w.]+)\\).days", "($2 - $1)");
    while (CHAIN.matcher(conditions).find()) {
      conditions = CHAIN.matcher(conditions).replaceFirst(" $1 $2 AND $2 $3 ");
    }
    where.add(conditions.replaceAll("\\.(on|at)\\b", ".moment"));
    String order =
        question.config().containsKey("distinct")
            ? " AND p.source < q.source AND p.source < r.source"
            : "";
    return "SELECT count(*) FROM (SELECT "
        + (question.config().containsKey("allRelationships") ? "" : "DISTINCT ")
        + String.join(", ", columns.values())
        + " FROM "
        + tables
        + " WHERE "
        + where
        + order
        + ")";
  }

  /**
   * Queries whose counts add up to a ring's of unknown length: one for each length, so that MATCH
   * can test every step as it takes it.
   */
  static List<String> toMatches(Asked ring) {
    String[] loop = ring.loop().split(",", -1);
    return IntStream.rangeClosed(
            Integer.parseInt(loop[0]), Math.min(LONGEST_RING, Integer.parseInt(loop[1])))
        .mapToObj(
            length ->
                ringOf(length, ring.graph(), loop[2], loop[3], -1)
                    + " WITH DISTINCT "
                    + String.join(", ", ringNodes(length))
                    + " RETURN count(*)")
        .toList();
  }

  /**
   * One query for the choices that use the payment {@code $id}: a branch for each place, with the
   * bounds that follow from it.
   */
  static String toAnchoredMatch(Asked question) throws IOException {
    String loop =
        Asked.read("rings").stream()
            .filter(ring -> ring.name().equals(question.name()))
            .map(Asked::loop)
            .findAny()
            .orElse(null);
    StringJoiner branches =
        new StringJoiner(
            " RETURN 1 AS one UNION ALL ", "CALL () { ", " RETURN 1 AS one } RETURN count(*)");
    if (loop == null) {
      String[] parts = question.pattern().split(" WHERE ", 2);
      LINK.matcher(parts[0])
          .results()
          .forEach(
              link ->
                  branches.add(
                      Oracle.match(
                          parts[0],
                          parts[1] + " AND elementId(" + link.group(2) + ") = $id",
                          nodes(parts[0]))));
      return branches.toString();
    }
    String[] numbers = loop.split(",", -1);
    for (int length = Integer.parseInt(numbers[0]);
        length <= Integer.parseInt(numbers[1]);
        length++) {
      for (int place = 0; place < length; place++) {
        branches.add(ringOf(length, question.graph(), numbers[2], numbers[3], place));
      }
    }
    return branches.toString();
  }

  private static List<String> ringNodes(int length) {
    return IntStream.range(0, length).mapToObj(node -> "n" + node).toList();
  }

  /** {@code anchor} is the hop that {@code $id} takes, or -1. */
  private static String ringOf(int length, String graph, String window, String share, int anchor) {
    boolean messages = graph.equals("messages");
    String link =
        graph.equals("transactions")
            ? "-[:PERFORMS]->(p%d:Transaction)-[:BENEFITS_TO]->"
            : messages ? "-[p%d:SENT]->" : "-[p%d:PAID]->";
    StringBuilder path = new StringBuilder("(n0)");
    StringJoiner where = new StringJoiner(" AND ");
    for (int hop = 0; hop < length; hop++) {
      path.append(link.formatted(hop)).append("(n" + (hop + 1) % length + ")");
      String step =
          "#.on < @.on"
              + (window.equals("-1")
                  ? ""
                  : " <= p0.on + " + (messages ? window : "duration({days: " + window + "})"))
              + (share.equals("0") ? "" : " AND " + share + " * #.amount <= @.amount < #.amount");
      where.add(
          hop == 0
              ? "true"
              : step.replace("#", "p" + (hop - 1))
                  .replace("@", "p" + hop)
                  .replace(".on", messages ? ".at" : ".on"));
    }
    for (int hop = 0; hop < length && anchor >= 0; hop++) {
      where.add(
          hop == anchor
              ? "elementId(p" + hop + ") = $id"
              : window.equals("-1")
                  ? "true"
                  : "p%2$d.on - duration({days: %3$s}) <= p%1$d.on <= p%2$d.on + duration({days: %3$s})"
                      .formatted(hop, anchor, window));
    }
    return Oracle.match(path.toString(), where.toString(), ringNodes(length));
  }

  private static List<String> nodes(String paths) {
    return NODE.matcher(paths).results().map(node -> node.group(1)).distinct().toList();
  }

  private static String oneOfThree(Asked question, String id) {
    return question.config().containsKey("distinct")
        ? " AND %s < %s AND %s < %s"
            .formatted(id.formatted("a"), id.formatted("b"), id.formatted("a"), id.formatted("c"))
        : "";
  }
}
