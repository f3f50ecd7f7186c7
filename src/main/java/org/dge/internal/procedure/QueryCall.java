package org.dge.internal.procedure;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.dge.internal.control.DgeException;
import org.dge.internal.pattern.Fields;
import org.dge.internal.query.QueryOptions;
import org.dge.internal.query.QueryRun;
import org.dge.internal.resolve.Options;
import org.dge.internal.store.Caller;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/** The arguments and the rows of {@code dge.query}, and its forms of explain and profile. */
public final class QueryCall {
  private static final double NANOS_PER_MILLI = 1e6;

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
    RowMap.Keys keys = new RowMap.Keys(run.columns());
    return StreamSupport.stream(
            new Spliterators.AbstractSpliterator<Results.QueryResult>(
                Long.MAX_VALUE, Spliterator.NONNULL | Spliterator.ORDERED) {
              @Override
              public boolean tryAdvance(Consumer<? super Results.QueryResult> action) {
                AnyValue[] row = next(run);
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
    try (QueryRun run = withParameters(caller, query, config)) {
      return new Results.ExplainResult(String.join("\n", run.explain()), List.of(), run.warnings());
    }
  }

  /** The columns that tell of a pattern's search are empty. */
  static Results.ProfileResult profile(
      Caller caller, @Nullable AnyValue query, @Nullable Map<String, Object> config) {
    try (QueryRun run = withParameters(caller, query, config)) {
      QueryRun.Account account = run.profile();
      QueryRun.Loading loading = account.loading();
      double loadingMillis = loading == null ? 0 : loading.otherNanos() / NANOS_PER_MILLI;
      return new Results.ProfileResult(
          account.rows(),
          Map.of(),
          List.of(),
          0,
          0,
          0,
          loading == null ? "none" : loading.origin().name().toLowerCase(Locale.ROOT),
          loading == null ? 0 : loading.snapshotNanos() / NANOS_PER_MILLI,
          loadingMillis,
          account.nanos() / NANOS_PER_MILLI,
          null,
          List.of(),
          loadingMillis,
          0,
          String.join("\n", account.plan()),
          run.warnings());
    }
  }

  private static QueryRun withParameters(
      Caller caller, @Nullable AnyValue query, @Nullable Map<String, Object> config) {
    Fields fields =
        Options.fields(
            config,
            Stream.concat(QueryOptions.KEYS.stream(), Stream.of("call", "params")).toList());
    return new QueryRun(caller, text(query), QueryOptions.read(fields, fields.map("params")));
  }

  /** A call that fails lets go of its threads and its memory at once. */
  private static AnyValue @Nullable [] next(QueryRun run) {
    try {
      return run.next();
    } catch (RuntimeException | Error failure) {
      run.close();
      throw failure;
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
