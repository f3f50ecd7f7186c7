package org.dge.internal.plan;

import org.dge.internal.control.DgeException;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.control.StepBudget;
import org.dge.internal.engine.algebra.Motif;
import org.dge.internal.engine.sets.query.Query;
import org.dge.internal.problem.Counts;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between the search and the algebra for one count. Only the algebra's cost can be told in
 * advance, so the search goes first, and is given up once it has spent a part of that.
 */
final class CountRace {
  private static final int PART_FOR_SEARCH = 16;

  /** A search with a limit gets at least so many steps for each match that it must find. */
  private static final int STEPS_PER_MATCH = 128;

  private final Query query;
  private final int root;
  private final Setting setting;
  private final MemoryScope memory;
  private final Meter meter;
  private boolean considered;
  private @Nullable Motif motif;

  /** The two ways to an answer. */
  interface Ways<T> {
    T search(int threads, Meter meter);

    T compute(Motif motif, int threads, Meter meter);
  }

  CountRace(Query query, int root, Setting setting) {
    this.query = query;
    this.root = root;
    this.setting = setting;
    this.memory = new MemoryScope(setting.meter().guard());
    this.meter = new Meter(memory);
  }

  <T> T run(Ways<T> ways) {
    Options options = setting.options();
    // Which of its symmetric matches a shard keeps is a matter of ids, which no sum can follow.
    long preparation =
        options.namesMethod()
                || (options.shard() != null && options.distinct() != Options.Distinct.NONE)
            ? -1
            : Motif.preparation(query);
    T answer = null;
    if (preparation >= 0) {
      long matches =
          options.limit() == Counts.OVERFLOW ? 0 : Math.min(options.limit(), preparation);
      answer =
          StepBudget.run(
              own -> ways.search(1, own),
              preparation + STEPS_PER_MATCH * matches,
              this::moreSteps,
              setting.meter());
      answer = answer == null ? compute(ways) : answer;
      memory.settle(0);
    }
    return answer == null ? ways.search(setting.threads(), setting.meter()) : answer;
  }

  private long moreSteps() {
    if (considered) {
      return 0;
    }
    considered = true;
    try {
      motif = Motif.of(query, root, meter);
    } catch (DgeException refusal) {
      requireLackOfMemory(refusal);
    }
    if (motif != null) {
      // The search has one thread here, and the algebra would have them all.
      return (long) (motif.cost() / PART_FOR_SEARCH / setting.threads());
    }
    memory.settle(0);
    return setting.threads() == 1 ? Long.MAX_VALUE : 0;
  }

  private <T> @Nullable T compute(Ways<T> ways) {
    setting.enterPhase(Phase.COUNTING);
    try {
      return motif == null ? null : ways.compute(motif, setting.threads(), meter);
    } catch (DgeException refusal) {
      requireLackOfMemory(refusal);
      return null;
    }
  }

  /** The search needs far less memory, so a lack of it only decides the race. */
  private static void requireLackOfMemory(DgeException refusal) {
    if (!refusal.isLackOfMemory()) {
      throw refusal;
    }
  }
}
