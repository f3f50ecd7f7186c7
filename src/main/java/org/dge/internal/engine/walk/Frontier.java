package org.dge.internal.engine.walk;

import java.util.BitSet;

/**
 * How much of the store a partial graph has. A walk on it goes no further, and says what it lacked.
 */
public interface Frontier {
  /** Whether the graph has all the node's entries of these kinds. */
  boolean has(int node, BitSet kinds);

  /** The same, and if not, they are noted as wanted. */
  boolean ask(int node, BitSet kinds);

  /** Whether the walk may take the node, for constraints that look at all its entries. */
  boolean mayEnter(int node);
}
