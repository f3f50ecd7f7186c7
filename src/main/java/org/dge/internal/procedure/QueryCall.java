package org.dge.internal.procedure;

import java.util.List;
import java.util.Map;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.dge.internal.control.DgeException;
import org.dge.internal.pattern.Fields;
import org.dge.internal.query.QueryOptions;
import org.dge.internal.query.QueryRun;
import org.dge.internal.resolve.Options;
import org.dge.internal.run.Matching;
import org.dge.internal.store.Caller;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/** The arguments and the rows of {@code dge.query}, and its form of {@code dge.explain}. */
public final class QueryCall {
  private QueryCall() {}

  public static Stream<Results.QueryResult> run(
      Caller caller,
      @Nullable AnyValue query,
      @Nullable MapValue parameters,
      @Nullable Map<String, Object> config) {

    QueryRun run =
        new QueryRun(
            caller,
            text(query),
            QueryOptions.read(
                Options.fields(config, QueryOptions.KEYS),
                parameters == null ? MapValue.EMPTY : parameters));
    try {
      run.start();
    } catch (RuntimeException | Error failure) {
      run.close();
      throw failure;
    }
    RowMap.Keys keys = new RowMap.Keys(run.columns());
    return StreamSupport.stream(
            new Spliterators.AbstractSpliterator<Results.QueryResult>(
                Long.MAX_VALUE, Spliterator.NONNULL | Spliterator.ORDERED) {
              @Override
              public boolean tryAdvance(Consumer<? super Results.QueryResult> action) {
                AnyValue[] row = run.next();
                if (row == null) {
                  run.close();
                  return false;
                }
                action.accept(new Results.QueryResult(new RowMap(keys, row)));
                return true;
              }
            },
            false)
        .onClose(run::close);
  }

  static Results.ExplainResult explain(
      Caller caller, @Nullable AnyValue query, @Nullable Map<String, Object> config) {
    Fields fields =
        Options.fields(
            config,
            Stream.concat(QueryOptions.KEYS.stream(), Stream.of("call", "params")).toList());
    try (QueryRun run =
        new QueryRun(caller, text(query), QueryOptions.read(fields, fields.map("params")))) {
      QueryRun.Explanation explanation = run.explain();
      Matching matching = explanation.matching();
      Results.ExplainResult own =
          matching == null
              ? new Results.ExplainResult("", List.of(), List.of())
              : Profiler.explain(matching, explanation.parts());
      return new Results.ExplainResult(
          Stream.of(explanation.before().stream(), own.plan().lines(), explanation.after().stream())
              .flatMap(lines -> lines)
              .collect(Collectors.joining("\n")),
          own.conditions(),
          own.warnings());
    }
  }

  private static String text(@Nullable AnyValue query) {
    if (!(query instanceof TextValue text)) {
      throw new DgeException(
          "`query` must be text, but is "
              + Fields.describe(query == null ? Values.NO_VALUE : query)
              + ".");
    }
    return text.stringValue();
  }
}
