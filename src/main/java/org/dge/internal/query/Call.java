package org.dge.internal.query;

import java.util.List;
import java.util.stream.StreamSupport;
import org.dge.internal.control.Tuning;
import org.dge.internal.query.plan.Footprint;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.InnerQuery;
import org.dge.internal.store.Preamble;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.virtual.ListValue;
import org.neo4j.values.virtual.MapValue;

/** One call of {@code dge.query}, whose text Cypher has accepted. */
record Call(
    Caller caller,
    String text,
    QueryOptions options,
    CallGuard guard,
    Cypher cypher,
    Cypher.Verdict verdict) {
  /** Reading and rewriting a text is kept for later calls, unless a test has switched rules. */
  Division divide(boolean onlyLeading) {
    Preamble preamble = cypher.preamble(text);
    List<Object> key =
        List.of(Division.class, text, preamble, options.differentNodes(), onlyLeading);
    boolean isUsual = options.tuning().equals(Tuning.DEFAULT);
    Division known = isUsual ? caller.kept().get(key, Division.class) : null;
    if (known != null) {
      return known;
    }
    Division division =
        Divider.divide(
            new Divider.Request(
                text,
                preamble,
                verdict.columns(),
                options.tuning(),
                options.differentNodes(),
                onlyLeading,
                this::columnsOf));
    if (isUsual) {
      caller.kept().put(key, division);
    }
    return division;
  }

  Footprint footprint(Division division) {
    boolean outsiders = holdsEntity(options.parameters());
    return division
        .own()
        .map(
            part ->
                Footprint.of(part.branch(), outsiders || !part.inputs().isEmpty(), caller.names()))
        .reduce(Footprint::and)
        .orElseThrow();
  }

  CypherRows runInCypher() {
    return new CypherRows(cypher.run(text, options.parameters()), verdict.columns());
  }

  private @Nullable List<String> columnsOf(String query) {
    try {
      return cypher.judge(query, options.parameters()).columns();
    } catch (InnerQuery.Fault refusal) {
      return null;
    }
  }

  private static boolean holdsEntity(AnyValue value) {
    if (value instanceof MapValue map) {
      return StreamSupport.stream(map.keySet().spliterator(), false)
          .anyMatch(key -> holdsEntity(map.get(key)));
    }
    return value instanceof ListValue list
        ? StreamSupport.stream(list.spliterator(), false).anyMatch(Call::holdsEntity)
        : !(value instanceof Value);
  }
}
