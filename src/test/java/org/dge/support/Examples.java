package org.dge.support;

import java.nio.file.Path;
import java.util.List;
import org.neo4j.harness.Neo4j;

/** Runs the programs in {@code examples} from their source. */
public final class Examples {
  private Examples() {}

  /** {@code words} are the source file and its arguments. */
  public static ProcessBuilder program(Neo4j server, String... words) {
    ProcessBuilder program =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"));
    program.command().addAll(List.of(words));
    program.environment().put("NEO4J_URI", server.boltURI().toString());
    return program;
  }
}
