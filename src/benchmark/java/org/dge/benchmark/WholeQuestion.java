package org.dge.benchmark;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.dge.support.SharedData;

/**
 * A whole query on one of the {@link Tables}.
 *
 * @param sql the same for DuckDB, or null
 * @param answer its rows as lists or as maps, or null if a peer must give them
 */
record WholeQuestion(String name, String graph, String query, String sql, List<Object> answer) {
  static final Path SHARED = SharedData.FOLDER.resolveSibling("questions");

  WholeQuestion {
    name = name == null ? "`" + query + "`" : name;
  }

  static List<WholeQuestion> read(Path file) throws IOException {
    return new ObjectMapper().readValue(file.toFile(), new TypeReference<List<WholeQuestion>>() {});
  }

  /** Rows in a form that is the same from JSON, from Neo4j and from DuckDB. */
  static List<List<String>> plain(List<?> rows, List<String> columns) {
    return rows.stream()
        .map(
            row ->
                row instanceof Map<?, ?> map
                    ? columns.stream().map(map::get).toList()
                    : (List<?>) row)
        .map(
            row ->
                row.stream()
                    .map(
                        cell ->
                            cell instanceof Double real
                                ? String.format(Locale.ROOT, "%.9g", real)
                                : String.valueOf(cell))
                    .toList())
        .toList();
  }
}
