package org.dge.benchmark;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.Search;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.engine.sets.filter.Filter;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.internal.graph.Graph;
import org.dge.support.GraphFile;
import org.dge.support.SharedData;
import org.dge.support.TestDatabase;
import org.dge.support.Unguarded;

/** One of the paper's graphs, in a database and for the engine alone. Calls give up after 2 s. */
final class Workbench implements AutoCloseable {
  final TestDatabase database = new TestDatabase();
  private final Graph graph;

  Workbench(String name) {
    GraphFile file = GraphFile.read(SharedData.graphFile(name));
    file.loadInto(database.service);
    this.graph = file.toGraph();
  }

  /** Null if the time ran out. */
  Map<String, Object> profile(String pattern, Map<String, ?> config) {
    try {
      return database.profile(pattern, patient(config));
    } catch (RuntimeException failure) {
      Measure.acceptTimeout(failure);
      return null;
    }
  }

  OptionalLong count(String pattern, Map<String, ?> config) {
    try {
      return OptionalLong.of(database.count(pattern, patient(config)));
    } catch (RuntimeException failure) {
      Measure.acceptTimeout(failure);
      return OptionalLong.empty();
    }
  }

  /** Filters and counts with no database around. */
  OptionalLong countInEngine(GraphFile pattern, long limit, Tuning tuning, Duration patience) {
    try {
      Meter meter = Unguarded.meter(patience);
      QueryGraph query = pattern.toQuery(graph);
      Candidates candidates = Filter.FGQL.run(query, Tuning.DEFAULT, seeded -> {}, meter);
      return OptionalLong.of(
          candidates.exhausted()
              ? 0
              : new Search(query, candidates, Strategy.ADAPTIVE, tuning, 1, meter)
                  .count(limit)
                  .count());
    } catch (Unguarded.Expired expired) {
      return OptionalLong.empty();
    }
  }

  @Override
  public void close() {
    database.close();
  }

  private static Map<String, Object> patient(Map<String, ?> config) {
    Map<String, Object> all = new HashMap<>(config);
    all.putIfAbsent("timeout", Measure.PATIENCE.toMillis());
    return all;
  }
}
