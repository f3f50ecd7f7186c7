package org.dge.support;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Statements that end in a semicolon, each followed by its rows as {@code // =>} comments. */
public final class CypherScript {
  public static final Path SAMPLE_GRAPH = Path.of("cypher", "sample-graph.cypher");

  private static final String ROW = "// => ";

  public record Statement(String text, List<String> rows) {}

  private CypherScript() {}

  public static List<Statement> read(Path file) {
    return parse(SharedData.lines(file));
  }

  public static List<Statement> parse(List<String> lines) {
    List<Statement> statements = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (String line : lines) {
      if (line.startsWith(ROW)) {
        statements.get(statements.size() - 1).rows.add(line.substring(ROW.length()));
      } else if (line.endsWith(";") && !line.startsWith("//")) {
        statements.add(new Statement(text.append(line).toString().strip(), new ArrayList<>()));
        text.setLength(0);
      } else {
        text.append(line).append('\n');
      }
    }
    if (!text.toString().isBlank()) {
      throw new IllegalArgumentException("No semicolon ends: " + text);
    }
    return statements;
  }
}
