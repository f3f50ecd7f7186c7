package org.dge.internal.condition;

import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Element;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.query.Binding;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.Names;
import org.dge.internal.store.StoreReader;
import org.dge.internal.store.Types;
import org.neo4j.values.ElementIdMapper;
import org.neo4j.values.virtual.MapValue;

/** What the conditions of one call can read. */
public record Environment(
    Pattern pattern,
    MapValue parameters,
    Graph graph,
    Names names,
    Types types,
    StoreReader reader,
    Cypher cypher,
    ElementIdMapper elementIds,
    Meter meter) {
  /** The store id of what the binding gives an element. */
  long id(Element element, Binding binding) {
    return element.isNode()
        ? graph.id(binding.nodes[element.index()])
        : graph.relationshipId(binding.relationships[element.index()]);
  }
}
