package org.dge.benchmark;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dge.support.SharedData;
import org.dge.support.TestDatabase;

/**
 * {@code dge.subgraphs} in scans of the payments, and beside listing the matches where they are
 * few.
 */
final class SubgraphSuite {
  private static final long FEW_MATCHES = 2_000_000;
  private static final int TIMEOUT = 30_000;
  private static final String SIZES =
      """
      CALL dge.subgraphs($pattern, $config) YIELD nodes, relationships
      RETURN [count(*), sum(size(nodes)), sum(size(relationships))]
      """;
  private static final String LISTED =
      """
      CALL dge.match($pattern, $config) YIELD nodes, relationships
      RETURN count([nodes, relationships])
      """;

  /** The answer is the number of rows, and the totals of their nodes and their relationships. */
  record Question(
      String name, String graph, String pattern, Map<String, Object> config, List<Long> answer) {
    Question {
      config = config == null ? Map.of() : config;
    }

    Map<String, Object> arguments(Map<String, Object> options) {
      Map<String, Object> all = new HashMap<>(options);
      all.putIfAbsent("timeout", TIMEOUT);
      return TestDatabase.arguments(pattern, all);
    }
  }

  private SubgraphSuite() {}

  static void run(Arguments arguments) throws IOException, InterruptedException {
    Measure.header(
        "Graph",
        "Question",
        "Rows, nodes, relationships",
        "ms",
        "Scans",
        "Matches",
        "dge.match, ms");
    double scan = Double.NaN;
    for (String graph : arguments.graphs(List.of("payments", "enron", "messages"))) {
      try (TestDatabase database = Tables.open(graph, arguments)) {
        if (graph.equals("payments")) {
          scan =
              Measure.typicalMillis(
                  () -> database.run("MATCH ()-[p:PAID]->() RETURN sum(p.amount)"));
          Measure.row(graph, "Cypher's scan", "", scan, 1.0, "", "");
        }
        for (Question question : questions()) {
          if (question.graph.equals(graph)
              && question.name.contains(Objects.toString(arguments.option("only"), ""))) {
            measure(question, database, scan, arguments.hasAnswers(graph));
          }
        }
      }
    }
  }

  private static void measure(
      Question question, TestDatabase database, double scan, boolean checks) {
    Map<String, Object> arguments = question.arguments(question.config);
    try {
      Object sizes = database.value(SIZES, arguments);
      if (checks && question.answer != null) {
        Measure.expect(sizes, question.answer, question.name);
      }
      Map<String, Object> listing =
          question.arguments(
              Map.of("allRelationships", true, "limit", FEW_MATCHES, "timeout", 5_000));
      long matches = listed(database, listing);
      boolean few = matches < FEW_MATCHES;
      Runnable grouping = () -> database.value(SIZES, arguments);
      List<Measure.Timing> times =
          few
              ? Measure.inTurns(grouping, () -> listed(database, listing))
              : Measure.inTurns(grouping);
      Measure.row(
          question.graph,
          question.name,
          sizes,
          times.get(0),
          times.get(0).median() / scan,
          few ? matches : "more",
          few ? times.get(1) : "");
    } catch (RuntimeException failure) {
      Measure.acceptTimeout(failure);
      Measure.row(question.graph, question.name, "timed out", "", "", "", "");
    }
  }

  private static long listed(TestDatabase database, Map<String, Object> arguments) {
    try {
      return (Long) database.value(LISTED, arguments);
    } catch (RuntimeException failure) {
      Measure.acceptTimeout(failure);
      return FEW_MATCHES;
    }
  }

  private static List<Question> questions() throws IOException {
    List<Question> all = new ArrayList<>();
    Path published = SharedData.FOLDER.resolveSibling("questions").resolve("subgraphs.json");
    if (Files.exists(published)) {
      all.addAll(
          new ObjectMapper().readValue(published.toFile(), new TypeReference<List<Question>>() {}));
    }
    Map<String, Object> byHub = Map.of("by", List.of("s"));
    Map<String, Object> byLinks = Map.of("by", "relationships");
    String ten = each(0, 10, "(s)-[p%1$d:PAID]->(t%1$d)", ", ");
    for (int size : new int[] {4, 7, 8, 10, 12}) {
      all.add(new Question("cliques of " + size, "enron", clique(size), null, null));
    }
    all.add(new Question("cliques of 6 that share a link", "enron", clique(6), byLinks, null));
    all.add(new Question("ten payees", "payments", ten, byHub, null));
    all.add(new Question("ten payees, by shared payments", "payments", ten, byLinks, null));
    all.add(
        new Question(
            "ten payees of over 1,000",
            "payments",
            ten + " WHERE " + each(0, 10, "p%d.amount > 1000", " AND "),
            byHub,
            null));
    all.add(
        new Question(
            "ten payees within a week",
            "payments",
            ten
                + " WHERE "
                + each(1, 10, "p0.on <= p%d.on <= p0.on + duration({days: 7})", " AND "),
            byHub,
            null));
    all.add(
        new Question(
            "six payers on one day",
            "payments",
            each(0, 6, "(t%1$d)-[p%1$d:PAID]->(s)", ", ")
                + " WHERE "
                + each(1, 6, "p%d.on = p0.on", " AND "),
            byHub,
            null));
    all.add(
        new Question(
            "four payers and four payees",
            "payments",
            each(0, 4, "(x%1$d)-[:PAID]->(s)-[:PAID]->(t%1$d)", ", "),
            byHub,
            null));
    all.add(
        new Question(
            "two go-betweens",
            "payments",
            each(0, 2, "(s)-[:PAID]->(m%d)-[:PAID]->(t)", ", "),
            Map.of("by", List.of("s", "t")),
            null));
    all.add(
        new Question(
            "rings of three",
            "payments",
            "(a)-[:PAID]->(b)-[:PAID]->(c)-[:PAID]->(a)",
            null,
            null));
    all.add(
        new Question(
            "large rings", "payments", "(a)-[p:PAID WHERE p.amount > 9000]->{3,6}(a)", null, null));
    all.add(
        new Question(
            "rings of three to six messages within a day",
            "messages",
            "(a)-[p:SENT]->{3,6}(a) WHERE all(i IN range(1, size(p) - 1) WHERE p[i - 1].at <"
                + " p[i].at) AND p[-1].at - p[0].at <= 86400",
            null,
            null));
    return all;
  }

  private static String clique(int size) {
    return IntStream.range(1, size)
        .mapToObj(high -> each(0, high, "(v%d)-[:MAILED]-(v" + high + ")", ", "))
        .collect(Collectors.joining(", "));
  }

  private static String each(int from, int to, String form, String separator) {
    return IntStream.range(from, to)
        .mapToObj(form::formatted)
        .collect(Collectors.joining(separator));
  }
}
