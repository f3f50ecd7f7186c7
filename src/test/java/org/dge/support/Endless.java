package org.dge.support;

import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A graph and a pattern whose search will not end by itself. */
public final class Endless {
  public static final String GRAPH =
      """
      UNWIND range(1, 150) AS i CREATE (n:Dense {i: i}) WITH collect(n) AS nodes
      UNWIND nodes AS a UNWIND nodes AS b WITH * WHERE a.i < b.i AND (a.i * a.i * b.i + b.i * b.i) % 151 < 75
      CREATE (a)-[:DENSE]->(b)
      """;

  public static final String RING =
      IntStream.rangeClosed(0, 12)
          .mapToObj(i -> "(n" + i % 12 + ")")
          .collect(Collectors.joining("-[:DENSE]-"));

  private Endless() {}

  public static long workerThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("dge-worker"))
        .count();
  }
}
