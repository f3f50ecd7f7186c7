package org.dge.internal.query;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.expression.CypherFailure;
import org.dge.internal.expression.Evaluation;
import org.dge.internal.pattern.Head;
import org.dge.internal.pattern.Summary;
import org.dge.internal.pattern.text.QueryText;
import org.dge.internal.problem.Wanted;
import org.dge.internal.resolve.Options;
import org.dge.internal.run.Matching;
import org.dge.internal.run.Purpose;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.Needs;
import org.dge.internal.store.Snapshots;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** Finds the beginning of one query that dge can and should take, and holds its search. */
final class Heads implements AutoCloseable {
  private final Caller caller;
  private final String text;
  private final QueryOptions choices;
  private final Options options;
  private final Cypher.Verdict verdict;
  private final CallGuard guard;
  private final MemoryScope memory;
  private @Nullable Matching matching;
  private @Nullable MatchRows matches;
  private String reason = "";

  /** What calls have spent in Cypher for want of the snapshot, or null if none is missing. */
  private @Nullable AtomicLong spent;

  Heads(Caller caller, String text, QueryOptions choices, Cypher.Verdict verdict, CallGuard guard) {
    this.caller = caller;
    this.text = text;
    this.choices = choices;
    this.options = choices.options();
    this.verdict = verdict;
    this.guard = guard;
    this.memory = new MemoryScope(guard);
  }

  /** Of the head that is on offer. */
  Matching matching() {
    return requireNonNull(matching);
  }

  /** Why no head was taken. */
  String reason() {
    return reason;
  }

  /** Runs the head that is on offer, and gives the rows for Cypher. */
  Iterator<AnyValue[]> rows(@Nullable Summariser summariser) {
    if (spent != null) {
      spent.set(0);
      spent = null;
    }
    if (summariser != null) {
      return summariser.run(matching(), matching().plan(summariser, false)).iterator();
    }
    matches = new MatchRows(matching());
    return matches;
  }

  /** Counts time that Cypher took towards the snapshot that is missing. */
  void noteTimeInCypher(long nanos) {
    if (spent != null) {
      spent.addAndGet(Division.records(nanos));
    }
  }

  /** How many more nanoseconds Cypher may take for a first row. */
  long patience(long nanosSoFar) {
    Long records = offer(true, (head, summariser) -> recordsToRead(summariser));
    close();
    return records == null ? Long.MAX_VALUE : Division.patience(records, spent, nanosSoFar);
  }

  /** Tries each head, the most helpful first. Returns null if Cypher is to get all of the query. */
  <T> @Nullable T offer(boolean skipsEstimate, BiFunction<Head, @Nullable Summariser, T> work) {
    QueryText.Reading reading =
        skipsEstimate || !Division.isSmall(verdict, text)
            ? QueryText.read(text, options.params(), choices.differentNodes())
            : new QueryText.Reading(List.of(), Division.FEW);
    reason = reading.reason();
    DgeException failure = null;
    for (Head head : reading.heads()) {
      for (Tuning tuning :
          List.of(options.tuning(), options.tuning().without(Evaluation.EARLY_CYPHER))) {
        try {
          Summary summary = head.summary();
          Summariser summariser =
              summary == null ? null : new Summariser(head.pattern(), summary, tuning);
          matching =
              new Matching(
                  caller,
                  text.hashCode(),
                  summariser == null ? head.pattern() : summariser.core(),
                  List.of(),
                  options,
                  tuning,
                  guard,
                  new Meter(memory));
          String against = choices.needsDge() ? null : objection(head, summariser, skipsEstimate);
          if (against != null) {
            reason = against;
            close();
          }
          return against == null ? work.apply(head, summariser) : null;
        } catch (CypherFailure onACandidate) {
          giveUp();
        } catch (DgeException doubt) {
          giveUp();
          failure = doubt;
          reason = String.valueOf(doubt.getMessage());
          if (doubt.isLackOfMemory() && choices.needsDge()) {
            throw doubt;
          }
          break;
        }
      }
    }
    if (choices.needsDge()) {
      throw failure != null
          ? failure
          : new DgeException(
              "dge can take nothing of this query, which `"
                  + (choices.differentNodes() ? "differentNodes" : "runs: 'dge'")
                  + "` needs. "
                  + reason);
    }
    return null;
  }

  /** Why Cypher should get all of the query, or null. */
  private @Nullable String objection(
      Head head, @Nullable Summariser summariser, boolean skipsEstimate) {
    String against = Division.against(head);
    if (against != null || skipsEstimate) {
      return against;
    }
    if (Division.isSmall(verdict, head)) {
      return Division.FEW;
    }
    return Division.paysFor(recordsToRead(summariser), head, verdict, spent)
        ? null
        : "There is no snapshot yet, and Cypher expects to be done before one is built.";
  }

  /** It also finds what has been {@link #spent} for want of them. */
  private long recordsToRead(@Nullable Summariser summariser) {
    Matching planned = requireNonNull(matching);
    Map<Boolean, List<String>> properties = planned.properties();
    Needs needs = planned.needs(purpose(summariser));
    long relationships = Snapshots.relationshipsToRead(caller, needs, properties);
    spent = relationships == 0 ? null : Snapshots.spentWithout(caller, needs, properties);
    return relationships * (1 + properties.values().stream().mapToLong(List::size).sum());
  }

  static Purpose purpose(@Nullable Summariser summariser) {
    return summariser == null ? () -> Wanted.Use.ROWS : summariser;
  }

  /** A timeout or a termination ends the call here. */
  private void giveUp() {
    close();
    memory.settle(0);
    guard.check(0);
  }

  @Override
  public void close() {
    Matching own = matching;
    MatchRows open = matches;
    matching = null;
    matches = null;
    try (own) {
      if (open != null) {
        open.close();
      }
    }
  }
}
