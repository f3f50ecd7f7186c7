package org.dge.internal.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Tuning;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.plan.Footprint;
import org.dge.internal.store.load.QueryStore;
import org.dge.internal.store.load.Snapshots;
import org.jspecify.annotations.Nullable;
import org.neo4j.memory.MemoryLimitExceededException;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.VirtualValues;

/**
 * Lets dge and Cypher take turns until one has rows. The side that is expected to win runs without
 * a break. Each time that it has doubled its time, the other starts afresh with a share of that. So
 * a wrong estimate costs a bounded factor, and a query that either can answer is answered.
 */
final class Race {
  /** Cypher gets through so many rows while dge plans a search. */
  private static final int FEW_ROWS = 5000;

  private static final long FIRST_TURN_NANOS = 3_000_000;

  /** Up to here, a challenger gets as long as the leader has had. */
  private static final long BRIEF_NANOS = 16_000_000;

  private static final long LONGEST_HEAD_START_NANOS = 250_000_000;
  private static final int NANOS_PER_ROW = 20;
  private static final int CHALLENGERS_PART = 8;
  private static final int ROWS_TO_WIN = 256;
  private static final long BYTES_TO_WIN = 1 << 20;

  /** Cypher's share, for each record that dge would first have to read. */
  private static final int NANOS_PER_RECORD = 400;

  private static final int ROWS_PER_RECORD = 50;
  private static final int CALLS_BEFORE_DOUBTING_DGE = 16;

  private final Call call;
  private final DividedRun.Report report;
  private final Standing standing;
  private @Nullable Division division;
  private @Nullable AtomicLong spent;
  private long recordsToLoad = -1;
  private boolean dgeIsOut;

  /** The rows of a challenger that ran to its end. */
  private @Nullable ArrayDeque<AnyValue[]> complete;

  private long challengeNanos;
  private @Nullable Lead lastOfDge;
  private String doubt = "";

  /**
   * The side that has the query for good.
   *
   * @param run dge's run, or null for Cypher
   * @param nanos how long it has taken so far
   */
  record Lead(
      ArrayDeque<AnyValue[]> first,
      @Nullable RowSource rest,
      @Nullable DividedRun run,
      long nanos) {}

  Race(Call call, DividedRun.Report report) {
    this.call = call;
    this.report = report;
    List<Object> key =
        List.of(
            Standing.class, call.text(), call.caller().userName(), call.options().tuning().plain());
    Standing known = call.caller().kept().get(key, Standing.class);
    this.standing = known == null ? new Standing() : known;
    if (known == null) {
      call.caller().kept().put(key, standing);
    }
  }

  Division division() {
    division = division == null ? call.divide(false) : division;
    return division;
  }

  /** Why dge gave the query up, if it did. */
  String doubt() {
    return doubt;
  }

  /** Why Cypher starts, or null if dge does. */
  @Nullable String whyCypherStarts() {
    Boolean dgeLeads = standing.dgeLeads;
    if (dgeLeads == null && call.verdict().work() < FEW_ROWS) {
      return "it expects only a few rows to handle";
    } else if (Boolean.FALSE.equals(dgeLeads)
        && (standing.dgeHasTried || standing.cypherNanos < FIRST_TURN_NANOS)) {
      return "it was quick on the last call";
    } else if (division().parts().isEmpty()) {
      return "dge can take nothing";
    } else if (nanosBeforeLoading() > 0) {
      return "what dge needs is not loaded yet";
    }
    return Boolean.TRUE.equals(dgeLeads) || division().isPromising()
        ? null
        : "it would get every match as a row";
  }

  Lead start() {
    if (call.options().needsDge()) {
      return insist();
    }
    Tuning tuning = call.options().tuning();
    boolean dgeStarts =
        (report == DividedRun.Report.PROFILE || tuning.forced())
            ? !division().parts().isEmpty() && (!tuning.forced() || tuning.start() % 2 != 0)
            : whyCypherStarts() == null;
    Lead lead = dgeStarts ? leadByDge(true) : startByCypher();
    if (lead == null && complete == null) {
      lead = dgeStarts ? leadByCypher(dgeIsOut) : leadByDge(false);
    }
    if (lead == null && complete == null) {
      dgeIsOut = true;
      lead = leadByCypher(true);
    }
    return lead != null
        ? lead
        : new Lead(
            requireNonNull(complete),
            null,
            lastOfDge == null ? null : lastOfDge.run,
            challengeNanos);
  }

  /** The call has given its last row. */
  void finish(@Nullable DividedRun run, long ownNanos) {
    boolean byDge = run != null;
    QueryRun.Loading loading = run == null ? null : run.loading();
    long nanos =
        ownNanos
            + (loading == null
                ? 0
                : standing.recurring(loading.snapshotNanos() + loading.otherNanos()));
    if (!call.options().needsDge()) {
      standing.finish(byDge, nanos);
    }
    if (!byDge
        && nanos > FIRST_TURN_NANOS
        && !division().parts().isEmpty()
        && nanosBeforeLoading() > 0
        && spent != null) {
      spent.addAndGet(nanos / NANOS_PER_RECORD);
    }
  }

  /** Reads a batch, and returns whether that was all. */
  static boolean read(RowSource source, int most, ArrayDeque<AnyValue[]> rows) {
    for (long bytes = 0; rows.size() < most && bytes < BYTES_TO_WIN; ) {
      AnyValue[] row = source.next();
      if (row == null) {
        return true;
      }
      rows.add(row);
      for (AnyValue value : row) {
        bytes += value.estimatedHeapUsage();
      }
    }
    return false;
  }

  void requirePartsIfNeeded() {
    if (call.options().needsDge() && division().parts().isEmpty()) {
      throw new DgeException(
          "dge can take nothing of this query, which `"
              + (call.options().differentNodes() ? "differentNodes" : "runs: 'dge'")
              + "` needs. "
              + division().reason());
    }
  }

  /** A doubt is still Cypher's to settle, but it must not change which nodes differ. */
  private Lead insist() {
    requirePartsIfNeeded();
    Lead lead = tryDge(division(), Turn::endless, 1);
    if (lead == null && call.options().differentNodes()) {
      lead = tryDge(call.divide(true), Turn::endless, 1);
    }
    lead = lead != null || call.options().differentNodes() ? lead : leadByCypher(false);
    if (lead == null) {
      throw new DgeException(doubt);
    }
    return lead;
  }

  /** Null if Cypher wins a turn, or if dge gives the query up. */
  private @Nullable Lead leadByDge(boolean isChallenged) {
    long known = standing.dgeNanos;
    if (isChallenged
        && known != Standing.UNKNOWN
        && standing.isTimeToChallenge(CALLS_BEFORE_DOUBTING_DGE)
        && challengeByCypher(2 * known / 3)
        && complete != null) {
      return null;
    }
    long first =
        isChallenged
            ? firstTurn(known == Standing.UNKNOWN ? headStart() : 3 * known)
            : Long.MAX_VALUE;
    LongUnaryOperator referee = used -> challengeByCypher(share(used)) ? 0 : 2 * used;
    return tryDge(division(), () -> new Turn(first, referee), 1);
  }

  /**
   * As {@link #leadByCypher}. If Cypher runs short of memory before its first row, dge gets the
   * query, even if it has given up a turn for want of the memory that Cypher held.
   */
  private @Nullable Lead startByCypher() {
    try {
      return leadByCypher(true);
    } catch (MemoryLimitExceededException shortage) {
      Lead lead = division().parts().isEmpty() ? null : tryDge(division(), Turn::endless, 1);
      if (lead == null) {
        throw shortage;
      }
      standing.lose(false);
      return lead;
    }
  }

  /** Null if dge wins a turn. */
  private @Nullable Lead leadByCypher(boolean isChallenged) {
    long known = standing.cypherNanos;
    boolean isOpen = isChallenged && !dgeIsOut;
    if (isOpen
        && known > FIRST_TURN_NANOS
        && standing.isTimeToChallenge(1)
        && canChallenge(0)
        && challengeByDge(known / 3)) {
      return null;
    }
    CypherRows rows = call.runInCypher();
    long[] started = {System.nanoTime()};
    LongSupplier patience =
        () -> {
          long used = System.nanoTime() - started[0];
          if (!canChallenge(used)) {
            return dgeIsOut || division().parts().isEmpty()
                ? Long.MAX_VALUE
                : Math.max(1, nanosBeforeLoading() - used);
          }
          boolean lost = challengeByDge(Math.max(used / 4, share(used) / 2));
          started[0] = System.nanoTime() - used;
          return lost ? 0 : used;
        };
    ArrayDeque<AnyValue[]> first = new ArrayDeque<>();
    try {
      if (isOpen && !rows.awaitRow(firstTurn(2 * known), patience)) {
        rows.close();
        return null;
      }
      read(rows, 1, first);
      return new Lead(first, rows, null, System.nanoTime() - started[0]);
    } catch (RuntimeException | Error failure) {
      rows.close();
      throw failure;
    }
  }

  /** Cypher gets no turn while even its own estimate has it far from done. */
  private long headStart() {
    return (long) Math.min(LONGEST_HEAD_START_NANOS, NANOS_PER_ROW * call.verdict().work());
  }

  /** A test that forces shortcuts also has the other side step in at once, and gives it time. */
  private long firstTurn(long expected) {
    return call.options().tuning().forced() ? 1 : Math.max(FIRST_TURN_NANOS, expected);
  }

  private long share(long used) {
    return call.options().tuning().forced() && used % 2 == 0
        ? BRIEF_NANOS
        : Math.max(used / CHALLENGERS_PART, Math.min(BRIEF_NANOS, used));
  }

  private boolean canChallenge(long usedNanos) {
    return !dgeIsOut && !division().parts().isEmpty() && nanosBeforeLoading() <= usedNanos;
  }

  /**
   * How long Cypher must still have run, in this call and later ones, before dge loads its data.
   */
  private long nanosBeforeLoading() {
    if (recordsToLoad < 0) {
      Footprint footprint = call.footprint(division());
      recordsToLoad = QueryStore.recordsToLoad(call.caller(), footprint.needs(), footprint.keys());
      spent = Snapshots.spentWithout(call.caller(), footprint.needs(), footprint.keys());
    }
    long nanos = NANOS_PER_RECORD * (recordsToLoad - (spent == null ? 0 : spent.get()));
    boolean isWorthIt =
        call.verdict().work() > (double) ROWS_PER_RECORD * (double) recordsToLoad
            && standing.cypherNanos == Standing.UNKNOWN;
    boolean hasBeenWorthIt = standing.cypherNanos > nanos || standing.dgeNanos > nanos;
    return isWorthIt || hasBeenWorthIt || nanos < FIRST_TURN_NANOS ? 0 : nanos;
  }

  /** Returns whether Cypher came to its end, or to many rows. An error of its own is no answer. */
  private boolean challengeByCypher(long nanos) {
    ArrayDeque<AnyValue[]> rows = new ArrayDeque<>();
    try (CypherRows own = call.runInCypher()) {
      long started = System.nanoTime();
      Turn turn = new Turn(nanos, null);
      boolean ended = false;
      for (long bytes = 0; !ended && rows.size() < ROWS_TO_WIN && bytes < BYTES_TO_WIN; ) {
        if (turn.isDue() || !own.awaitRow(turn.nanosLeft(), () -> 0)) {
          return false;
        }
        ended = read(own, rows.size() + 1, rows);
        bytes += ended ? 0 : VirtualValues.list(rows.getLast()).estimatedHeapUsage();
      }
      complete = ended ? rows : null;
      challengeNanos = System.nanoTime() - started;
      lastOfDge = null;
      standing.lose(true);
      return true;
    } catch (RuntimeException failure) {
      // Cypher may run short of memory where dge does not. A call that must stop does so here.
      call.guard().check(0);
      return false;
    }
  }

  private boolean challengeByDge(long nanos) {
    Lead lead = tryDge(division(), () -> new Turn(nanos, null), ROWS_TO_WIN);
    if (lead != null) {
      requireNonNull(lead.run).close();
      complete = lead.rest == null ? lead.first : null;
      challengeNanos = lead.nanos;
      lastOfDge = lead;
      standing.lose(false);
    }
    return lead != null;
  }

  /** Reads some rows, with care if the first run meets a doubt. Null if it does not get them. */
  private @Nullable Lead tryDge(Division parts, Supplier<Turn> turns, int rows) {
    for (boolean careful : new boolean[] {false, true}) {
      Turn turn = turns.get();
      DividedRun run = new DividedRun(call, turn);
      boolean isKept = false;
      try {
        run.plan(parts, careful, report);
        if (spent != null) {
          spent.set(0);
        }
        recordsToLoad = 0;
        ArrayDeque<AnyValue[]> first = new ArrayDeque<>();
        boolean ended = read(run, rows, first);
        turn.keep();
        isKept = true;
        return new Lead(first, ended ? null : run, run, turn.used());
      } catch (Turn.Over over) {
        return null;
      } catch (Doubt met) {
        doubt = met.reason();
      } catch (StackOverflowError deep) {
        doubt = "The query is too deeply nested for dge.";
      } catch (DgeException refusal) {
        if (!refusal.isLackOfMemory() || call.options().needsDge()) {
          throw refusal;
        }
        doubt = refusal.problem();
        break;
      } finally {
        if (!isKept) {
          run.close();
        }
      }
    }
    dgeIsOut = true;
    standing.lose(true);
    return null;
  }
}
