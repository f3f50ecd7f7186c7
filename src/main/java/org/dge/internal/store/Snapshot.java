package org.dge.internal.store;

import java.util.List;
import org.dge.internal.graph.Graph;

/** A graph in the cache, with its columns. */
public final class Snapshot {
  private final Scope scope;
  private final Graph graph;
  private final long asOf;
  private final Columns columns;

  Snapshot(Scope scope, Graph graph, long asOf, Columns columns) {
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
  long asOf() {
    return asOf;
  }

  Columns columns() {
    return columns;
  }

  public long bytes() {
    return graph.bytes() + columns.bytes();
  }

  /** The properties that have a column, and that the caller may read everywhere. */
  public List<String> properties(Caller caller) {
    return columns.keys().stream()
        .filter(key -> Privileges.readEverywhere(caller.kernel, key))
        .map(key -> key.name(caller.names()))
        .sorted()
        .toList();
  }
}
