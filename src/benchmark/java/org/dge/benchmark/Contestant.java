package org.dge.benchmark;

import java.util.List;
import java.util.function.Function;
import org.dge.support.GraphFile;

/** A way to answer queries up to 100,000 matches. */
@FunctionalInterface
interface Contestant {
  record Outcome(double millis, long count) {}

  /** An outcome for each query, which is null if the time ran out. */
  List<Outcome> run(List<GraphFile> queries);

  static Contestant oneByOne(Function<GraphFile, Outcome> answer) {
    return queries -> queries.stream().map(answer).toList();
  }
}
