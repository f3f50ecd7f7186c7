package org.dge.internal.query;

import java.util.List;
import org.dge.internal.engine.sets.filter.Filter;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.internal.pattern.Fields;
import org.dge.internal.problem.Wanted;
import org.dge.internal.resolve.Options;
import org.neo4j.values.virtual.MapValue;

/** The checked options of {@code dge.query}. {@code insists} stands for {@code runs: 'dge'}. */
public record QueryOptions(Options options, boolean differentNodes, boolean insists) {
  public static final List<String> KEYS =
      List.of("timeout", "concurrency", "matchOnly", "optimize", "differentNodes", "runs");

  public static QueryOptions read(Fields fields, MapValue parameters) {
    Options options =
        new Options(
            Wanted.NO_LIMIT,
            Options.timeoutMillis(fields),
            parameters,
            MapValue.EMPTY,
            Options.Distinct.NONE,
            false,
            true,
            null,
            Options.concurrency(fields),
            null,
            Filter.FGQL,
            Strategy.ADAPTIVE,
            false,
            fields.flag("matchOnly", false),
            fields.flag("optimize", true),
            null);
    return new QueryOptions(
        options,
        fields.flag("differentNodes", false),
        Options.choice(fields, "runs", List.of("auto", "dge"), new Boolean[] {false, true}));
  }

  /** Whether giving Cypher all of the query is no way out. */
  boolean needsDge() {
    return differentNodes || insists;
  }
}
