package org.dge.internal.run;

import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.problem.Statistics;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Plan.Union}. */
record UnionEngine(List<Engine> parts) implements Engine {
  @Override
  public void load() {
    parts.forEach(Engine::load);
  }

  @Override
  public long candidates(int vertex) {
    return parts.stream().mapToLong(part -> part.candidates(vertex)).max().orElse(0);
  }

  @Override
  public void gate(List<Element> elements, Predicate<Binding> test) {
    parts.forEach(part -> part.gate(elements, test));
  }

  @Override
  public Cursor open(boolean needsRelationships, int threads) {
    Iterator<Engine> rest = parts.iterator();
    return new Cursor() {
      private Cursor current = Cursor.EMPTY;
      private Statistics done = Statistics.NONE;

      @Override
      public @Nullable Binding next() {
        Binding match = current.next();
        for (; match == null && rest.hasNext(); match = current.next()) {
          done = statistics();
          current.close();
          current = rest.next().open(needsRelationships, threads);
        }
        return match;
      }

      @Override
      public Statistics statistics() {
        return done.plus(current.statistics());
      }

      @Override
      public void close() {
        current.close();
      }
    };
  }

  @Override
  public Statistics fill(Sink sink, MatchDemand wanted, int threads) {
    Statistics work = Statistics.NONE;
    for (int part = 0; part < parts.size() && sink.limit() != 0; part++) {
      work = work.plus(parts.get(part).fill(sink, wanted, threads));
    }
    return work;
  }
}
