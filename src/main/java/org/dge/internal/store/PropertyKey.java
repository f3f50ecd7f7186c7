package org.dge.internal.store;

import org.dge.internal.graph.Graph;

/** A property of nodes or of relationships, by its token. */
record PropertyKey(boolean ofNode, int token) {
  /** A relationship's type reads like a property of it. */
  static final PropertyKey TYPE = new PropertyKey(false, -2);

  int range(Graph graph) {
    return ofNode ? graph.nodeRange() : graph.relationshipRange();
  }

  String name(Names names) {
    return equals(TYPE) ? "type()" : (ofNode ? "()." : "[].") + names.propertyKeyName(token);
  }
}
