package org.dge.internal.query;

import java.util.List;
import org.dge.internal.control.Tuning;
import org.dge.internal.pattern.Fields;
import org.dge.internal.resolve.Options;
import org.neo4j.values.virtual.MapValue;

/** The checked options of {@code dge.query}. {@code insists} stands for {@code runs: 'dge'}. */
public record QueryOptions(
    MapValue parameters,
    long timeoutMillis,
    long concurrency,
    boolean matchOnly,
    Tuning tuning,
    boolean differentNodes,
    boolean insists,
    boolean strict) {
  public static final List<String> KEYS =
      List.of(
          "timeout", "concurrency", "matchOnly", "optimize", "differentNodes", "runs", "strict");

  public static QueryOptions read(Fields fields, MapValue parameters) {
    return new QueryOptions(
        parameters,
        Options.timeoutMillis(fields),
        Options.concurrency(fields),
        fields.flag("matchOnly", false),
        fields.flag("optimize", true) ? Tuning.current() : Tuning.PLAIN,
        fields.flag("differentNodes", false),
        Options.choice(fields, "runs", List.of("auto", "dge"), new Boolean[] {false, true}),
        Options.strict(fields));
  }

  /** Whether dge must take what it can, whatever that is expected to cost. */
  boolean needsDge() {
    return differentNodes || insists;
  }
}
