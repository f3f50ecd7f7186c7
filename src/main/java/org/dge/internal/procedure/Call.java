package org.dge.internal.procedure;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.expression.CypherFailure;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.plan.Groups;
import org.dge.internal.plan.Options;
import org.dge.internal.plan.Plan;
import org.dge.internal.problem.Counts;
import org.dge.internal.procedure.Results.CountByResult;
import org.dge.internal.procedure.Results.CountResult;
import org.dge.internal.procedure.Results.MatchResult;
import org.dge.internal.procedure.Results.ProfileResult;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/** One call of a procedure that takes a pattern, and what it holds. */
public final class Call implements AutoCloseable {
  private final Caller caller;
  private final Options options;
  private final CallGuard guard;
  private final Meter meter;
  private @Nullable Plan plan;
  private @Nullable Rows rows;
  private boolean closed;

  private Call(Caller caller, @Nullable Map<String, Object> config) {
    this.caller = caller;
    this.options = Options.read(config);
    this.guard = new CallGuard(caller, options.timeoutMillis());
    this.meter = new Meter(guard);
  }

  public static Stream<MatchResult> match(
      Caller caller, AnyValue pattern, @Nullable Map<String, Object> config) {
    return new Call(caller, config)
        .stream(
            call -> {
              Rows rows =
                  call.withPlan(
                      pattern,
                      List.of(),
                      plan ->
                          new Rows(caller, plan, call.options.limit(), call.meter, call::close));
              call.rows = rows;
              return StreamSupport.stream(rows, false);
            });
  }

  public static CountResult count(
      Caller caller, AnyValue pattern, @Nullable Map<String, Object> config) {
    try (Call call = new Call(caller, config)) {
      long count = call.withPlan(pattern, List.of(), Plan::count);
      if (count == Counts.OVERFLOW) {
        throw overflow();
      }
      return new CountResult(count);
    }
  }

  public static Stream<CountByResult> countBy(
      Caller caller,
      AnyValue pattern,
      @Nullable AnyValue variables,
      @Nullable Map<String, Object> config) {
    List<String> keys = variables(variables == null ? Values.NO_VALUE : variables);
    return new Call(caller, config)
        .stream(call -> call.withPlan(pattern, keys, plan -> call.groups(plan, keys)));
  }

  public static ProfileResult profile(
      Caller caller, AnyValue pattern, @Nullable Map<String, Object> config) {
    try (Call call = new Call(caller, config)) {
      return call.withPlan(
          pattern,
          List.of(),
          plan ->
              Profiler.run(
                  plan,
                  new Notes(
                      plan,
                      Patterns.isExample(pattern),
                      call.options,
                      caller.names(),
                      call.meter)));
    }
  }

  static DgeException overflow() {
    return new DgeException(
        "The count overflows: it is past 2^63-1, the largest integer in Cypher. Set `limit` or"
            + " `distinct`, or narrow the pattern.");
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    Plan made = plan;
    try (guard;
        made) {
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

  /** If Cypher fails on a candidate, it starts again and asks Cypher only about whole matches. */
  private <T> T withPlan(AnyValue argument, List<String> grouped, Function<Plan, T> work) {
    Pattern pattern = Patterns.read(argument, options, caller);
    Plan first = new Plan(caller, pattern, grouped, options, guard, true, meter);
    plan = first;
    try {
      return work.apply(first);
    } catch (CypherFailure failure) {
      first.close();
      guard.releaseThreads();
      plan = new Plan(caller, pattern, grouped, options, guard, false, meter);
      return work.apply(plan);
    }
  }

  private Stream<CountByResult> groups(Plan counted, List<String> variables) {
    Groups groups = counted.countBy();
    if (groups.overflow()) {
      throw overflow();
    }
    guard.releaseThreads();
    RowMap.Keys keys = new RowMap.Keys(variables);
    boolean withMapping = caller.columns().contains("mapping");
    return groups.stream()
        .map(
            group -> {
              meter.tick(256);
              AnyValue[] nodes =
                  group
                      .nodes()
                      .intStream()
                      .mapToObj(node -> VirtualValues.node(counted.graph().id(node)))
                      .toArray(AnyValue[]::new);
              MapValue mapping =
                  withMapping
                      ? new RowMap(
                          keys,
                          Arrays.stream(nodes)
                              .map(node -> RowMaker.elementIdsOf(node, caller.elementIds()))
                              .toArray(AnyValue[]::new))
                      : MapValue.EMPTY;
              return new CountByResult(mapping, new RowMap(keys, nodes), group.count());
            });
  }

  private static List<String> variables(AnyValue given) {
    Set<String> names = new LinkedHashSet<>();
    for (AnyValue item :
        given instanceof SequenceValue list && !list.isEmpty() ? list : List.of(given)) {
      if (!(item instanceof TextValue || item instanceof IntegralValue)) {
        throw new DgeException(
            "`variables` must be a node variable's name or a list of at least one, such as 'a' or"
                + " ['a', 'b'], but has "
                + Fields.describe(item)
                + ".");
      }
      // A map pattern's ids may be integers.
      names.add(
          item instanceof TextValue text
              ? text.stringValue()
              : Long.toString(((IntegralValue) item).longValue()));
    }
    return List.copyOf(names);
  }
}
