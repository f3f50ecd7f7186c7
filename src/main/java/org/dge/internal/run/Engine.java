package org.dge.internal.run;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.problem.Statistics;

/** A {@link Plan}, ready to run. */
interface Engine {
  /**
   * Reads all that it will need. It must come before {@link #open}, since a query may write between
   * rows.
   */
  void load();

  /** How many nodes a vertex is left with, after {@link #load}. */
  long candidates(int vertex);

  /** One of so many vertices that has no candidate, or -1. */
  default int exhaustedVertex(int vertices) {
    return IntStream.range(0, vertices)
        .filter(vertex -> candidates(vertex) == 0)
        .findFirst()
        .orElse(-1);
  }

  /** Lets the cursors that it opens leave out the matches whose fixed elements fail the test. */
  default void gate(List<Element> elements, Predicate<Binding> test) {}

  /** Whole matches. Without {@code needsRelationships} it may leave those out. */
  Cursor open(boolean needsRelationships, int threads);

  /**
   * Gives the sink all that it wants. An engine that can do so without visiting each match
   * overrides this.
   */
  default Statistics fill(Sink sink, MatchDemand wanted, int threads) {
    load();
    if (wanted.capsGroups()) {
      gate(wanted.reads(), sink::wants);
    }
    try (Cursor cursor =
        open(
            wanted.use() == MatchDemand.Use.ROWS
                || wanted.reads().stream().anyMatch(element -> !element.isNode()),
            threads)) {
      for (Binding match = cursor.next(); match != null; match = cursor.next()) {
        match.meter.tick(8);
        if (!sink.add(match, 1) && (wanted.reads().isEmpty() || sink.limit() == 0)) {
          break;
        }
      }
      return cursor.statistics();
    }
  }

  /** The engine of {@link Plan.Nothing}. */
  Engine IDLE =
      new Engine() {
        @Override
        public void load() {}

        @Override
        public long candidates(int vertex) {
          return 0;
        }

        @Override
        public Cursor open(boolean needsRelationships, int threads) {
          return Cursor.EMPTY;
        }
      };
}
