package org.dge.internal.expression.compile;

import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.graph.Graph;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.kernel.Names;
import org.dge.internal.store.kernel.Types;
import org.dge.internal.store.load.PropertyReader;
import org.neo4j.values.ElementIdMapper;
import org.neo4j.values.virtual.MapValue;

/** What one call's conditions can read, and how. */
public record Sources(
    MapValue parameters,
    Graph graph,
    Names names,
    Types types,
    PropertyReader properties,
    DerivedColumns derived,
    Cypher cypher,
    ElementIdMapper elementIds,
    Tuning tuning,
    Meter meter) {}
