package org.dge.internal.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dge.internal.control.DgeException;
import org.dge.internal.pattern.text.MatchOnly;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.resolve.UnknownNames;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.InnerQuery;
import org.dge.internal.store.Preamble;
import org.dge.internal.store.load.Snapshots;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/**
 * One call of {@code dge.query}: its rows, or the account of them that explain and profile give.
 */
public final class QueryRun implements AutoCloseable {
  private final Call call;
  private @Nullable Race race;
  private Race.@Nullable Lead lead;
  private long nanos;
  private boolean ended;

  /** How a run came by its graph, and the nanoseconds that this and its other loading took. */
  public record Loading(Snapshots.Origin origin, long snapshotNanos, long otherNanos) {}

  /** What a whole run did. {@code loading} is null if Cypher ran all of it. */
  public record Account(long rows, List<String> plan, @Nullable Loading loading, long nanos) {}

  public QueryRun(Caller caller, String text, QueryOptions options) {
    CallGuard guard = new CallGuard(caller, options.timeoutMillis());
    Cypher cypher = new Cypher(caller, guard);
    try {
      if (options.matchOnly()) {
        Preamble preamble = cypher.preamble(text);
        MatchOnly.checkQuery(text.substring(preamble.length()), preamble.version());
      }
      Cypher.Verdict verdict = asCypher(() -> cypher.judge(text, options.parameters()));
      if (!verdict.onlyReads()) {
        throw new DgeException(
            "dge.query only reads, and this query writes. Return what the write needs, and put the"
                + " write after the call: CALL dge.query(...) YIELD value SET ...");
      }
      if (options.matchOnly() && verdict.reachesOut()) {
        throw new DgeException(
            "`matchOnly` refuses a query that calls a procedure or loads a file.");
      }
      this.call = new Call(caller, text, options, guard, cypher, verdict);
      UnknownNames.refuse(options.strict() ? warnings() : List.of());
    } catch (RuntimeException | Error failure) {
      guard.close();
      throw failure;
    }
  }

  public List<String> columns() {
    return call.verdict().columns();
  }

  public List<String> warnings() {
    return QueryNames.warnings(call);
  }

  /** The next row's values, in the order of {@link #columns}, or null at the end. */
  public AnyValue @Nullable [] next() {
    Race.Lead leader = lead;
    RowSource rest = leader == null || !leader.first().isEmpty() ? null : leader.rest();
    if (rest != null && rest.isReady()) {
      return rest.next();
    }
    return ended
        ? null
        : call.caller().asUser(() -> asCypher(() -> next(DividedRun.Report.NOTHING)));
  }

  /** Who would run what, if the query were called now. */
  public List<String> explain() {
    Race own = new Race(call, DividedRun.Report.PLAN);
    Division division = own.division();
    if (division.parts().isEmpty()) {
      own.requirePartsIfNeeded();
      return List.of("Cypher gets all of the query. " + division.reason());
    }
    List<String> lines = new ArrayList<>();
    String why = call.options().needsDge() ? null : own.whyCypherStarts();
    if (why != null) {
      lines.add("Cypher starts, since " + why + ". If it is slow, dge takes turns with it.");
      division.own().forEach(part -> lines.add("dge would take: " + part.text()));
    } else {
      try (DividedRun run = new DividedRun(call, Turn.endless())) {
        run.plan(division, false, DividedRun.Report.PLAN);
        lines.addAll(run.describe());
      } catch (Doubt doubt) {
        return List.of("Cypher gets all of the query. " + doubt.reason());
      }
    }
    Stream.of(division.reason()).filter(reason -> !reason.isEmpty()).forEach(lines::add);
    return lines;
  }

  /** Runs the query to its end. dge starts if it can take anything, and so loads what it needs. */
  public Account profile() {
    long rows = 0;
    while (asCypher(() -> next(DividedRun.Report.PROFILE)) != null) {
      rows++;
    }
    Race own = requireNonNull(race);
    DividedRun run = requireNonNull(lead).run();
    String reason = own.division().reason();
    List<String> plan = new ArrayList<>(run == null ? List.of() : run.describe());
    if (run == null) {
      plan.add(
          "Cypher ran all of the query. "
              + (own.division().parts().isEmpty()
                  ? reason
                  : own.doubt().isEmpty() ? "It was quicker." : own.doubt()));
    } else if (!reason.isEmpty()) {
      plan.add(reason);
    }
    return new Account(rows, plan, run == null ? null : run.loading(), nanos);
  }

  @Override
  public void close() {
    ended = true;
    Race.Lead own = lead;
    lead = null;
    try {
      RowSource source = own == null ? null : own.rest() == null ? own.run() : own.rest();
      if (source != null) {
        source.close();
      }
    } finally {
      call.guard().close();
    }
  }

  private AnyValue @Nullable [] next(DividedRun.Report report) {
    Race own = race == null ? new Race(call, report) : race;
    race = own;
    Race.Lead leader = lead;
    if (leader == null) {
      leader = own.start();
      lead = leader;
      nanos = leader.nanos();
    }
    AnyValue[] row = leader.first().poll();
    RowSource rest = leader.rest();
    if (row == null && rest != null) {
      long started = System.nanoTime();
      row = rest.next();
      nanos += System.nanoTime() - started;
    }
    if (row == null) {
      ended = true;
      own.finish(leader.run(), nanos);
    }
    return row;
  }

  /** An error in the query keeps Cypher's own message. */
  private static <T extends @Nullable Object> T asCypher(Supplier<T> work) {
    try {
      return work.get();
    } catch (InnerQuery.Fault fault) {
      throw new DgeException(String.valueOf(fault.getMessage()), fault.getCause());
    } catch (Doubt doubt) {
      throw new DgeException(doubt.reason());
    }
  }
}
