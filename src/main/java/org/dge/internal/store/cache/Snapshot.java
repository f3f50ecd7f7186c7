package org.dge.internal.store.cache;

import org.dge.internal.graph.Graph;
import org.dge.internal.store.kernel.Scope;

/** A graph in the cache, with its columns. */
public final class Snapshot {
  private final Scope scope;
  private final Graph graph;
  private final long asOf;
  private final Columns columns;

  public Snapshot(Scope scope, Graph graph, long asOf, Columns columns) {
    this.scope = scope;
    this.graph = graph;
    this.asOf = asOf;
    this.columns = columns;
  }

  public Scope scope() {
    return scope;
  }

  public Graph graph() {
    return graph;
  }

  /** Every transaction up to this id is in the graph; later ones may be, in part. */
  public long asOf() {
    return asOf;
  }

  public Columns columns() {
    return columns;
  }

  public long bytes() {
    return graph.bytes() + columns.bytes();
  }
}
