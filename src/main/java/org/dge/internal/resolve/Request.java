package org.dge.internal.resolve;

import java.util.List;
import java.util.function.Function;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.expression.compile.Sources;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Constraint;
import org.dge.internal.store.kernel.Labels;

/**
 * What all variants of one call's pattern share.
 *
 * @param grouped the variables that {@code dge.countBy} groups by
 * @param more the constraints that the call's {@code Purpose} adds
 */
public record Request(
    Options options,
    Bindings bindings,
    List<String> grouped,
    Sources sources,
    Function<Variant, List<Constraint>> more) {
  public Graph graph() {
    return sources.graph();
  }

  public Tuning tuning() {
    return sources.tuning();
  }

  public Meter meter() {
    return sources.meter();
  }

  /** Whether one node mapping can give several rows. */
  public boolean hasRowPerChoice() {
    return options.allRelationships() && graph().traits().parallel();
  }

  /**
   * Whether two variants can have matches of one shape. With one repeated part, their sizes differ.
   */
  public boolean shapesOverlap(Pattern pattern) {
    return options.distinct() == Options.Distinct.SAME_SHAPE
        && pattern.repeats().size() > 1
        && pattern.repeats().stream().anyMatch(repeat -> repeat.min() == 0);
  }

  /** The number of nodes that have these labels. */
  public long labelled(LabelExpr labels) {
    return graph().memberCount(Labels.acceptedSets(labels, graph(), sources.names()));
  }

  /** Shards must agree on which of several alike matches to keep, so they go by store id. */
  boolean ordersByNumber() {
    return options.shard() == null || graph().traits().idsAscend();
  }

  /** A node's place in the order that decides among alike matches. */
  public long rank(int node) {
    return ordersByNumber() ? node : graph().id(node);
  }
}
