package org.dge.internal.store.kernel;

import org.dge.internal.graph.Graph;

/** A property of nodes or of relationships, by its token. */
public record PropertyKey(boolean ofNode, int token) {
  /** A relationship's type reads like a property of it. */
  public static final PropertyKey TYPE = new PropertyKey(false, -2);

  public int range(Graph graph) {
    return ofNode ? graph.nodeRange() : graph.relationshipRange();
  }

  public String name(Names names) {
    return equals(TYPE) ? "type()" : (ofNode ? "()." : "[].") + names.propertyKeyName(token);
  }
}
