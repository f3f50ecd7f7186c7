package org.dge.internal.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dge.internal.control.DgeException;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.pattern.Head;
import org.dge.internal.pattern.Summary;
import org.dge.internal.pattern.text.QueryText;
import org.dge.internal.resolve.Options;
import org.dge.internal.run.Matching;
import org.dge.internal.run.Part;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.InnerQuery;
import org.dge.internal.store.RowFeed;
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
  private final Heads heads;
  private final Cypher cypher;
  private final Cypher.Verdict verdict;
  private final ArrayDeque<AnyValue[]> batch = new ArrayDeque<>();
  private @Nullable InnerQuery rest;
  private int[] places = {};
  private int batchSize = 1;
  private boolean ended;
  private boolean isOnTrial;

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
    this.heads = new Heads(caller, text, choices, verdict, guard);
  }

  public List<String> columns() {
    return verdict.columns();
  }

  public void start() {
    start(choices.needsDge());
  }

  private void start(boolean skipsEstimate) {
    Boolean taken =
        heads.offer(
            skipsEstimate,
            (head, summariser) -> {
              handOver(head, heads.rows(summariser));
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
        heads.offer(
            choices.needsDge(),
            (head, summariser) -> {
              List<String> after =
                  new ArrayList<>(summariser == null ? List.of() : summariser.describe());
              after.add("Cypher finishes: " + head.rest().strip());
              Matching own = heads.matching();
              return new Explanation(
                  List.of("dge takes: " + head.taken()),
                  own,
                  own.plan(Heads.purpose(summariser), true),
                  after);
            });
    return taken == null
        ? new Explanation(
            List.of("Cypher gets all of the query. " + heads.reason()), null, List.of(), List.of())
        : taken;
  }

  /** The next row's values, in the order of {@link #columns}, or null at the end. */
  public AnyValue @Nullable [] next() {
    if (isOnTrial) {
      caller.asUser(this::tryCypher);
    }
    if (batch.isEmpty() && !ended) {
      long started = System.nanoTime();
      ended = caller.asUser(() -> asCypher(() -> requireNonNull(rest).read(batchSize, batch::add)));
      batchSize = Math.min(LARGEST_BATCH, 4 * batchSize);
      heads.noteTimeInCypher(System.nanoTime() - started);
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
        heads.close();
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
    LongSupplier patience = () -> heads.patience(System.nanoTime() - started);
    InnerQuery trial = requireNonNull(rest);
    boolean keeps =
        asCypher(() -> trial.readFirst(Division.FIRST_PATIENCE_NANOS, patience, batch::add));
    heads.noteTimeInCypher(System.nanoTime() - started);
    if (!keeps) {
      rest = null;
      batch.clear();
      trial.close();
      start(true);
    }
    return keeps;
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
