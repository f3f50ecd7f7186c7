package org.dge.support;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A small graph and a pattern, with its number of rows, a part of its error, or the numbers of
 * nodes and relationships in each of its subgraphs.
 */
public record Case(
    String name,
    String graph,
    Object pattern,
    Map<String, Object> config,
    Integer rows,
    String error,
    List<List<Long>> sizes) {
  public Case {
    graph = graph == null || graph.isBlank() ? "RETURN 1" : graph;
    config = config == null ? Map.of() : config;
  }

  /** Those that need no more than their own options. */
  public static List<Case> all() {
    return in("shapes", "conditions", "paths", "faults", "dead_ends", "clauses");
  }

  public static List<Case> in(String... files) {
    List<Case> cases = new ArrayList<>();
    for (String file : files) {
      try (InputStream json = Case.class.getResourceAsStream("/cases/" + file + ".json")) {
        cases.addAll(new ObjectMapper().readValue(json, new TypeReference<List<Case>>() {}));
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
    return cases;
  }
}
