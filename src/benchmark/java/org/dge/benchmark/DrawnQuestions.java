package org.dge.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.support.Seeds;

/**
 * Draws whole queries from a seed, each in Cypher and in SQL: a tree or a ring of two to five
 * relationships, some conditions, and a count, some groups or a top.
 */
final class DrawnQuestions {
  private static final List<Kind> SOCIAL =
      Stream.of(
              "Person KNOWS Person",
              "Person KNOWS Person",
              "Person LIKES Post",
              "Person HAS_INTEREST Tag",
              "Person IS_LOCATED_IN City",
              "Person WORK_AT Company",
              "Post HAS_TAG Tag",
              "Comment REPLY_OF Post",
              "Tag HAS_TYPE TagClass",
              "City IS_PART_OF Country")
          .map(Kind::of)
          .toList();

  private record Kind(String start, String type, String end) {
    static Kind of(String words) {
      String[] parts = words.split(" ", -1);
      return new Kind(parts[0], parts[1], parts[2]);
    }
  }

  /** A node, with the column that has its id. */
  private record Node(String name, String label, String column) {}

  private final Random random;
  private final String graph;
  private final List<Node> nodes = new ArrayList<>();
  private final List<Kind> kinds = new ArrayList<>();
  private final List<String> paths = new ArrayList<>();
  private final List<String> tables = new ArrayList<>();
  private final List<String> cypher = new ArrayList<>();
  private final List<String> sql = new ArrayList<>();

  private DrawnQuestions(Random random) {
    this.random = random;
    this.graph = pick(List.of("social", "social", "payments", "payments", "epinions", "messages"));
  }

  static List<WholeQuestion> draw(int seed, int count) {
    Random random = Seeds.random(seed);
    return Stream.generate(() -> new DrawnQuestions(random).question()).limit(count).toList();
  }

  private WholeQuestion question() {
    List<Kind> schema =
        switch (graph) {
          case "social" -> SOCIAL;
          case "payments" -> List.of(Kind.of("Account PAID Account"));
          case "epinions" -> List.of(Kind.of("Member TRUSTS Member"));
          default -> List.of(Kind.of("Student SENT Student"));
        };
    Kind first = pick(schema);
    nodes.add(new Node("v0", first.start, "e0.a"));
    extend(first, nodes.get(0), true);
    for (int more = 1 + random.nextInt(graph.equals("social") ? 4 : 2); more > 0; more--) {
      Node from = pick(nodes);
      Kind kind =
          pick(
              schema.stream()
                  .filter(own -> own.start.equals(from.label) || own.end.equals(from.label))
                  .toList());
      extend(
          kind,
          from,
          kind.start.equals(kind.end) ? random.nextBoolean() : kind.start.equals(from.label));
    }
    restrictNodes();
    for (int edge = 1; edge < kinds.size(); edge++) {
      tie("e" + random.nextInt(edge), "e" + edge);
    }
    return finish();
  }

  private void extend(Kind kind, Node from, boolean outwards) {
    String edge = "e" + kinds.size();
    String label = outwards ? kind.end : kind.start;
    String near = edge + (outwards ? ".a" : ".b");
    String far = edge + (outwards ? ".b" : ".a");
    List<Node> closers =
        nodes.stream().filter(node -> node.label.equals(label) && !node.equals(from)).toList();
    boolean closes = kinds.size() > 1 && !closers.isEmpty() && random.nextInt(5) < 2;
    Node to = closes ? pick(closers) : new Node("v" + nodes.size(), label, far);
    nodes.addAll(closes ? List.of() : List.of(to));
    sql.add(near + " = " + from.column);
    sql.add(far + " = " + to.column);
    boolean eitherWay = kind.type.equals("KNOWS") && random.nextBoolean();
    paths.add(
        "(%s:%s)%s[%s:%s]%s(%s:%s)"
            .formatted(
                from.name,
                from.label,
                eitherWay || outwards ? "-" : "<-",
                edge,
                kind.type,
                eitherWay || !outwards ? "-" : "->",
                to.name,
                label));
    tables.add((eitherWay ? "friends" : kind.type.toLowerCase(Locale.ROOT)) + " " + edge);
    IntStream.range(0, kinds.size())
        .filter(other -> kinds.get(other).equals(kind))
        .forEach(other -> sql.add("e" + other + ".id <> " + edge + ".id"));
    kinds.add(kind);
  }

  private void restrictNodes() {
    Node one = pick(nodes);
    Node other = pick(nodes);
    if (!one.equals(other) && one.label.equals(other.label)) {
      String operator = pick(List.of(" < ", " <> "));
      both(one.name + ".id" + operator + other.name + ".id", one.column + operator + other.column);
    }
    if (random.nextInt(3) == 0) {
      String test = pick(List.of(" < 100", " < 1000", " % 7 = 2"));
      both(other.name + ".id" + test, other.column + test);
    }
  }

  private void tie(String earlier, String later) {
    if (graph.equals("messages")) {
      int seconds = pick(List.of(600, 3600, 86_400));
      both(
          "%1$s.at < %2$s.at <= %1$s.at + %3$d".formatted(earlier, later, seconds),
          "%2$s.second BETWEEN %1$s.second + 1 AND %1$s.second + %3$d"
              .formatted(earlier, later, seconds));
    } else if (graph.equals("payments")) {
      int days = pick(List.of(0, 3, 14, 60));
      both(
          "%1$s.on <= %2$s.on <= %1$s.on + duration({days: %3$d})".formatted(earlier, later, days),
          "%2$s.day BETWEEN %1$s.day AND %1$s.day + %3$d".formatted(earlier, later, days));
      String money =
          pick(
              List.of(
                  "true",
                  later + ".amount < " + earlier + ".amount",
                  later + ".amount > 1000",
                  earlier + ".amount > 3000"));
      both(money, money);
    }
  }

  private WholeQuestion finish() {
    Collections.shuffle(nodes, random);
    Node x = nodes.get(0);
    Node y = nodes.get(1);
    List<List<String>> endings = new ArrayList<>();
    endings.add(List.of("RETURN count(*) AS n", "SELECT count(*) @"));
    endings.add(List.of("RETURN count(DISTINCT X) AS n", "SELECT count(DISTINCT X) @"));
    endings.add(
        List.of(
            "WITH DISTINCT X, Y RETURN count(*) AS n",
            "SELECT count(*) FROM (SELECT DISTINCT X, Y @)"));
    endings.add(
        List.of(
            "WITH X, Y, count(*) AS c RETURN max(c) AS n",
            "SELECT max(c) FROM (SELECT count(*) c @ GROUP BY X, Y)"));
    for (String measure : List.of("count(*)", "count(DISTINCT Y)", "sum(Y.id)", "max(Y.id)")) {
      endings.add(
          List.of(
              "RETURN X.id AS k, " + measure + " AS n ORDER BY n DESC, k LIMIT 5",
              "SELECT X, "
                  + measure.replace(".id", "")
                  + "::BIGINT @ GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 5"));
    }
    for (String score :
        graph.equals("payments")
            ? List.of("e0.amount + e1.amount", "e0.amount - e1.amount")
            : List.<String>of()) {
      endings.add(
          List.of(
              "RETURN " + score + " AS n ORDER BY n DESC LIMIT 5",
              "SELECT " + score + " @ ORDER BY 1 DESC LIMIT 5"));
    }
    List<String> ending = pick(endings);
    return new WholeQuestion(
        null,
        graph,
        "MATCH "
            + String.join(", ", paths)
            + (cypher.isEmpty() ? " " : " WHERE " + String.join(" AND ", cypher) + " ")
            + ending.get(0).replaceAll("\\bX\\b", x.name).replaceAll("\\bY\\b", y.name),
        ending
            .get(1)
            .replaceAll("\\bX\\b", x.column)
            .replaceAll("\\bY\\b", y.column)
            .replace(
                "@", "FROM " + String.join(", ", tables) + " WHERE " + String.join(" AND ", sql)),
        null);
  }

  private void both(String inCypher, String inSql) {
    cypher.add(inCypher);
    sql.add(inSql);
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
