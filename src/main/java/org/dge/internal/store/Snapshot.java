package org.dge.internal.store;

import org.dge.internal.graph.Graph;

/**
 * A graph in the cache.
 *
 * @param asOf every transaction up to this id is in the graph; later ones may be, in part
 */
public record Snapshot(Scope scope, Graph graph, long asOf) {}
