package org.dge.benchmark;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.support.TestDatabase;

/** An entry of a file in {@link #FOLDER}. Each file fills some of the components. */
record Asked(
    String name,
    String graph,
    String pattern,
    Map<String, Object> config,
    Long rows,
    String loop,
    Long count,
    String peer,
    Integer size,
    Boolean directed,
    List<Long> counts,
    Long from,
    Long to,
    Map<String, Long> paths,
    String query,
    Long added) {
  static final Path FOLDER = Path.of("src", "benchmark", "resources", "questions");

  Asked {
    config = config == null ? Map.of() : config;
  }

  static List<Asked> read(String file) throws IOException {
    return new ObjectMapper()
        .readValue(FOLDER.resolve(file + ".json").toFile(), new TypeReference<List<Asked>>() {});
  }

  Map<String, Object> with(String key, Object value) {
    Map<String, Object> all = new HashMap<>(config);
    all.put(key, value);
    return all;
  }

  /** The whole call of {@code dge.match}, with its nodes made. */
  static long match(TestDatabase database, String pattern, Map<String, Object> config) {
    return (Long)
        database.value(
            "CALL dge.match($pattern, $config) YIELD nodes RETURN count(nodes)",
            TestDatabase.arguments(pattern, config));
  }
}
