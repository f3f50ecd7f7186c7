package org.dge.internal.run;

import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.control.StepBudget;
import org.dge.internal.engine.algebra.Motif;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.resolve.Request;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Plan.Race}. Only the algebra's cost can be told in advance, so the search goes
 * first, and is given up once it has spent a part of that.
 */
final class CountRace {
  private static final int PART_FOR_SEARCH = 16;

  /** A search with a limit gets at least so many steps for each match that it must find. */
  private static final int STEPS_PER_MATCH = 128;

  private final QueryGraph query;
  private final int root;
  private final long preparation;
  private final long limit;
  private final int threads;
  private final Request request;
  private final MemoryScope memory;
  private final Meter meter;
  private boolean considered;
  private @Nullable Motif motif;

  /** {@code preparation} is as from {@link Motif#preparation}. With -1 the search runs alone. */
  CountRace(
      QueryGraph query, int root, long preparation, long limit, int threads, Request request) {
    this.query = query;
    this.root = root;
    this.preparation = preparation;
    this.limit = limit;
    this.threads = threads;
    this.request = request;
    this.memory = new MemoryScope(request.meter().guard());
    this.meter = new Meter(memory);
  }

  /** {@code search} is given its number of threads. */
  <T> T run(BiFunction<Integer, Meter, T> search, BiFunction<Motif, Meter, T> algebra) {
    T answer = null;
    if (preparation >= 0 && request.tuning().forced()) {
      moreSteps();
    } else if (preparation >= 0) {
      long matches = limit == MatchDemand.NO_LIMIT ? 0 : Math.min(limit, preparation);
      answer =
          StepBudget.run(
              own -> search.apply(1, own),
              preparation + STEPS_PER_MATCH * matches,
              this::moreSteps,
              request.meter());
    }
    Motif prepared = motif;
    if (answer == null && prepared != null) {
      meter.guard().enterPhase(Phase.COUNTING);
      answer = unlessRefused(() -> algebra.apply(prepared, meter));
    }
    memory.settle(0);
    return answer == null ? search.apply(threads, request.meter()) : answer;
  }

  private long moreSteps() {
    if (considered) {
      return 0;
    }
    considered = true;
    motif =
        unlessRefused(
            () -> request.sources().properties().loading(() -> Motif.of(query, root, meter)));
    if (motif != null) {
      // The search has one thread here, and the algebra would have them all.
      return (long) (motif.cost() / PART_FOR_SEARCH / threads);
    }
    memory.settle(0);
    return threads == 1 ? Long.MAX_VALUE : 0;
  }

  /** The search needs far less memory, so a lack of it only decides the race. */
  private static <T> @Nullable T unlessRefused(Supplier<@Nullable T> work) {
    try {
      return work.get();
    } catch (DgeException refusal) {
      if (!refusal.isLackOfMemory()) {
        throw refusal;
      }
      return null;
    }
  }
}
