package org.dge.internal.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.expression.CypherFailure;
import org.dge.internal.expression.Evaluation;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.pattern.Head;
import org.dge.internal.pattern.Summary;
import org.dge.internal.pattern.text.QueryText;
import org.dge.internal.problem.Wanted;
import org.dge.internal.resolve.Options;
import org.dge.internal.run.Matching;
import org.dge.internal.run.Part;
import org.dge.internal.run.Purpose;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.InnerQuery;
import org.dge.internal.store.Needs;
import org.dge.internal.store.RowFeed;
import org.dge.internal.store.Snapshots;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/**
 * One call of {@code dge.query}: dge runs the head that it can speed up, and the server's Cypher
 * the rest.
 */
public final class QueryRun implements AutoCloseable {
  private static final String FEED = "dge feed";
  private static final int LARGEST_BATCH = 256;

  private final Caller caller;
  private final String text;
  private final QueryOptions choices;
  private final Options options;
  private final CallGuard guard;
  private final MemoryScope memory;
  private final Cypher cypher;
  private final Cypher.Verdict verdict;
  private final ArrayDeque<AnyValue[]> batch = new ArrayDeque<>();
  private @Nullable Matching matching;
  private @Nullable MatchRows matches;
  private @Nullable InnerQuery rest;
  private int[] places = {};
  private int batchSize = 1;
  private boolean ended;
  private boolean isOnTrial;

  /** Why Cypher gets all of the query, and where its time counts towards a snapshot. */
  private String reason = "";

  private @Nullable AtomicLong spent;

  /**
   * What {@code dge.explain} shows: the lines before and after the plan of the parts, if there are
   * any.
   */
  public record Explanation(
      List<String> before, @Nullable Matching matching, List<Part> parts, List<String> after) {}

  public QueryRun(Caller caller, String text, QueryOptions choices) {
    this.caller = caller;
    this.text = text;
    this.choices = choices;
    this.options = choices.options();
    if (options.matchOnly()) {
      QueryText.checkMatchOnly(text);
    }
    this.guard = new CallGuard(caller, options.timeoutMillis());
    this.memory = new MemoryScope(guard);
    this.cypher = new Cypher(caller, guard);
    try {
      this.verdict = asCypher(() -> cypher.judge(text, options.params()));
      if (!verdict.onlyReads()) {
        throw new DgeException(
            "dge.query only reads, and this query writes. Return what the write needs, and put the"
                + " write after the call: CALL dge.query(...) YIELD value SET ...");
      }
      if (options.matchOnly() && verdict.reachesOut()) {
        throw new DgeException(
            "`matchOnly` refuses a query that calls a procedure or loads a file.");
      }
    } catch (RuntimeException | Error failure) {
      guard.close();
      throw failure;
    }
  }

  public List<String> columns() {
    return verdict.columns();
  }

  public void start() {
    start(choices.needsDge());
  }

  private void start(boolean skipsEstimate) {
    Boolean taken =
        withHead(
            skipsEstimate,
            (head, summariser) -> {
              if (spent != null) {
                spent.set(0);
                spent = null;
              }
              Matching own = requireNonNull(matching);
              if (summariser == null) {
                matches = new MatchRows(own);
                handOver(head, matches);
              } else {
                handOver(head, summariser.run(own, own.plan(summariser, false)).iterator());
              }
              return true;
            });
    if (taken == null) {
      rest = asCypher(() -> cypher.run(text, options.params()));
      placeColumns();
    }
    isOnTrial = taken == null && !skipsEstimate;
  }

  public Explanation explain() {
    Explanation taken =
        withHead(
            choices.needsDge(),
            (head, summariser) -> {
              List<String> after =
                  new ArrayList<>(summariser == null ? List.of() : summariser.describe());
              after.add("Cypher finishes: " + head.rest().strip());
              Matching own = requireNonNull(matching);
              return new Explanation(
                  List.of("dge takes: " + head.taken()),
                  own,
                  own.plan(purpose(summariser), true),
                  after);
            });
    return taken == null
        ? new Explanation(
            List.of("Cypher gets all of the query. " + reason), null, List.of(), List.of())
        : taken;
  }

  /** The next row's values, in the order of {@link #columns}, or null at the end. */
  public AnyValue @Nullable [] next() {
    if (isOnTrial) {
      caller.asUser(this::tryCypher);
    }
    if (batch.isEmpty() && !ended) {
      long started = spent == null ? 0 : System.nanoTime();
      ended = caller.asUser(() -> asCypher(() -> requireNonNull(rest).read(batchSize, batch::add)));
      batchSize = Math.min(LARGEST_BATCH, 4 * batchSize);
      if (spent != null) {
        spent.addAndGet(Division.records(System.nanoTime() - started));
      }
    }
    AnyValue[] row = batch.poll();
    return row == null || row.length == places.length
        ? row
        : Arrays.stream(places).mapToObj(place -> row[place]).toArray(AnyValue[]::new);
  }

  @Override
  public void close() {
    InnerQuery query = rest;
    rest = null;
    ended = true;
    try (guard) {
      try (query) {
        endSearch();
      }
    }
  }

  /**
   * Takes the query back from Cypher if no first row comes for much longer than it expected.
   * Returns whether Cypher keeps it.
   */
  private boolean tryCypher() {
    isOnTrial = false;
    long started = System.nanoTime();
    LongSupplier patience =
        () -> {
          Long records = withHead(true, (head, summariser) -> recordsToRead(summariser));
          endSearch();
          return records == null
              ? Long.MAX_VALUE
              : Division.patience(records, spent, System.nanoTime() - started);
        };
    InnerQuery trial = requireNonNull(rest);
    boolean keeps =
        asCypher(() -> trial.readFirst(Division.FIRST_PATIENCE_NANOS, patience, batch::add));
    if (spent != null) {
      spent.addAndGet(Division.records(System.nanoTime() - started));
    }
    if (!keeps) {
      rest = null;
      batch.clear();
      trial.close();
      start(true);
    }
    return keeps;
  }

  /** Tries each head, the most helpful first. Returns null if Cypher is to get all of the query. */
  private <T> @Nullable T withHead(
      boolean skipsEstimate, BiFunction<Head, @Nullable Summariser, T> work) {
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
            endSearch();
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

  private static Purpose purpose(@Nullable Summariser summariser) {
    return summariser == null ? () -> Wanted.Use.ROWS : summariser;
  }

  /** A timeout or a termination ends the call here. */
  private void giveUp() {
    endSearch();
    memory.settle(0);
    guard.check(0);
  }

  private void endSearch() {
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

  private void handOver(Head head, Iterator<AnyValue[]> rows) {
    List<String> names = new ArrayList<>(head.handed());
    IntStream.range(0, head.summary() == null ? 0 : head.summary().aggregates().size())
        .mapToObj(Summary::variable)
        .forEach(names::add);
    String named =
        IntStream.range(0, names.size())
            .mapToObj(place -> "`dge row`[" + place + "] AS " + CypherText.name(names.get(place)))
            .collect(Collectors.joining(", "));
    if (head.summary() != null) {
      guard.releaseThreads();
    }
    // Within a map, nothing looks at the list before UNWIND does.
    MapValue feed = VirtualValues.map(new String[] {"rows"}, new AnyValue[] {new RowFeed(rows)});
    try {
      rest =
          cypher.run(
              "UNWIND $`"
                  + FEED
                  + "`.rows AS `dge row` WITH "
                  + (names.isEmpty() ? "`dge row`" : named)
                  + "\n"
                  + head.rest(),
              options.params().updatedWith(FEED, feed));
    } catch (InnerQuery.Fault fault) {
      throw new DgeException(
          "Cypher does not accept the rest of the query on its own: " + fault.getMessage());
    }
    placeColumns();
  }

  /**
   * A column with no name of its own may have another text by now, and a star may take in the feed.
   */
  private void placeColumns() {
    List<String> given = requireNonNull(rest).columns();
    places =
        IntStream.range(0, columns().size())
            .map(
                place ->
                    given.size() == columns().size() ? place : given.indexOf(columns().get(place)))
            .toArray();
  }

  /** An error in the query keeps Cypher's own message. */
  private static <T> T asCypher(Supplier<T> work) {
    try {
      return work.get();
    } catch (InnerQuery.Fault fault) {
      throw new DgeException(String.valueOf(fault.getMessage()), fault.getCause());
    }
  }
}
