package org.dge.benchmark;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** The benchmark command. See {@code docs/performance.md}. */
public final class Benchmarks {
  interface Suite {
    void run(Arguments arguments) throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    Map<String, Suite> suites = new LinkedHashMap<>();
    suites.put("conditions", QuestionSuites::conditions);
    suites.put("rings", QuestionSuites::rings);
    suites.put("wordings", QuestionSuites::wordings);
    suites.put("cycles", QuestionSuites::cycles);
    suites.put("whole", WholeSuite.of("queries", "duckdb"));
    suites.put("history", WholeSuite.of("history", "duckdb"));
    suites.put("stages", WholeSuite.of("stages", "match"));
    suites.put("drawn", WholeSuite::drawn);
    suites.put("unhelped", UnhelpedSuite::run);
    suites.put("live", LiveSuite::run);
    suites.put("uncached", LiveSuite::uncached);
    suites.put("streams", StreamSuite::run);
    suites.put("columns", QuestionSuites::columns);
    suites.put("paths", PathSuite::run);
    suites.put("newest", NewestSuite::run);
    suites.put("motifs", MotifSuite::run);
    suites.put("subgraphs", SubgraphSuite::run);
    suites.put("shards", ShardSuite::run);
    suites.put("batches", BatchSuite::run);
    suites.put("peers", PeerSuite::run);
    suites.put("queries", CountSuites::allQueries);
    suites.put("exact", CountSuites::exactCounts);
    suites.put("rules", RuleSuite::run);
    suites.put("cypher", CypherSuites::largePatterns);
    suites.put("selective", CypherSuites::selectivePatterns);
    suites.put("properties", CypherSuites::propertyGraphs);
    suites.put("rows", RowSuite::run);
    suites.put("threads", ThreadSuite::run);
    suites.put("large", LargeSuite::run);
    suites.put("writes", WriteSuite::run);
    suites.put("cancel", CancelSuite::run);
    suites.put("intersections", IntersectionBenchmark::run);

    Arguments arguments = new Arguments(Arrays.asList(args));
    if (!suites.keySet().containsAll(arguments.suites)) {
      throw new IllegalArgumentException(
          "The suites are " + suites.keySet() + ", not " + arguments.suites);
    }
    for (String name : arguments.suites) {
      System.out.println("\n## " + name);
      suites.get(name).run(arguments);
    }
    System.exit(0);
  }
}
