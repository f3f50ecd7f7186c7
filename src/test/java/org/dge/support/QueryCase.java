package org.dge.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dge.differential.QueryComparison;

/**
 * A small graph and a whole query, whose answer is the server's own.
 *
 * @param graph null if it is that of the case before
 * @param cypher the version of Cypher that it is called in, or null for any
 * @param needs the year of the first server that has it, or null
 * @param shows a part of the plan by which dge runs it, or null
 */
public record QueryCase(
    String name,
    String graph,
    String query,
    Map<String, Object> params,
    Integer cypher,
    String needs,
    String shows) {
  public QueryCase {
    params = params == null ? Map.of() : params;
  }

  public static List<QueryCase> in(String... files) {
    List<QueryCase> cases = new ArrayList<>();
    for (String file : files) {
      try (InputStream json = QueryCase.class.getResourceAsStream("/cases/" + file + ".json")) {
        cases.addAll(new ObjectMapper().readValue(json, new TypeReference<List<QueryCase>>() {}));
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
    return cases;
  }

  /** Runs it twice by default, since the first call fills caches, and then with dge insisting. */
  public void check(QueryComparison.Database database) {
    if (graph != null) {
      database.rows("MATCH (n) DETACH DELETE n", Map.of());
      database.rows(graph, Map.of());
    }
    String version = cypher == null ? "" : "CYPHER " + cypher + " ";
    List<String> expected =
        texts(database.rows((query.contains("CYPHER") ? "" : version) + query, params).stream());
    String explain =
        version
            + "CALL dge.explain($query, {call: 'query', params: $params}) YIELD plan RETURN plan";
    Map<String, Object> call = Map.of("query", query, "params", params);
    boolean isTaken = !database.rows(explain, call).toString().contains("Cypher gets all");
    for (String runs : List.of("auto", "auto", isTaken ? "dge" : "auto")) {
      String own =
          version + "CALL dge.query($query, $params, {timeout: 30000, runs: '" + runs + "'})";
      assertThat(texts(database.rows(own, call).stream().map(row -> row.get("value"))))
          .as(name)
          .isEqualTo(expected);
    }
    if (shows != null) {
      String profile =
          version
              + "CALL dge.profile($query, {call: 'query', runs: 'dge', params: $params}) YIELD plan"
              + " RETURN plan";
      assertThat(database.rows(profile, call).toString()).as(name).contains(shows);
    }
  }

  private List<String> texts(Stream<?> rows) {
    Stream<String> texts = rows.map(row -> QueryComparison.text(row, true));
    return (query.matches("(?s).*RETURN(?!.*RETURN).*ORDER BY.*") ? texts : texts.sorted())
        .toList();
  }
}
