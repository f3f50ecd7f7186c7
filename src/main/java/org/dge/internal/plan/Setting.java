package org.dge.internal.plan;

import java.util.List;
import java.util.function.IntSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.internal.expression.Conditions;
import org.dge.internal.expression.DerivedColumns;
import org.dge.internal.expression.Environment;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.Names;
import org.dge.internal.store.PropertyReader;
import org.dge.internal.store.Types;
import org.neo4j.values.ElementIdMapper;

/**
 * What all variants of one call's pattern share.
 *
 * @param grouped the variables that {@code dge.countBy} groups by
 * @param claimThreads gives the call its threads, the same number each time
 */
record Setting(
    Options options,
    Bindings bindings,
    List<String> grouped,
    Graph graph,
    Names names,
    Types types,
    PropertyReader properties,
    DerivedColumns derived,
    Cypher cypher,
    ElementIdMapper elementIds,
    IntSupplier claimThreads,
    boolean asksCypherEarly,
    Meter meter) {
  Conditions conditions(Pattern pattern) {
    return new Conditions(
        new Environment(
            pattern,
            pattern.layout(),
            options.params(),
            graph,
            names,
            types,
            properties,
            derived,
            cypher,
            elementIds,
            asksCypherEarly,
            meter));
  }

  int threads() {
    return options.search() == Strategy.ADAPTIVE ? claimThreads.getAsInt() : 1;
  }

  /** Whether one node mapping can give several rows. */
  boolean hasRowPerChoice() {
    return options.allRelationships() && graph.traits().parallel();
  }

  /** Shards must agree on which of several alike matches to keep, so they go by store id. */
  boolean ordersByNumber() {
    return options.shard() == null || graph.traits().idsAscend();
  }

  /** A node's place in the order that decides among alike matches. */
  long rank(int node) {
    return ordersByNumber() ? node : graph.id(node);
  }

  void enterPhase(Phase phase) {
    meter.guard().enterPhase(phase);
  }
}
