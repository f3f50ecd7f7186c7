package org.dge.internal.procedure;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.expression.compile.CypherFailure;
import org.dge.internal.expression.compile.Evaluation;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.planner.Planning;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.procedure.Results.CountByResult;
import org.dge.internal.procedure.Results.CountResult;
import org.dge.internal.procedure.Results.MatchResult;
import org.dge.internal.procedure.Results.ProfileResult;
import org.dge.internal.procedure.Results.SubgraphResult;
import org.dge.internal.query.QueryOptions;
import org.dge.internal.resolve.Options;
import org.dge.internal.resolve.UnknownNames;
import org.dge.internal.run.CallDemand;
import org.dge.internal.run.Groups;
import org.dge.internal.run.Matching;
import org.dge.internal.run.Part;
import org.dge.internal.run.Total;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.subgraphs.Cover;
import org.dge.internal.subgraphs.Grouping;
import org.dge.internal.subgraphs.SubgraphSearch;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;

/** One call of a procedure that takes a pattern, and what it holds. */
public final class Call implements AutoCloseable {
  private static final List<String> CALLS = List.of("match", "count", "query");

  private final Caller caller;
  private final Options options;
  private final boolean strict;
  private final CallGuard guard;
  private final Meter meter;
  private @Nullable Matching matching;
  private @Nullable Rows rows;
  private boolean closed;

  private Call(Caller caller, @Nullable Map<String, Object> config) {
    this(caller, Options.fields(config, Options.KEYS), UnaryOperator.identity());
  }

  private Call(Caller caller, Fields fields, UnaryOperator<Options> adapt) {
    this.caller = caller;
    this.options = adapt.apply(Options.read(fields));
    this.strict = Options.strict(fields);
    this.guard = new CallGuard(caller, options.timeoutMillis());
    this.meter = new Meter(guard);
  }

  public static Stream<MatchResult> match(
      Caller caller, AnyValue pattern, @Nullable Map<String, Object> config) {
    return new Call(caller, config)
        .stream(
            call -> {
              Rows rows =
                  call.with(
                      pattern,
                      List.of(),
                      matching ->
                          new Rows(
                              caller,
                              matching,
                              call.plan(matching, () -> MatchDemand.Use.ROWS, false),
                              call::close));
              call.rows = rows;
              return StreamSupport.stream(rows, false);
            });
  }

  public static CountResult count(
      Caller caller, AnyValue pattern, @Nullable Map<String, Object> config) {
    try (Call call = new Call(caller, config)) {
      return call.with(
          pattern,
          List.of(),
          matching -> {
            Total total = new Total(call.options.limit());
            matching.fill(call.plan(matching, () -> MatchDemand.Use.TOTALS, false), part -> total);
            return new CountResult(Counts.checked(total.get()));
          });
    }
  }

  public static Stream<CountByResult> countBy(
      Caller caller,
      AnyValue pattern,
      @Nullable AnyValue variables,
      @Nullable Map<String, Object> config) {
    List<String> keys = GroupRows.variables(variables == null ? Values.NO_VALUE : variables);
    return new Call(caller, config)
        .stream(
            call ->
                call.with(
                    pattern,
                    keys,
                    matching -> {
                      Groups groups = new Groups(call.options.limit(), call.meter);
                      matching.fill(
                          call.plan(matching, () -> MatchDemand.Use.TOTALS, false),
                          part -> groups.at(part.variant().grouped()));
                      groups.stream().forEach(group -> Counts.checked(group.count()));
                      call.guard.releaseThreads();
                      return GroupRows.of(groups, matching.request(), caller);
                    }));
  }

  public static Stream<SubgraphResult> subgraphs(
      Caller caller, AnyValue argument, @Nullable Map<String, Object> config) {
    Fields fields = fields(config, Grouping.KEY);
    if (fields.has("shard")) {
      throw new DgeException(
          "dge.subgraphs takes no `shard`, since the parts would cut its groups. With `by` as a"
              + " list of variables, `bind` can divide the work among their nodes.");
    }
    long limit = Options.read(fields).limit();
    List<String> yielded = caller.columns();
    Cover.Columns columns =
        new Cover.Columns(
            yielded.contains("nodes"),
            yielded.contains("relationships"),
            yielded.contains("roles"));
    return new Call(caller, fields, Options::everyMatch)
        .stream(
            call -> {
              Pattern pattern = Patterns.read(argument, call.options, caller, call.guard);
              Grouping grouping = Grouping.read(fields, pattern);
              return call.with(
                  argument,
                  pattern,
                  grouping.variables(),
                  matching -> {
                    Cover cover =
                        SubgraphSearch.run(
                            matching,
                            purpose -> call.plan(matching, purpose, false),
                            grouping,
                            columns);
                    call.guard.releaseThreads();
                    return SubgraphRows.of(cover, columns, matching, limit);
                  });
            });
  }

  public static ProfileResult profile(
      Caller caller, AnyValue pattern, @Nullable Map<String, Object> config) {
    if (config != null && "query".equals(config.get("call"))) {
      return QueryCall.profile(caller, pattern, config);
    }
    try (Call call = new Call(caller, config)) {
      return call.with(
          pattern,
          List.of(),
          matching ->
              Profiler.run(
                  matching,
                  () -> call.plan(matching, () -> MatchDemand.Use.VISITS, false),
                  Patterns.isExample(pattern)));
    }
  }

  public static Results.ExplainResult explain(
      Caller caller, AnyValue pattern, @Nullable Map<String, Object> config) {
    String kind =
        Options.choice(
            Options.fields(
                config,
                Stream.of(Options.KEYS, QueryOptions.KEYS, List.of("call"))
                    .flatMap(List::stream)
                    .distinct()
                    .toList()),
            "call",
            CALLS,
            CALLS.toArray(new String[0]));
    if (kind.equals("query")) {
      return QueryCall.explain(caller, pattern, config);
    }
    try (Call call = new Call(caller, fields(config, "call"), UnaryOperator.identity())) {
      return call.with(
          pattern,
          List.of(),
          matching ->
              Profiler.explain(
                  matching,
                  call.plan(
                      matching,
                      () -> kind.equals("count") ? MatchDemand.Use.TOTALS : MatchDemand.Use.ROWS,
                      true)));
    }
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    Matching begun = matching;
    try (guard;
        begun) {
      if (rows != null) {
        rows.close();
      }
    }
  }

  /** The call ends with the stream. */
  private <T> Stream<T> stream(Function<Call, Stream<T>> open) {
    try {
      return open.apply(this).onClose(this::close);
    } catch (RuntimeException | Error failure) {
      close();
      throw failure;
    }
  }

  /** The options of {@code dge.match}, and one more. */
  private static Fields fields(@Nullable Map<String, Object> config, String more) {
    return Options.fields(config, Stream.concat(Options.KEYS.stream(), Stream.of(more)).toList());
  }

  private List<Part> plan(Matching of, CallDemand purpose, boolean onlyToExplain) {
    List<Part> parts = of.plan(purpose, onlyToExplain);
    if (strict) {
      UnknownNames.refuse(Warnings.faults(of, parts));
    }
    return parts;
  }

  private <T> T with(AnyValue argument, List<String> grouped, Function<Matching, T> work) {
    return with(argument, Patterns.read(argument, options, caller, guard), grouped, work);
  }

  /** If Cypher fails on a candidate, it starts again and asks Cypher only about whole matches. */
  private <T> T with(
      AnyValue argument, Pattern pattern, List<String> grouped, Function<Matching, T> work) {
    // What the surroundings of some elements lack, the graph may well have.
    Tuning tuning = strict ? options.tuning().without(Planning.PROBES) : options.tuning();
    // Of a long text, or of a map, a hash is enough: a plan is sound for every equal outline.
    Object source = argument == null ? 0 : argument.hashCode();
    Matching first = new Matching(caller, source, pattern, grouped, options, tuning, guard, meter);
    matching = first;
    try {
      return work.apply(first);
    } catch (CypherFailure failure) {
      first.close();
      matching =
          new Matching(
              caller,
              source,
              pattern,
              grouped,
              options,
              tuning.without(Evaluation.EARLY_CYPHER),
              guard,
              meter);
      return work.apply(matching);
    }
  }
}
